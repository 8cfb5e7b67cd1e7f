using NanoFilter.Design.Analysis;
using NanoFilter.Design.Cascades;
using NanoFilter.Design.Iir;
using NanoFilter.Design.Quantization;
using static NanoFilter.Design.Specs.CentreKeys;

namespace NanoFilter.Design.Specs;

/// <summary>A peak or a shelf: one section of the <see cref="Cookbook"/>.</summary>
internal sealed class EqualizerType(
    FilterType id,
    string summary,
    KeyUse q,
    Func<double, double, double, Biquad> section
) : StageType(id, summary, [KeyUse.Required(At), q, KeyUse.Required(CommonKeys.GainDb)])
{
    public static EqualizerType[] All { get; } =
    [
        new(FilterType.Peak, "Lifts or cuts a band about one frequency.", KeyUse.Required(Q), Cookbook.Peak),
        new(FilterType.LowShelf, "Lifts or cuts all below a frequency.", Q, Cookbook.LowShelf),
        new(FilterType.HighShelf, "Lifts or cuts all above a frequency.", Q, Cookbook.HighShelf),
    ];

    public override StageSpec Example(double rateHz) =>
        new(Id) { AtHz = RoundHz(rateHz, 0.1)[0], Q = q.IsRequired ? 2 : null, GainDb = -6 };

    public override Method OwnMethod(StageSpec spec) => new FormulaIirMethod(Design);

    public override void Validate(StageSpec spec, double rateHz) => RequireOne(spec, rateHz);

    public override IEnumerable<Check> CheckShape(Target target, Response response) =>
        from hz in (double[])[target.Spec.CentresHz[0], target.RateHz / 2]
        let gainDb = Decibels.FromGain(response.Gain(target.ToRadians(hz)))
        select Check.AtMost($"gain at {hz:G6} Hz", null, gainDb, "dB");

    private IirStage Design(Target target, DesignOptions options)
    {
        StageSpec spec = target.Spec;
        Biquad[] one = [section(target.ToRadians(spec.CentresHz[0]), spec.Q ?? Cookbook.FlatQ, spec.GainDb!.Value)];

        // A gain beyond the range of a section's coefficients takes further sections.
        Biquad[] sections = Cascade.IsWellScaled(one) ? one : Cascade.Of(one);
        return IirSearch.Only(target, Name, sections, "Lower q, or the sample rate.", options);
    }
}
