using NanoFilter.Design.Analysis;
using NanoFilter.Design.Iir;
using NanoFilter.Design.Quantization;
using static NanoFilter.Design.Specs.CentreKeys;

namespace NanoFilter.Design.Specs;

/// <summary>A section for each harmonic: the mean of the input and an all-pass, so its gain never exceeds 1.</summary>
/// <remarks>The coefficients are those of SciPy's <c>signal.iirnotch</c>, after Orfanidis.</remarks>
internal sealed class NotchType()
    : StageType(
        FilterType.Notch,
        "Removes one frequency or a list of them, and optionally their harmonics.",
        [KeyUse.Required(At), Width, Q, Harmonics, TrackingNotchStage.Track]
    )
{
    private const double DepthDb = 40;

    public static readonly SpecKey Width = new(
        "width", ValueKind.Frequency, "The distance between the -3 dB points.",
        s => s.WidthHz, (s, v) => s with { WidthHz = (double?)v })
    {
        Excludes = [(Q, "They set the same width, which is at / q: keep one.")],
        Counterpart = "q",
    };

    public static readonly SpecKey Harmonics = new(
        "harmonics", ValueKind.Integer, "How many multiples of the centre are removed, counting the centre.",
        s => s.Harmonics, (s, v) => s with { Harmonics = (int?)v })
    {
        Range = new(1, Limits.MaxOrder / 2),
    };

    public override StageSpec Example(double rateHz) =>
        rateHz > 120 ? new(Id) { AtHz = 50, WidthHz = 2 } : new(Id) { AtHz = RoundHz(rateHz, 0.2)[0], Q = 20 };

    public override bool BandsAreSpotChecks => true;

    public override Method OwnMethod(StageSpec spec) => new FormulaIirMethod(Design);

    public override IEnumerable<KeyNeed> Needs(StageSpec spec, Method method) => [new([Width, Q])];

    public override void Validate(StageSpec spec, double rateHz)
    {
        ValueRange.RequireAtMost(At.Name, spec.CentresHz.Length, Limits.MaxOrder / 2, "frequencies");
        foreach (double atHz in spec.CentresHz)
        {
            Validate(spec, atHz, rateHz);
        }

        if (spec.CentresHz.CountBy(hz => hz).FirstOrDefault(count => count.Value > 1) is { Value: > 1 } twice)
        {
            throw SpecKey.Error(At.Name, $"at lists {twice.Key} Hz twice.", "Remove one.");
        }

        ValueRange.RequireAtMost(At.Name, Notches(spec).Count(), Limits.MaxOrder / 2, "notches with its harmonics");
        if (spec.TrackHz is not null)
        {
            TrackingNotchStage.Validate(spec, WidthAt(spec, spec.CentresHz[0]), rateHz);
        }
    }

    public override IEnumerable<Band> Bands(Target target) =>
        Notches(target.Spec)
            .Select(notch => target.ToRadians(notch.AtHz))
            .Select(omega => new Band(omega, omega, 0, 0) { Tolerance = Decibels.ToGain(-DepthDb) });

    public override Check CheckBand(Target target, BandReading reading) =>
        Check.Loss($"depth at {target.ToHz(reading.Band.Low):G6} Hz", DepthDb, reading.HighestGain);

    private static void Validate(StageSpec spec, double atHz, double rateHz)
    {
        int harmonics = spec.Harmonics ?? 1;
        FrequencyRules.RequireInRange(At.Name, atHz, rateHz, endsAllowed: atHz > 0);
        if (atHz * harmonics > rateHz / 2)
        {
            throw SpecKey.Error(
                Harmonics.Name,
                $"harmonics = {harmonics} reaches {atHz * harmonics} Hz, above half the sample rate ({rateHz / 2} Hz).",
                $"Use at most {Math.Floor(rateHz / 2 / atHz)}."
            );
        }

        double widthHz = WidthAt(spec, atHz),
            widestHz = harmonics > 1 ? atHz : rateHz / 2;
        if (!(widthHz > 0 && widthHz < widestHz))
        {
            throw spec.Q is { } q
                ? SpecKey.Error(
                    Q.Name,
                    $"q = {q} makes the notch at {atHz} Hz {Wording.Number(widthHz)} Hz wide.",
                    $"Give more than {Wording.Number(atHz / widestHz)}."
                )
                : SpecKey.Error(
                    Width.Name,
                    $"width = {widthHz} is out of range.",
                    $"Give more than 0 and less than {widestHz} Hz."
                );
        }
    }

    private static double WidthAt(StageSpec spec, double atHz) => spec.WidthHz ?? atHz / spec.Q!.Value;

    /// <summary>In rising order. A harmonic that two centres share gets one notch, the wider.</summary>
    private static IEnumerable<(double AtHz, double WidthHz)> Notches(StageSpec spec) =>
        from atHz in spec.CentresHz
        from k in Enumerable.Range(1, spec.Harmonics ?? 1)
        group (AtHz: k * atHz, WidthHz: WidthAt(spec, atHz)) by (float)(k * atHz) into same
        orderby same.Key
        select same.MaxBy(notch => notch.WidthHz);

    private static Stage Design(Target target, DesignOptions options)
    {
        if (target.Spec is { TrackHz: { } trackHz, CentresHz: [var atHz] } spec)
        {
            return TrackingNotchStage.Of(
                target.ToRadians(atHz),
                target.ToRadians(trackHz),
                target.ToRadians(WidthAt(spec, atHz)),
                spec.Harmonics ?? 1
            );
        }

        Biquad[] sections =
        [
            .. from notch in Notches(target.Spec)
            let omega = target.ToRadians(notch.AtHz)
            let width = target.ToRadians(notch.WidthHz)
            select omega < Math.PI ? SectionAt(omega, width) : SectionAtHalfRate(width),
        ];
        return IirSearch.Only(target, "notch", sections, "Widen the notch, or lower the sample rate.", options);
    }

    private static Biquad SectionAt(double omega, double width)
    {
        double gain = 1 / (1 + Math.Tan(width / 2)),
            middle = -2 * gain * Math.Cos(omega);
        return new Biquad(gain, middle, gain, middle, 2 * gain - 1);
    }

    // Half the notch lies beyond half the rate, and one pole makes the other half.
    private static Biquad SectionAtHalfRate(double width)
    {
        double gain = 1 / (1 + Math.Tan(width / 4));
        return new Biquad(gain, gain, 0, 2 * gain - 1, 0);
    }
}
