using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Approximation;

/// <summary>ripple_db does not ask that the passband be centred on 0 dB, only that it reach it.</summary>
internal static class PassbandShift
{
    /// <summary>
    /// The factor that puts the passband's top at 0 dB, and the stopband as much lower; null if not allowed.
    /// </summary>
    public static double? Lowest(Target target, AmplitudeGoal goal) =>
        target.Spec is { RippleDb: not null, IsSelective: true }
        && goal.Bands.First(band => !band.IsStop) is var pass
        && pass.GainAtLow == (target.Spec.DcGain ?? 1)
            ? 1 / (1 + pass.Tolerance / pass.GainAtLow)
            : null;

    /// <summary>A target's goal, with the ripple that it allows placed evenly about a stage's own passband.</summary>
    public static AmplitudeGoal About(Target target, FirStage stage) =>
        target.Spec.RippleDb is { } rippleDb
        && RippleWindow.Of(Judge.Of(target, stage).Bands).Allowed(rippleDb) is var (low, high)
            ? Apply(AmplitudeGoal.Of(target), (low + high) / 2)
            : AmplitudeGoal.Of(target);

    public static AmplitudeGoal Apply(AmplitudeGoal goal, double factor) =>
        goal.Select(band =>
            band.IsStop
                ? band
                : new Band(band.Low, band.High, band.GainAtLow * factor, band.GainAtHigh * factor)
                {
                    Weight = band.Weight / factor,
                    Tolerance = band.Tolerance * factor,
                }
        );
}
