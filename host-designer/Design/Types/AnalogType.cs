using System.Collections.Immutable;
using NanoFilter.Design.Analysis;
using NanoFilter.Design.Cascades;
using NanoFilter.Design.Iir;
using NanoFilter.Design.Numerics;
using NanoFilter.Design.Quantization;
using static NanoFilter.Design.Specs.CoefficientsType;

namespace NanoFilter.Design.Specs;

/// <summary>A user's own H(s), through any of the four transforms.</summary>
internal sealed class AnalogType()
    : StageType(
        FilterType.Analog,
        "Imitates H(s) = b / a, given in falling powers of s in rad/s.",
        [
            KeyUse.Required(B),
            KeyUse.Required(A),
            CommonKeys.Transform,
            .. KeyUse.When(spec => spec.Transform is null or Transform.Bilinear or Transform.MatchedZ, CentreKeys.At),
        ]
    )
{
    private const int MaxPoles = 24;
    private const double FaithfulDb = 0.5,
        ComparedAboveDb = -60,
        NoticeableDcError = 0.01,
        MinPeakGain = 1e-6,
        MaxPeakGain = 1e6;

    private const string UnitsHint = "s is in rad/s, which is 2π times Hz, and the highest power comes first.";

    public override StageSpec Example(double rateHz) => new(Id) { B = [1], A = [.. RoundHz(1 / rateHz, 3), 1] };

    public override Method OwnMethod(StageSpec spec) => new FormulaIirMethod(Design);

    public override void Validate(StageSpec spec, double rateHz)
    {
        CentreKeys.RequireOne(spec, rateHz);
        (int zeros, int poles) = (DegreeOf(B, spec.B), DegreeOf(A, spec.A));
        if (zeros > poles)
        {
            throw SpecKey.Error(
                B.Name,
                $"b has degree {zeros} and a only {poles}, so the gain rises without end.",
                "Add poles to a, above the frequencies of interest."
            );
        }

        if (poles == 0)
        {
            throw SpecKey.Error(A.Name, "H(s) is a constant.", "Use type = \"gain\".");
        }

        // The root finder leaves a pole on the axis within rounding of it.
        foreach (var pole in FilterOf(spec, rateHz).Poles.Where(pole => !(pole.Real < -1e-14 * pole.Magnitude)))
        {
            throw SpecKey.Error(
                A.Name,
                $"H(s) is unstable: its pole at {Wording.Number(pole.Magnitude * rateHz)} rad/s is not damped.",
                pole == 0
                    ? "An integrator would run into full scale. Let it leak: replace that s by s + 1 / τ."
                    : $"Check the signs and the damping. {UnitsHint}"
            );
        }
    }

    /// <summary>No transform follows H(s) all the way to half the rate, so say how far this one does.</summary>
    public override IEnumerable<Check> CheckShape(Target target, Response response)
    {
        AnalogFilter analog = FilterOf(target.Spec, target.RateHz);
        (double[] omegas, double[] gains) = response.Scan;
        double floor = Decibels.ToGain(ComparedAboveDb) * gains.Max();
        double Excess(double omega) =>
            Math.Abs(Decibels.FromGain((response.Gain(omega) + floor) / (analog.At(omega).Magnitude + floor)))
            - FaithfulDb;
        int first = Array.FindIndex(omegas, omega => Excess(omega) > 0);
        double reach =
            first < 0 ? Math.PI
            : first == 0 ? 0
            : GoldenSection.Maximize(omega => -Math.Abs(Excess(omega)), omegas[first - 1], omegas[first], 30).Omega;
        yield return Check.AtMost($"within {FaithfulDb} dB of H(s) up to", null, target.ToHz(reach), "Hz");
    }

    private static AnalogFilter FilterOf(StageSpec spec, double rateHz) => new(spec.B, spec.A, rateHz);

    private static int DegreeOf(SpecKey key, ImmutableArray<double> polynomial)
    {
        foreach (double value in polynomial)
        {
            new ValueRange(-1e150, 1e150).Require(key.Name, value);
        }

        int count = polynomial.SkipWhile(value => value == 0).Count();
        ValueRange.RequireAtMost(key.Name, count, MaxPoles + 1, "values");
        return count > 0 ? count - 1 : throw SpecKey.Error(key.Name, $"{key} is all zeros.", UnitsHint);
    }

    private IirStage Design(Target target, DesignOptions options)
    {
        StageSpec spec = target.Spec;
        AnalogFilter analog = FilterOf(spec, target.RateHz);
        Biquad[] sections = analog.Sections(
            spec.Transform ?? Transform.Bilinear,
            spec.CentresHz is [var hz] ? target.ToRadians(hz) : null
        );
        if (!sections.All(section => section.IsStable))
        {
            throw SpecKey.Error(A.Name, "A pole is too slow or too fast for this sample rate.", UnitsHint);
        }

        if (new IirResponse(sections).Peak().Value is not (>= MinPeakGain and <= MaxPeakGain) and var peak)
        {
            throw SpecKey.Error(B.Name, $"The peak gain is {peak:G3}.", $"Check the scale of b. {UnitsHint}");
        }

        IirStage stage = IirSearch.Only(target, Name, Cascade.Of(sections), "Lower the sample rate.", options);
        return stage with { Warnings = stage.Warnings.AddRange(Warnings(target, analog, stage)) };
    }

    private static IEnumerable<string> Warnings(Target target, AnalogFilter analog, IirStage stage)
    {
        if (analog.Poles.Max(pole => pole.Magnitude) is > Math.PI and var fastest)
        {
            yield return $"H(s) has a pole at {target.HzText(fastest)} Hz, above half the sample rate, where no "
                + "digital filter can follow it.";
        }

        double wanted = analog.At(0).Real + 0,
            scale = Math.Max(Math.Abs(wanted), Response.Of(stage).Peak().Value / 10);
        if (Math.Abs(stage.DcGain - wanted) > NoticeableDcError * scale)
        {
            yield return $"the gain at 0 Hz is {stage.DcGain:G4}, where H(s) has {wanted:G4}. "
                + "The bilinear transform and step invariance keep it.";
        }
    }
}
