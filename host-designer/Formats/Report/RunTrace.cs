using System.Numerics;
using NanoFilter.Design;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Formats.Report;

/// <summary>Keeps the start of a run for its report, so that memory does not grow with the recording.</summary>
internal sealed class RunTrace(double rateHz, int decimation = 1)
{
    private const int MostKept = 1 << 20;

    private readonly List<double> _before = [],
        _after = [];

    public double RateHz => rateHz;

    /// <summary>The inputs for each output.</summary>
    public int Decimation => decimation;

    /// <summary>The width of the samples, of which the values are shares. Null if they are a recording's own.</summary>
    public int? Bits { get; init; } = Limits.NarrowSampleBits;

    /// <summary>What a recording's own values are of.</summary>
    public string Name { get; init; } = "";

    public string Unit { get; init; } = "";

    /// <summary>Whether the output is 0 or 1, and not the input's quantity.</summary>
    public bool GivesEvents { get; init; }

    /// <summary>If given, the output is a level that the user wants in dB.</summary>
    public DecibelScale? Decibels { get; init; }

    /// <summary>Whether the filter started as if the first sample had always been the input.</summary>
    public bool StartsSteady { get; init; }

    /// <summary>Every input that went through, kept or not.</summary>
    public long Count { get; private set; }

    public IReadOnlyList<double> Before => _before;

    public IReadOnlyList<double> After => _after;

    /// <summary>A trace of samples as what they stand for, if the filter has a range.</summary>
    public RunTrace InUnitOf(Filter filter, string name)
    {
        if (filter.Range is null)
        {
            return this;
        }

        (SampleMapping input, SampleMapping output) = (filter.InputMapping, filter.OutputMapping);
        var values = new RunTrace(rateHz, decimation)
        {
            Bits = null,
            Name = name,
            Unit = input.Unit,
            GivesEvents = GivesEvents,
            Count = Count,
        };
        values._before.AddRange(_before.Select(share => input.Offset + share * input.HalfSpan));
        values._after.AddRange(_after.Select(share => output.Offset + share * output.HalfSpan));
        return values;
    }

    /// <summary>Adds the 12-bit ADC's code, counted from its zero, and the level of a board's output.</summary>
    public void AddCodes(int adc, short output)
    {
        AddBefore([short.CreateSaturating(adc << 4)], channels: 1);
        AddAfter([output], channels: 1);
    }

    /// <summary>Adds the first channel of interleaved inputs.</summary>
    public void AddBefore<T>(ReadOnlySpan<T> frames, int channels)
        where T : INumber<T>
    {
        Count += frames.Length / channels;
        Add(_before, MostKept, frames, channels);
    }

    /// <summary>Adds the first channel of interleaved outputs.</summary>
    public void AddAfter<T>(ReadOnlySpan<T> frames, int channels)
        where T : INumber<T> => Add(_after, MostKept / decimation, frames, channels);

    private static void Add<T>(List<double> kept, int most, ReadOnlySpan<T> frames, int channels)
        where T : INumber<T>
    {
        for (int i = 0; i < frames.Length && kept.Count < most; i += channels)
        {
            kept.Add(double.CreateTruncating(frames[i]) / (typeof(T) == typeof(short) ? -short.MinValue : 1));
        }
    }
}
