using System.Device.Adc;

namespace NanoFilter.Firmware;

/// <summary>The inputs after the first, each with its own state of the filter. Only construction allocates.</summary>
/// <remarks>
/// The first input's kernel owns the loop, so these are stepped from inside it: read on the tick, and filtered once
/// the DAC has its value.
/// </remarks>
internal sealed class FurtherChannels : Kernel
{
    private readonly PacedPort _loop;
    private readonly AdcChannel[] _inputs;
    private readonly int[] _samples;
    private readonly int _zero,
        _lowRail,
        _highRail;
    private readonly TableStage[] _states;

    /// <summary>Without an image the inputs are only read. The loop counts their clipping.</summary>
    public FurtherChannels(PacedPort loop, Converters converters, int count, FilterImage? image)
    {
        _loop = loop;
        _inputs = converters.OpenFurtherInputs(count);
        _samples = new int[count];
        _zero = converters.AdcZero;
        _lowRail = converters.AdcLowRail;
        _highRail = converters.AdcHighRail;
        _states = image == null ? new TableStage[0] : FilterStore.CreateStates(image, count);
    }

    public void Read()
    {
        AdcChannel[] adcs = _inputs;
        int[] samples = _samples;
        for (int i = 0, count = adcs.Length; i < count; i++)
        {
            int code = adcs[i].ReadValue();
            samples[i] = code <= _lowRail || code >= _highRail ? _loop.ToSample(code) : (code - _zero) << 4;
        }
    }

    /// <summary>Stands in for <see cref="Read"/> in a benchmark.</summary>
    public void Feed(int sample)
    {
        for (int i = 0; i < _samples.Length; i++)
        {
            _samples[i] = sample;
        }
    }

    /// <summary>Runs the first of the states by itself, for a test.</summary>
    public override void Run(SamplePort port)
    {
        int sample = port.First();
        while (sample != SamplePort.End)
        {
            sample = port.Next(_states[0].Step(sample));
        }
    }

    public void Filter(StreamRing? stream)
    {
        TableStage[] states = _states;
        int[] samples = _samples;
        for (int i = 0, count = states.Length; i < count; i++)
        {
            int output = states[i].Step(samples[i]);
            if (output is >= short.MaxValue or <= short.MinValue)
            {
                if (output == SamplePort.NoOutput)
                {
                    continue;
                }

                _loop.CountOutputClip();
            }

            stream?.Put(output);
        }
    }
}
