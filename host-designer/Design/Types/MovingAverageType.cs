using NanoFilter.Design.Fir;

namespace NanoFilter.Design.Specs;

/// <summary>Equal taps that add up to 1.</summary>
internal sealed class MovingAverageType()
    : StageType(
        FilterType.MovingAverage,
        "Averages the latest samples.",
        [KeyUse.Required(CommonKeys.Taps), DcGainKey.Key]
    )
{
    public override StageSpec Example(double rateHz) => new(Id) { Taps = 8 };

    public override Method OwnMethod(StageSpec spec) =>
        new FormulaFirMethod(_ => Enumerable.Repeat(1.0 / spec.Taps!.Value, spec.Taps.Value));
}
