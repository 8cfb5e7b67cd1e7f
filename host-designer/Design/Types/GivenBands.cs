using static NanoFilter.Design.Specs.CommonKeys;

namespace NanoFilter.Design.Specs;

/// <summary>Edges and tolerances on given coefficients, where the order of the edges tells the band type.</summary>
internal static class GivenBands
{
    public static KeyUse[] Keys { get; } = [Pass, Stop, .. PassLimits, .. StopLimits];

    public static IEnumerable<KeyNeed> Needs(StageSpec spec) =>
        Keys.Any(use => use.Key.ValueIn(spec) is not null) ? [new([Pass]), new([Stop])] : [];

    public static void Validate(StageSpec spec, double rateHz)
    {
        if (TypeOf(spec) is { } type)
        {
            type.Validate(spec with { Type = type.Id }, rateHz);
        }
    }

    public static IEnumerable<Band> Of(Target target) => TypeOf(target.Spec)?.Bands(target) ?? [];

    private static SelectiveType? TypeOf(StageSpec spec) =>
        spec is { PassHz: [var pass, ..], StopHz: [var stop, ..] }
            ? SelectiveType.Classical.First(type => type.Shape == new BandShape(pass < stop, spec.PassHz.Length > 1))
            : null;
}
