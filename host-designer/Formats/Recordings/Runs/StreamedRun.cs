using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using NanoFilter.Design;
using NanoFilter.Formats.Report;

namespace NanoFilter.Formats.Recordings;

/// <summary>Streams a recording through a filter: as doubles, or as shorts where they are Q15 at both ends.</summary>
/// <remarks>
/// Two threads each take a block through reading, filtering and writing, a step apart. A block stays in its core's
/// cache, and the work is shared evenly whichever step is the slow one.
/// </remarks>
/// <param name="filter">The filter.</param>
/// <param name="input">The recording.</param>
/// <param name="arithmetic">For each channel.</param>
/// <param name="startsSteady">Whether the first frame was always there and the last stays, in place of silence.</param>
/// <param name="advanceSamples">How many input samples early the output is written.</param>
/// <param name="trace">Given the first channel, before and after.</param>
internal sealed class StreamedRun<T>(
    Filter filter,
    SampleReader input,
    Arithmetic<T>[] arithmetic,
    bool startsSteady,
    int advanceSamples,
    RunTrace? trace
) : FilterRun(trace)
    where T : unmanaged, INumber<T>
{
    private const int BlockBytes = 1 << 19;

    private readonly ChannelRun<T>[] _channels =
    [
        .. input.Channels.Select(
            (channel, i) =>
                new ChannelRun<T>(arithmetic[i], filter, startsSteady, advanceSamples, channel.MissingCount > 0)
        ),
    ];
    private readonly int _factor = filter.Decimation;
    private readonly Lock _reading = new(),
        _filtering = new(),
        _writing = new();

    // An output has the time of its row, which waits here until the output is ready.
    private readonly Queue<double> _waitingTimesS = [];
    private T[] _oneChannel = [];
    private volatile ExceptionDispatchInfo? _failure;

    public override long ClippedInputs => arithmetic.Sum(channel => channel.ClippedInputs);

    public override long Saturated => arithmetic.Sum(channel => channel.Saturated);

    private int Width => _channels.Length;

    private int BlockFrames =>
        (int)Math.Clamp(input.FrameCount ?? long.MaxValue, 1, BlockBytes / Unsafe.SizeOf<T>() / Width);

    public override void WriteTo(SampleWriter output, Action<long> progress)
    {
        var helper = new Thread(() => Work(output, progress));
        helper.Start();
        Work(output, progress);
        helper.Join();
        _failure?.Throw();
        var frames = new T[advanceSamples > 0 ? BlockFrames * Width : 0];
        double[] timesS = new double[output.NeedsTimes ? frames.Length / Width : 0];
        while (EachChannel(frames, (channel, samples) => channel.Drain(samples)) is > 0 and int count)
        {
            Write(output, frames.AsSpan(0, count * Width), LeavingTimes(timesS, count));
        }

        output.Finish();
    }

    private void Work(SampleWriter output, Action<long> progress)
    {
        var frames = new T[BlockFrames * Width];
        double[] timesS = new double[output.NeedsTimes ? BlockFrames : 0];
        Lock? held = null;
        try
        {
            for (Enter(_reading); Read() is > 0 and int count; Enter(_reading))
            {
                long first = input.FramesRead - count;
                int[] pauses = input.PausesAmongLast(count);
                Enter(_filtering);
                Span<T> block = frames.AsSpan(0, count * Width);
                Trace?.AddBefore<T>(block, Width);
                int outputs = EachChannel(block, (channel, samples) => channel.Process(samples, pauses));
                for (int i = _factor - 1 - (int)(first % _factor); output.NeedsTimes && i < count; i += _factor)
                {
                    _waitingTimesS.Enqueue(timesS[i]);
                }

                Span<double> leavingS = LeavingTimes(timesS, outputs);
                Enter(_writing);
                Write(output, block[..(outputs * Width)], leavingS);
                progress(first + count);
                Enter(null);
            }
        }
        catch (Exception error)
        {
            _failure ??= ExceptionDispatchInfo.Capture(error);
        }
        finally
        {
            Enter(null);
        }

        int Read() => _failure is null ? input.Read<T>(frames, timesS) : 0;

        // Taking the next step's lock before giving up the last keeps the blocks in order.
        void Enter(Lock? next)
        {
            next?.Enter();
            held?.Exit();
            held = next;
        }
    }

    private Span<double> LeavingTimes(double[] timesS, int outputs)
    {
        Span<double> leavingS = timesS.AsSpan(0, Math.Min(outputs, timesS.Length));
        foreach (ref double timeS in leavingS)
        {
            timeS = _waitingTimesS.Dequeue();
        }

        return leavingS;
    }

    private void Write(SampleWriter output, Span<T> frames, Span<double> timesS)
    {
        Trace?.AddAfter<T>(frames, Width);
        Events?.Add<T>(frames);
        output.Write<T>(frames, timesS);
    }

    /// <summary>Does a step on each channel's samples in place, and returns how many frames come out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int EachChannel(Span<T> frames, Func<ChannelRun<T>, Span<T>, int> step)
    {
        int width = Width,
            count = frames.Length / width,
            kept = 0;
        if (width == 1)
        {
            return step(_channels[0], frames);
        }

        _oneChannel = _oneChannel.Length < count ? new T[count] : _oneChannel;
        Span<T> samples = _oneChannel.AsSpan(0, count);
        for (int channel = 0; channel < width; channel++)
        {
            for (int i = 0; i < count; i++)
            {
                samples[i] = frames[i * width + channel];
            }

            kept = step(_channels[channel], samples);
            for (int i = 0; i < kept; i++)
            {
                frames[i * width + channel] = samples[i];
            }
        }

        return kept;
    }
}
