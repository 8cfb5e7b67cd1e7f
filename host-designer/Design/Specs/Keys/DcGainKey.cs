namespace NanoFilter.Design.Specs;

/// <summary>The key dc_gain, and the default that makes a steady input read true.</summary>
internal static class DcGainKey
{
    /// <summary>How far the gain may be from the one asked, as a share of it.</summary>
    public const double Tolerance = 1e-4;

    public static readonly SpecKey Key = new(
        "dc_gain", ValueKind.Number, "The gain at 0 Hz, held to 0.01%; or \"free\".",
        s => s.DcGain ?? (object?)(s.IsDcGainFree ? Word.Free : null),
        (s, v) => s with { DcGain = v as double?, IsDcGainFree = v is Word.Free })
    {
        Choices = typeof(Word),
        Rule = spec => new ValueRange(1e-4, Limits.MaxGain).Require("dc_gain", spec.DcGain),
    };

    private enum Word
    {
        Free,
    }

    /// <summary>Whether the stage has a gain of 1 without asking for it.</summary>
    /// <remarks>
    /// A named IIR with a cutoff is exempt. It stays as SciPy gives it, and its ripple may start in a trough.
    /// </remarks>
    public static bool IsImplied(StageSpec spec) =>
        spec is { DcGain: null, IsDcGainFree: false, Normalize: not false, Shape.PassesDc: true }
        && spec
            is { CutoffHz.IsEmpty: true }
                or { Taps: not null }
                or { Method: DesignMethod.Auto, RippleDb: not null };

    /// <summary>The spec with its default written out, as designers read it.</summary>
    public static StageSpec Stated(StageSpec spec) => IsImplied(spec) ? spec with { DcGain = 1 } : spec;

    /// <summary>What brings a design's gain at 0 Hz to the one asked: 1 if none is, or if it is right.</summary>
    public static double Factor(StageSpec spec, double gain) =>
        spec.DcGain / gain is { } factor && double.IsFinite(factor) && Math.Abs(factor - 1) > 1e-12 ? factor : 1;

    /// <summary>The same for a user's coefficients, which may pass next to nothing of their peak at 0 Hz.</summary>
    public static double FactorForGiven(StageSpec spec, double gain, double peakGain) =>
        spec.DcGain is null || Math.Abs(gain) > 1e-3 * peakGain
            ? Factor(spec, gain)
            : throw SpecKey.Error(
                Key.Name,
                $"These coefficients stop 0 Hz, so no scale gives them dc_gain = {spec.DcGain}.",
                "Remove the key."
            );
}
