using NanoFilter.Design.Numerics;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Analysis;

/// <summary>Limit cycles: whether an IIR's rounding errors can keep up a tone above its stopband's level.</summary>
/// <remarks>
/// Most stages pass by a bound alone. In the upper half of the spectrum the kernel's error feedback amplifies rounding
/// errors, so real tones come near the bound and it decides. In the lower half the feedback breaks tones up, so the
/// kernel is run until it has rung out.
/// </remarks>
internal static class LimitCycle
{
    public const string Name = "lasting tone";

    // The level for a stage that states no stopband: 60 dB under full scale.
    private const double DefaultShare = 1e-3;

    // A margin on a measured tone, since another input might excite a larger one.
    private const double RunMargin = 2;

    /// <summary>A check for a stage whose bound is over the limit, and none for any other.</summary>
    public static IEnumerable<Check> Limit(Target target, Stage stage)
    {
        if (!target.IsForIntegers || Bound(stage.Placed(target.RateHz, target.SampleBits)) is not { } bound)
        {
            return [];
        }

        double stopGain =
            (target.Type.BandsAreSpotChecks ? null : target.Bands.Where(b => b.IsStop).Min(b => b.Tolerance))
            ?? target.Spec.StopGain
            ?? DefaultShare;
        double limitLsb = Math.Max(0.5, Math.ScaleB(stopGain, target.SampleBits - 1));
        double toneLsb =
            bound.Value <= limitLsb || bound.Omega > Math.PI / 2
                ? bound.Value
                : Math.Min(bound.Value, RunMargin * AfterRinging(target, stage, bound.Omega) ?? bound.Value);
        return toneLsb <= limitLsb ? [] : [Check.AtMost(Name, limitLsb, toneLsb, "LSB")];
    }

    /// <summary>The largest tone that rounding could keep up, in LSB; null except for an integer IIR.</summary>
    public static Extremum? Bound(Stage stage) =>
        stage.Match<Extremum?>(
            fir => null,
            iir => iir.IsQuantized ? NoiseFigures.LockedTone(iir) : null,
            other => null
        );

    /// <summary>What is left of an impulse and of a burst at the resonance. Null if they ring too long.</summary>
    private static double? AfterRinging(Target target, Stage stage, double omega)
    {
        // Wide samples show the sections' output most finely.
        var filter = new Filter("", target.RateHz, [stage]) { SampleBits = Limits.WideSampleBits };
        if (new LinearRun(filter.Stages).Impulse()?.Length is not { } ringing)
        {
            return null;
        }

        const int HalfScale = 1 << (Limits.WideSampleBits - 2);
        int part = ringing / 8 + 1,
            left = 0;
        foreach (int burst in (int[])[1, part])
        {
            SearchScope.Checkpoint();
            int[] samples = new int[burst + ringing + part];
            for (int n = 0; n < burst; n++)
            {
                samples[n] = (int)(HalfScale * Math.Cos(omega * n));
            }

            new FilterProcessor(filter).Process(samples, samples);
            SearchScope.Work.Add(1e-8 * samples.Length * (1 + LinearStage.Of(stage).Sections.Length));
            left = Math.Max(left, samples[^part..].Max(Math.Abs));
        }

        return Math.ScaleB(left, target.SampleBits - Limits.WideSampleBits);
    }
}
