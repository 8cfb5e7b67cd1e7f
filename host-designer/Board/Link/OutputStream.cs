using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>One output of each of a running board's channels.</summary>
/// <param name="Tick">Periods of the input since the first row was due.</param>
/// <param name="Outputs">In Q15, in the order of the inputs.</param>
/// <param name="Gap">Rows missing just before it. Dropped ticks that make up part of a row count as one.</param>
internal readonly record struct StreamedRow(long Tick, short[] Outputs, long Gap);

/// <summary>Reads a board's outputs at full resolution as it makes them, without pausing it.</summary>
internal sealed class OutputStream(BoardClient board, int channels, int decimation)
{
    private const int OverrunMask = (1 << (32 - StreamReply.OverrunShift)) - 1;

    /// <summary>Asking more often would fill the frames less, and take more of the board's time.</summary>
    private static readonly TimeSpan IdleWait = TimeSpan.FromMilliseconds(40);

    // The board's counts wrap, so only their steps are used.
    private long _index;
    private long _overruns;

    /// <summary>Called whenever the link is free for another request.</summary>
    public Action BetweenRequests { get; init; } = () => { };

    /// <summary>The rows of the next <paramref name="ticks"/> periods of the input.</summary>
    public IEnumerable<StreamedRow> Read(long ticks)
    {
        long nextTick = 0;
        foreach ((long tick, short[] outputs) in Rows())
        {
            if (tick >= ticks)
            {
                yield break;
            }

            yield return new StreamedRow(tick, outputs, (tick - nextTick + decimation - 1) / decimation);
            nextTick = tick + decimation;
            if (nextTick >= ticks)
            {
                yield break;
            }
        }
    }

    private IEnumerable<(long Tick, short[] Outputs)> Rows()
    {
        var live = new LiveRead(board);
        Ask(live, [], 0);
        while (true)
        {
            long before = _index;
            for (
                int[]? frame = Ask(live, [(int)_index, StreamRequest.MaxFrames], StreamReply.Values);
                frame is not null;
                frame = Has(frame, StreamReply.MoreFollowFlag) ? AwaitMore(live) : null
            )
            {
                foreach (short[] outputs in Take(frame).Chunk(channels))
                {
                    yield return (_index / channels * decimation + _overruns, outputs);
                    _index += channels;
                }
            }

            live.Heard(_index > before);
            BetweenRequests();
            if (_index - before <= StreamReply.MaxValues)
            {
                board.Wire.Wait(IdleWait);
            }
        }
    }

    private static bool Has(int[] frame, int flag) => (frame[StreamReply.Facts] & flag) != 0;

    /// <summary>A frame's values, if they come next. Those after a damaged frame are asked for again.</summary>
    private short[] Take(int[] frame)
    {
        int ahead = frame[StreamReply.FirstIndex] - (int)_index,
            count = frame[StreamReply.Facts] & StreamReply.CountMask,
            start = frame[StreamReply.FirstIndex] & 1;
        if (ahead < 0 || ahead % channels != 0 || count % channels != 0 || start + count > ValuesIn(frame).Length)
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
        return ValuesIn(frame).Slice(start, count).ToArray();

        static Span<short> ValuesIn(int[] words) => BoardImage.Unpack(words.AsSpan(StreamReply.Values));
    }

    private int[] Ask(LiveRead live, int[] arguments, int leastResults) =>
        Streaming(live, () => board.Session.Ask(Request.Stream, arguments, leastResults));

    private int[]? AwaitMore(LiveRead live) =>
        Streaming(live, () => board.Session.AwaitMore(Request.Stream)) is { Length: >= StreamReply.Values } frame
            ? frame
            : null;

    /// <summary>A board whose loop has stopped since the start refuses to go on.</summary>
    private static T Streaming<T>(LiveRead live, Func<T> exchange)
    {
        try
        {
            return exchange();
        }
        catch (RefusedException)
        {
            throw live.Restarted("stream");
        }
    }
}
