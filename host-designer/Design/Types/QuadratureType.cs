using static NanoFilter.Design.Specs.CommonKeys;

namespace NanoFilter.Design.Specs;

/// <summary>A type with one passband, over which the phase is turned by a quarter of a cycle.</summary>
internal abstract class QuadratureType(FilterType id, string summary, params KeyUse[] ownKeys)
    : PassStopType(id, summary, [KeyUse.Required(Pass) with { Count = 2 }, .. ownKeys, .. PassLimits])
{
    public override StageSpec Example(double rateHz) => new(Id) { PassHz = RoundHz(rateHz, 0.05, 0.4), RippleDb = 0.5 };

    public override bool IsAntisymmetric => true;

    public override IEnumerable<KeyNeed> Needs(StageSpec spec, Method method) => [new([.. PassLimits, Taps])];

    public override void Validate(StageSpec spec, double rateHz) =>
        RequireEdges(Pass, spec, rateHz, endsAllowed: true, mayBeEqual: false);

    public override IEnumerable<Band> Bands(Target target) =>
        [Passband(target, target.Spec.PassHz[0], target.Spec.PassHz[1], target.Spec.Gain ?? 1)];
}
