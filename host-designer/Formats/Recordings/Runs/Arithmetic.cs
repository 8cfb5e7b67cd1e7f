using System.Runtime.CompilerServices;
using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>One channel's filter, in some arithmetic.</summary>
internal abstract class Arithmetic<T>
    where T : struct
{
    /// <summary>Samples so far that lay outside the scale on the way in.</summary>
    public virtual long ClippedInputs => 0;

    /// <summary>Samples so far that saturated in the filter.</summary>
    public virtual long Saturated => 0;

    /// <summary>Starts afresh: as if the level had always been the input, or with none from rest.</summary>
    public abstract void Start(T? level);

    /// <summary>Filters in place, and returns the number of outputs.</summary>
    public abstract int Process(Span<T> samples);

    /// <summary>Filters silence into the span, and returns the number of outputs.</summary>
    public virtual int ProcessSilence(Span<T> samples)
    {
        samples.Clear();
        return Process(samples);
    }
}

/// <summary>Double precision on the integer coefficients.</summary>
internal sealed class DoubleArithmetic(FloatProcessor processor) : Arithmetic<double>
{
    public override void Start(double? level) => processor.Prime(level ?? 0);

    public override int Process(Span<double> samples)
    {
        int count = processor.Process(samples);

        // An IIR's state never recovers from an overflow, so checking the last output is enough.
        return count == 0 || double.IsFinite(samples[count - 1])
            ? count
            : throw new RequirementException(
                "The filter's output has grown past what a double can hold.",
                "Check that the filter is stable, and the recording for a stray value."
            );
    }
}

/// <summary>The firmware's arithmetic, on samples that are Q15 already.</summary>
internal sealed class Q15Arithmetic(Filter filter) : Arithmetic<short>
{
    private readonly FilterProcessor _processor = new(filter);

    public override long Saturated => _processor.ClippedSamples;

    // A file of Q15 samples has no pauses, so the processor is still at rest here.
    public override void Start(short? level)
    {
        if (level is { } first)
        {
            _processor.Prime(first);
        }
    }

    public override int Process(Span<short> samples) => _processor.Process(samples, samples);
}

/// <summary>The firmware's arithmetic, on values that a known scale turns into samples and back.</summary>
/// <param name="filter">The filter, whose range is that scale.</param>
/// <param name="restIsZero">
/// Whether silence is the value 0, and not the middle of the scale. That middle is then a step at the start, which the
/// integers never see, so it comes back times the step response.
/// </param>
internal sealed class ScaledArithmetic(Filter filter, bool restIsZero) : Arithmetic<double>
{
    private readonly FilterProcessor _processor = new(filter);
    private readonly FloatProcessor? _middle = restIsZero && filter.InputMapping.Offset != 0 ? new(filter) : null;
    private readonly SampleMapping _input = filter.InputMapping,
        _output = filter.OutputMapping;
    private int[] _codes = [];
    private long _clippedInputs,
        _saturatedBefore;

    public override long ClippedInputs => _clippedInputs;

    public override long Saturated => _saturatedBefore + _processor.ClippedSamples;

    public override void Start(double? level)
    {
        _saturatedBefore = Saturated;
        _processor.Reset();
        _middle?.Prime(level is null ? 0 : _input.Offset);
        if (level is { } first)
        {
            long uncounted = 0;
            _processor.Prime(_input.ToCode(first, ref uncounted));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Process(Span<double> samples)
    {
        Span<int> codes = Codes(samples.Length);
        for (int i = 0; i < codes.Length; i++)
        {
            codes[i] = _input.ToCode(samples[i], ref _clippedInputs);
        }

        return Filter(codes, _input.Offset, samples);
    }

    public override int ProcessSilence(Span<double> samples)
    {
        Span<int> codes = Codes(samples.Length);
        codes.Clear();
        return Filter(codes, middle: 0, samples);
    }

    private Span<int> Codes(int count) => (_codes = _codes.Length < count ? new int[count] : _codes).AsSpan(0, count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Filter(Span<int> codes, double middle, Span<double> values)
    {
        int count = _processor.Process(codes, codes);
        values.Fill(_middle is null ? _output.Offset : middle);
        _middle?.Process(values);
        double step = 1 / _output.Scale;
        for (int i = 0; i < count; i++)
        {
            values[i] += codes[i] * step;
        }

        return count;
    }
}
