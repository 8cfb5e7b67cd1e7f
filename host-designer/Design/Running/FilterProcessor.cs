using System.Runtime.InteropServices;

namespace NanoFilter.Design;

/// <summary>Runs a filter on Q15 samples, giving the firmware's bits. State is kept between calls.</summary>
/// <remarks>It uses the widest vector instructions that the processor has. One instance serves one signal.</remarks>
public sealed class FilterProcessor
{
    private readonly StageKernel[] _kernels;
    private readonly bool[] _clipped = new bool[StageKernel.BlockSamples];

    /// <summary>Starts a quantized filter from rest.</summary>
    /// <exception cref="InputException">
    /// A stage has no integers, or integers that the arithmetic cannot hold.
    /// </exception>
    public FilterProcessor(Filter filter)
        : this(filter, VectorPaths.Best) { }

    internal FilterProcessor(Filter filter, VectorPath path)
    {
        ArgumentNullException.ThrowIfNull(filter);
        _kernels = new StageKernel[filter.Stages.Length];
        for (int i = 0; i < _kernels.Length; i++)
        {
            RequireRunnable(filter.Stages[i], i);
            _kernels[i] = filter.Stages[i] is FirStage fir
                ? FirKernel.Create(fir, path)
                : new IirKernel((IirStage)filter.Stages[i], path);
        }
    }

    /// <summary>How many samples so far saturated, in any stage or section. A sample counts once.</summary>
    public long ClippedSamples { get; private set; }

    /// <summary>Filters the samples in place.</summary>
    public void Process(Span<short> samples)
    {
        while (!samples.IsEmpty)
        {
            Span<short> block = samples[..Math.Min(samples.Length, StageKernel.BlockSamples)];
            foreach (StageKernel kernel in _kernels)
            {
                kernel.Process(block, _clipped);
            }

            Span<byte> flags = MemoryMarshal.AsBytes(_clipped.AsSpan(0, block.Length));
            if (flags.Contains((byte)1))
            {
                ClippedSamples += flags.Count((byte)1);
                flags.Clear();
            }

            samples = samples[block.Length..];
        }
    }

    private static void RequireRunnable(Stage stage, int index)
    {
        string? problem = stage switch
        {
            { IsQuantized: false } => "has no integer coefficients",
            FirStage { Taps.Length: > Limits.MaxTaps } fir =>
                $"has {fir.Taps.Length} taps, over the limit of {Limits.MaxTaps}",
            FirStage { Shift: < Limits.MinFirShift or > Limits.MaxFirShift } fir =>
                $"has a shift of {fir.Shift}, outside {Limits.MinFirShift} to {Limits.MaxFirShift}",
            IirStage iir when iir.Sections.Any(section => !section.FitsKernel) =>
                "has a section whose coefficients or shifts are too large for the 64-bit sum",
            _ => null,
        };
        if (problem is not null)
        {
            throw new InputException($"Stage {index + 1} {problem}.", "Design the filter again, without --ideal.")
            {
                StageIndex = index,
            };
        }
    }
}
