using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>What a stream carries.</summary>
/// <param name="Channels">The first so many of the board's.</param>
/// <param name="Decimation">The filter's.</param>
/// <param name="SampleBits">The board's.</param>
/// <param name="HasInputs">Whether every tick has a row, with the raw inputs beside the latest outputs.</param>
internal sealed record StreamForm(
    int Channels,
    int Decimation = 1,
    int SampleBits = Limits.NarrowSampleBits,
    bool HasInputs = false
)
{
    public int TicksPerRow => HasInputs ? 1 : Decimation;

    /// <summary>The 16-bit values that a row takes on the link.</summary>
    public int RowValues => StreamReply.RowValues(Channels, HasInputs, SampleBits);
}

/// <summary>One row of a running board's channels.</summary>
/// <param name="Tick">Periods of the input since the first row was due.</param>
/// <param name="Codes">The raw inputs, if the form has them. <see cref="BoardInfo.ToSample"/> scales one.</param>
/// <param name="Outputs">The filter's, as samples.</param>
/// <param name="Gap">Rows missing just before it. Dropped ticks that make up part of a row count as one.</param>
internal readonly record struct StreamedRow(long Tick, int[] Codes, int[] Outputs, long Gap);

/// <summary>Reads a board's samples at full resolution as it makes them, without pausing it.</summary>
internal sealed class BoardStream(BoardClient board, StreamForm form)
{
    private const int OverrunMask = (1 << (32 - StreamReply.OverrunShift)) - 1;

    /// <summary>Asking more often would fill the frames less, and take more of the board's time.</summary>
    private static readonly TimeSpan IdleWait = TimeSpan.FromMilliseconds(40);

    /// <summary>After this long without a row, the board is asked whether it has halted.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(1);

    // The board's counts wrap, so only their steps are used.
    private long _index;
    private long _overruns;

    /// <summary>Called whenever the link is free for another request. False ends the rows.</summary>
    public Func<bool> GoesOn { get; init; } = () => true;

    /// <summary>Starts a stream, and gives the rows of the next so many periods of the input.</summary>
    public IEnumerable<StreamedRow> Read(long ticks)
    {
        long nextTick = 0;
        foreach ((long tick, short[] values) in Rows())
        {
            if (tick >= ticks)
            {
                yield break;
            }

            int[] samples =
                form.SampleBits > Limits.NarrowSampleBits
                    ? BoardImage.Pack(values)
                    : Array.ConvertAll(values, value => (int)value);
            long gap = (tick - nextTick + form.TicksPerRow - 1) / form.TicksPerRow;
            yield return form.HasInputs
                ? new(tick, [.. samples.Where((_, i) => i % 2 == 0)], [.. samples.Where((_, i) => i % 2 == 1)], gap)
                : new(tick, [], samples, gap);
            nextTick = tick + form.TicksPerRow;
            if (nextTick >= ticks)
            {
                yield break;
            }
        }
    }

    private static bool Has(int[] frame, int flag) => (frame[StreamReply.Facts] & flag) != 0;

    private IEnumerable<(long Tick, short[] Values)> Rows()
    {
        // An earlier host may have left the board in a pause.
        if (board.ReadCounters().IsPaused)
        {
            board.Resume();
        }

        (_index, _overruns) = (0, 0);
        Ask(Request.StartStream, [form.Channels, form.HasInputs ? 1 : 0], 0);
        for (TimeSpan lastNews = board.Wire.Now; ;)
        {
            long before = _index;
            for (
                int[]? frame = Ask(Request.Stream, [(int)_index, StreamRequest.MaxFrames], StreamReply.Values);
                frame is not null;
                frame = Has(frame, StreamReply.MoreFollowFlag) ? AwaitMore() : null
            )
            {
                foreach (short[] values in Take(frame).Chunk(form.RowValues))
                {
                    yield return (_index / form.RowValues * form.TicksPerRow + _overruns, values);
                    _index += form.RowValues;
                }
            }

            if (_index > before)
            {
                lastNews = board.Wire.Now;
            }
            else if (board.Wire.Now - lastNews > LongestSilence)
            {
                board.RequireRunning();
                lastNews = board.Wire.Now;
            }

            if (!GoesOn())
            {
                yield break;
            }

            if (_index - before <= StreamReply.MaxValues)
            {
                board.Wire.Wait(IdleWait);
            }
        }
    }

    /// <summary>A frame's values, if they come next. Those after a damaged frame are asked for again.</summary>
    private short[] Take(int[] frame)
    {
        Span<short> values = BoardImage.Unpack(frame.AsSpan(StreamReply.Values));
        int ahead = frame[StreamReply.FirstIndex] - (int)_index,
            count = frame[StreamReply.Facts] & StreamReply.CountMask,
            start = frame[StreamReply.FirstIndex] & 1;
        if (ahead < 0 || ahead % form.RowValues != 0 || count % form.RowValues != 0 || start + count > values.Length)
        {
            throw LinkSession.Garbled(Request.Stream);
        }

        if (ahead > 0 && !Has(frame, StreamReply.SkippedFlag))
        {
            return [];
        }

        _index += ahead;
        _overruns +=
            count == 0 ? 0 : ((frame[StreamReply.Facts] >>> StreamReply.OverrunShift) - _overruns) & OverrunMask;
        return values.Slice(start, count).ToArray();
    }

    private int[] Ask(Request request, int[] arguments, int leastResults) =>
        Streaming(() => board.Session.Ask(request, arguments, leastResults));

    private int[]? AwaitMore() =>
        Streaming(() => board.Session.AwaitMore(Request.Stream)) is { Length: >= StreamReply.Values } frame
            ? frame
            : null;

    /// <summary>A board whose loop has stopped since the start refuses to go on. It may be able to say why.</summary>
    private T Streaming<T>(Func<T> exchange)
    {
        try
        {
            return exchange();
        }
        catch (RefusedException)
        {
            board.RequireRunning();
            throw new DeviceException("The board restarted while it was being read.", "Check its power supply.");
        }
    }
}
