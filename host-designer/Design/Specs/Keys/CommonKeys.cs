using static NanoFilter.Design.Specs.ValueKind;

namespace NanoFilter.Design.Specs;

/// <summary>The keys that many types or methods share. A type declares its own in its file.</summary>
internal static class CommonKeys
{
    private const string EdgesOrCutoff = "Give pass and stop edges, or a cutoff with a size.";
    private const string SameLimit = "They set the same limit: keep one.";

    public static readonly SpecKey Pass = new(
        "pass", Frequency, "The passband's edge, or its low and high edges.",
        s => s.PassHz, (s, v) => s with { PassHz = SpecKey.Items<double>(v) })
    {
        IsList = true,
    };

    public static readonly SpecKey Stop = new(
        "stop", Frequency, "The stopband's edge, or its low and high edges.",
        s => s.StopHz, (s, v) => s with { StopHz = SpecKey.Items<double>(v) })
    {
        IsList = true,
    };

    public static readonly SpecKey Cutoff = new(
        "cutoff", Frequency, "The method's natural edge or edges, for a design by size.",
        s => s.CutoffHz, (s, v) => s with { CutoffHz = SpecKey.Items<double>(v) })
    {
        IsList = true,
        Excludes = [(Pass, EdgesOrCutoff), (Stop, EdgesOrCutoff)],
        Counterpart = "at",
    };

    public static readonly SpecKey PassTolerance = new(
        "pass_tolerance", Number, "How far the passband's gain may be from the wanted one, in place of ripple_db.",
        s => s.PassTolerance, (s, v) => s with { PassTolerance = (double?)v })
    {
        Range = new(Limits.FinestTolerance, 0.999),
    };

    public static readonly SpecKey StopTolerance = new(
        "stop_tolerance", Number, "The highest gain in the stopbands, in place of attenuation_db.",
        s => s.StopTolerance, (s, v) => s with { StopTolerance = (double?)v })
    {
        Range = new(Limits.FinestTolerance, 0.999),
    };

    public static readonly SpecKey RippleDb = new(
        "ripple_db", ValueKind.Decibels, "How far passband gains may lie from each other, and from 0 dB.",
        s => s.RippleDb, (s, v) => s with { RippleDb = (double?)v })
    {
        Range = new(1e-12, 60),
        Excludes = [(PassTolerance, SameLimit)],
    };

    public static readonly SpecKey AttenuationDb = new(
        "attenuation_db", ValueKind.Decibels, "The least loss in the stopbands.",
        s => s.AttenuationDb, (s, v) => s with { AttenuationDb = (double?)v })
    {
        Range = new(0.001, 300, "a loss, written without a minus sign,"),
        Excludes = [(StopTolerance, SameLimit)],
    };

    public static readonly SpecKey Order = new(
        "order", Integer, "Fixes an IIR's number of poles.",
        s => s.Order, (s, v) => s with { Order = (int?)v })
    {
        Range = new(1, Limits.MaxOrder),
        Counterpart = "taps",
    };

    public static readonly SpecKey Taps = new(
        "taps", Integer, "Fixes a FIR's length.",
        s => s.Taps, (s, v) => s with { Taps = (int?)v })
    {
        Range = new(1, Limits.MaxTaps),
        Excludes = [(Order, "Use taps for a FIR, order for an IIR.")],
        Counterpart = "order",
    };

    public static readonly SpecKey Window = new(
        "window", Choice, "The taper on the ideal taps.",
        s => s.Window, (s, v) => s with { Window = (WindowKind?)v })
    {
        Choices = typeof(WindowKind),
        Aliases = [("boxcar", WindowKind.Rectangular), ("hanning", WindowKind.Hann)],
    };

    public static readonly SpecKey Beta = new(
        "beta", Number, "The Kaiser window's shape.",
        s => s.Beta, (s, v) => s with { Beta = (double?)v })
    {
        Range = new(0, 100),
        GoesWith = (Window, WindowKind.Kaiser),
        Counterpart = "nw",
    };

    public static readonly SpecKey Nw = new(
        "nw", Number, "The DPSS window's time-bandwidth product.",
        s => s.Nw, (s, v) => s with { Nw = (double?)v })
    {
        Range = new(0.01, 100),
        GoesWith = (Window, WindowKind.Dpss),
        Counterpart = "beta",
    };

    public static readonly SpecKey Normalize = new(
        "normalize", Flag, "Whether windowed taps are rescaled to a passband gain of 1.",
        s => s.Normalize, (s, v) => s with { Normalize = (bool?)v });

    public static readonly SpecKey Transform = new(
        "transform", Choice, "How an analog prototype becomes digital.",
        s => s.Transform, (s, v) => s with { Transform = (Transform?)v })
    {
        Choices = typeof(Transform),
    };

    public static readonly SpecKey LinearPhase = new(
        "linear_phase", Flag, "True keeps the choice of method to FIR.",
        s => s.LinearPhase, (s, v) => s with { LinearPhase = (bool?)v });

    public static readonly SpecKey Phase = new(
        "phase", Choice, "Asks for a FIR with this phase. Minimum has the least delay, and fewer taps.",
        s => s.Phase, (s, v) => s with { Phase = (PhaseKind?)v })
    {
        Choices = typeof(PhaseKind),
        Excludes = [(LinearPhase, "They both choose the phase: keep one.")],
    };

    public static readonly SpecKey Bits = new(
        "bits", Integer, "The coefficients' width with sign: 2 to 16 for a FIR, 16 or 32 for an IIR.",
        s => s.Bits, (s, v) => s with { Bits = (int?)v })
    {
        Range = new(2, 32),
    };

    public static readonly SpecKey Shift = new(
        "shift", Integer, "Fixes a FIR's scale; 15 is plain Q15.",
        s => s.Shift, (s, v) => s with { Shift = (int?)v })
    {
        Range = new(Limits.MinFirShift, Limits.MaxFirShift),
    };

    public static readonly SpecKey Factor = new(
        "factor", Integer, "How many inputs make one output.",
        s => s.Factor, (s, v) => s with { Factor = (int?)v })
    {
        Range = new(2, Limits.MaxDecimation),
    };

    public static readonly SpecKey Gain = new(
        "gain", Number, "A linear factor on the response.",
        s => s.Gain, (s, v) => s with { Gain = (double?)v })
    {
        Range = new(-Limits.MaxGain, Limits.MaxGain),
        Rule = spec =>
        {
            if (spec.Gain == 0)
            {
                throw SpecKey.Error(
                    "gain",
                    "gain = 0 leaves no output.",
                    "Give a gain other than 0, or remove the key."
                );
            }
        },
    };

    public static readonly SpecKey GainDb = new(
        "gain_db", ValueKind.Decibels, "A gain in dB; a loss has a minus sign.",
        s => s.GainDb, (s, v) => s with { GainDb = (double?)v })
    {
        Range = new(-84, 84),
        Excludes = [(Gain, "They set the same gain: keep one.")],
        Counterpart = "gain",
    };

    /// <summary>Either of these limits the passband.</summary>
    public static readonly SpecKey[] PassLimits = [RippleDb, PassTolerance];

    /// <summary>Either of these limits the stopband.</summary>
    public static readonly SpecKey[] StopLimits = [AttenuationDb, StopTolerance];

    public static readonly SpecKey[] Sizes = [Taps, Order];

    public static readonly SpecKey[] All =
    [
        Pass, Stop, Cutoff, RippleDb, AttenuationDb, PassTolerance, StopTolerance, Taps, Order,
        Window, Beta, Nw, Normalize, Transform, LinearPhase, Phase, Bits, Shift,
    ];
}
