using NanoFilter.Design.Fir;
using static NanoFilter.Design.Specs.CommonKeys;

namespace NanoFilter.Design.Specs;

/// <summary>A FIR of one tap.</summary>
internal sealed class GainType() : StageType(FilterType.Gain, "Multiplies by a constant.", [Gain, GainDb])
{
    public override StageSpec Example(double rateHz) => new(Id) { Gain = 0.5 };

    public override IEnumerable<KeyNeed> Needs(StageSpec spec, Method method) => [new([Gain, GainDb])];

    public override Method OwnMethod(StageSpec spec) =>
        new FormulaFirMethod(_ => [spec.Gain ?? Decibels.ToGain(spec.GainDb!.Value)]);
}
