using NanoFilter.Design;

namespace NanoFilter.Compiler;

/// <summary>What is known of a FIR stage's sum before any code is written.</summary>
internal sealed class FirSum
{
    /// <summary>A running sum pays where the taps change at no more than one place in this many.</summary>
    private const int TapsPerStep = 4;

    public FirSum(FirStage stage)
    {
        long[] taps = [.. stage.Taps.Select(tap => (long)tap)];
        long[] steps = [.. taps.Append(0).Zip(taps.Prepend(0), (tap, before) => tap - before)];
        int tapCount = taps.Count(tap => tap != 0),
            stepCount = steps.Count(step => step != 0);
        Steps = tapCount > 0 && stepCount * TapsPerStep <= tapCount ? SumTerm.Of(steps) : null;
        Reads = Steps is null ? tapCount : stepCount;
        Length = Math.Max(1, (Steps is null ? taps : steps).AsSpan().LastIndexOfAnyExcept(0) + 1);
        SampleBits = stage.SampleBits;
        Groups = IsWide ? [SumTerm.Of(taps)] : SumTerm.GroupsOf(taps, Math.Abs);
        (Taps, MirrorSign) = (taps, Symmetry.Of(stage.Values()));
        Shift = stage.Shift;

        long top = (1 << (SampleBits - 1)) - 1;
        long highest = Half + taps.Sum(tap => tap * (tap > 0 ? top : ~top));
        long lowest = Half + taps.Sum(tap => tap * (tap > 0 ? ~top : top));
        FitsInt = !IsWide && Groups.Length == 1 && highest <= int.MaxValue;
        CanClip = highest >> Shift > top || lowest >> Shift < ~top;
    }

    public long[] Taps { get; }

    /// <summary>1 for symmetric taps, −1 for antisymmetric ones, else 0.</summary>
    public int MirrorSign { get; }

    public int Shift { get; }

    public int SampleBits { get; }

    /// <summary>Whether even one product needs 64 bits.</summary>
    public bool IsWide => SampleBits > Limits.NarrowSampleBits;

    /// <summary>What is added to round half up.</summary>
    public int Half => 1 << (Shift - 1);

    /// <summary>
    /// The terms, in groups whose sums fit 32 bits. Those of wide samples are one group, which does not.
    /// </summary>
    public SumTerm[][] Groups { get; }

    /// <summary>The terms of the change from one sum to the next, or null if a running sum would not pay.</summary>
    public SumTerm[]? Steps { get; }

    /// <summary>The samples that are read for each output.</summary>
    public int Reads { get; }

    /// <summary>The samples that the delay line holds: up to the oldest that is read.</summary>
    public int Length { get; }

    /// <summary>Of a line that holds the samples themselves.</summary>
    public LineUse LineUse => new(IsNarrow: !IsWide, UnreadShare: 1 - (double)Reads / Length);

    /// <summary>Whether the whole sum fits 32 bits for any input, rounding included.</summary>
    public bool FitsInt { get; }

    /// <summary>Whether any input takes the output past the samples' width.</summary>
    public bool CanClip { get; }

    /// <summary>The statement that turns a steady input level into the output's.</summary>
    public string Settle =>
        $"{StageCode.Level} = {(CanClip ? $"Saturate({SteadyOutput})" : SteadyOutput)};";

    private string SteadyOutput => (SteadySum(Taps.Sum()) >> Shift).Text;

    /// <summary>The steady level times a total of taps, with the rounding.</summary>
    public Expr SteadySum(long weight) =>
        Expr.Variable(StageCode.Level, isLong: true) * Expr.Long(weight) + Expr.Int(Half);
}
