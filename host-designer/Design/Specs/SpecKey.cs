using System.Collections.Immutable;

namespace NanoFilter.Design.Specs;

/// <summary>An optional key of a stage: its name in a spec, how to read it, and how to take it away.</summary>
internal sealed record SpecKey(string Name, Func<StageSpec, object?> ValueIn, Func<StageSpec, StageSpec> Remove)
{
    public static ImmutableArray<SpecKey> All { get; } =
    [
        new("pass", s => OrNull(s.PassHz), s => s with { PassHz = [] }),
        new("stop", s => OrNull(s.StopHz), s => s with { StopHz = [] }),
        new("cutoff", s => OrNull(s.CutoffHz), s => s with { CutoffHz = [] }),
        new("ripple_db", s => s.RippleDb, s => s with { RippleDb = null }),
        new("attenuation_db", s => s.AttenuationDb, s => s with { AttenuationDb = null }),
        new("pass_tolerance", s => s.PassTolerance, s => s with { PassTolerance = null }),
        new("stop_tolerance", s => s.StopTolerance, s => s with { StopTolerance = null }),
        new("taps", s => s.Taps, s => s with { Taps = null }),
        new("order", s => s.Order, s => s with { Order = null }),
        new("window", s => s.Window, s => s with { Window = null }),
        new("beta", s => s.Beta, s => s with { Beta = null }),
        new("nw", s => s.Nw, s => s with { Nw = null }),
        new("normalize", s => s.Normalize, s => s with { Normalize = null }),
        new("transform", s => s.Transform, s => s with { Transform = null }),
        new("linear_phase", s => s.LinearPhase, s => s with { LinearPhase = null }),
        new("bits", s => s.Bits, s => s with { Bits = null }),
        new("shift", s => s.Shift, s => s with { Shift = null }),
        new("at", s => s.AtHz, s => s with { AtHz = null }),
        new("width", s => s.WidthHz, s => s with { WidthHz = null }),
        new("harmonics", s => s.Harmonics, s => s with { Harmonics = null }),
        new("bands", s => OrNull(s.Bands), s => s with { Bands = [] }),
        new("gain", s => s.Gain, s => s with { Gain = null }),
        new("b", s => OrNull(s.B), s => s with { B = [] }),
        new("a", s => OrNull(s.A), s => s with { A = [] }),
        new("sos", s => OrNull(s.Sos), s => s with { Sos = [] }),
    ];

    public static IEnumerable<SpecKey> GivenIn(StageSpec spec) => All.Where(key => key.ValueIn(spec) is not null);

    /// <summary>An error about one key, which a reader can trace to its line.</summary>
    public static InputException Error(string key, string problem, string fix) => new(problem, fix) { Key = key };

    private static ImmutableArray<T>? OrNull<T>(ImmutableArray<T> values) => values.IsDefaultOrEmpty ? null : values;
}
