using NanoFilter.Design;
using NanoFilter.Formats.Report;

namespace NanoFilter.Formats.Recordings;

/// <summary>Streams a recording through a filter, each channel by itself, writing one block while filtering the next.</summary>
internal sealed class FilterRun(Filter filter, Q15Reader input)
{
    private const int BlockSamples = 1 << 18;

    private readonly FilterProcessor[] _processors = [.. input.Channels.Select(_ => new FilterProcessor(filter))];
    private short[] _oneChannel = [];

    /// <summary>Given the first channel, before and after.</summary>
    public RunTrace? Trace { get; init; }

    /// <summary>Samples so far that saturated in the filter.</summary>
    public long ClippedSamples => _processors.Sum(processor => processor.ClippedSamples);

    /// <summary>Runs to the end of the input, telling <paramref name="progress"/> how many frames are done.</summary>
    public void WriteTo(SampleWriter output, Action<long> progress)
    {
        int width = _processors.Length, frames = (int)Math.Clamp(input.FrameCount ?? long.MaxValue, 1, BlockSamples / width);
        (short[] Samples, double[] TimesS)[] blocks = [NewBlock(), NewBlock()];
        Task writing = Task.CompletedTask;
        try
        {
            for (int turn = 0; ; turn ^= 1)
            {
                (short[] samples, double[] timesS) = blocks[turn];
                int count = input.Read(samples, timesS);
                if (count == 0)
                {
                    break;
                }

                short[] before = Trace is null ? [] : samples[..(count * width)];
                Process(samples.AsSpan(0, count * width));
                Trace?.AddFirstChannel(before, samples, width);
                writing.GetAwaiter().GetResult();
                writing = Task.Run(() => output.Write(samples.AsSpan(0, count * width), timesS));
                progress(input.FramesRead);
            }
        }
        finally
        {
            // The caller closes the stream next, whatever went wrong.
            writing.GetAwaiter().GetResult();
        }

        output.Finish();

        (short[], double[]) NewBlock() => (new short[frames * width], new double[output.NeedsTimes ? frames : 0]);
    }

    private void Process(Span<short> frames)
    {
        int width = _processors.Length, count = frames.Length / width;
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
