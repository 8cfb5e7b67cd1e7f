using System.Runtime.ExceptionServices;
using NanoFilter.Design;
using NanoFilter.Formats.Report;

namespace NanoFilter.Formats.Recordings;

/// <summary>Streams a recording through a filter, each channel by itself.</summary>
/// <remarks>
/// Two threads each take a block through reading, filtering and writing, a step apart. A block stays in its core's
/// cache, and the work is shared evenly whichever step is the slow one.
/// </remarks>
internal sealed class FilterRun(Filter filter, Q15Reader input)
{
    private const int BlockSamples = 1 << 18;

    private readonly FilterProcessor[] _processors = [.. input.Channels.Select(_ => new FilterProcessor(filter))];
    private readonly Lock _reading = new(),
        _filtering = new(),
        _writing = new();
    private short[] _oneChannel = [];
    private volatile ExceptionDispatchInfo? _failure;

    /// <summary>Given the first channel, before and after.</summary>
    public RunTrace? Trace { get; init; }

    /// <summary>Samples so far that saturated in the filter.</summary>
    public long ClippedSamples => _processors.Sum(processor => processor.ClippedSamples);

    /// <summary>Runs to the end of the input, telling <paramref name="progress"/> how many frames are done.</summary>
    public void WriteTo(SampleWriter output, Action<long> progress)
    {
        var helper = new Thread(() => Work(output, progress));
        helper.Start();
        Work(output, progress);
        helper.Join();
        _failure?.Throw();
        output.Finish();
    }

    private void Work(SampleWriter output, Action<long> progress)
    {
        int width = _processors.Length;
        int frames = (int)Math.Clamp(input.FrameCount ?? long.MaxValue, 1, BlockSamples / width);
        short[] samples = new short[frames * width];
        double[] timesS = new double[output.NeedsTimes ? frames : 0];
        Lock? held = null;
        try
        {
            for (Enter(_reading); _failure is null && input.Read(samples, timesS) is > 0 and int count; Enter(_reading))
            {
                long done = input.FramesRead;
                Enter(_filtering);
                short[] before = Trace is null ? [] : samples[..(count * width)];
                Process(samples.AsSpan(0, count * width));
                Trace?.AddFirstChannel(before, samples, width);
                Enter(_writing);
                output.Write(samples.AsSpan(0, count * width), timesS);
                progress(done);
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

        // Taking the next step's lock before giving up the last keeps the blocks in order.
        void Enter(Lock? next)
        {
            next?.Enter();
            held?.Exit();
            held = next;
        }
    }

    private void Process(Span<short> frames)
    {
        int width = _processors.Length,
            count = frames.Length / width;
        if (width == 1)
        {
            _processors[0].Process(frames);
            return;
        }

        if (_oneChannel.Length < count)
        {
            _oneChannel = new short[count];
        }

        Span<short> samples = _oneChannel.AsSpan(0, count);
        for (int channel = 0; channel < width; channel++)
        {
            for (int i = 0; i < count; i++)
            {
                samples[i] = frames[i * width + channel];
            }

            _processors[channel].Process(samples);
            for (int i = 0; i < count; i++)
            {
                frames[i * width + channel] = samples[i];
            }
        }
    }
}
