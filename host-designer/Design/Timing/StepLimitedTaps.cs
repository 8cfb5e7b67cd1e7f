using NanoFilter.Design.Analysis;
using NanoFilter.Design.Approximation;
using NanoFilter.Design.Numerics;
using NanoFilter.Design.Quantization;
using NanoFilter.Design.Specs;
using Row = NanoFilter.Design.Numerics.BoundedMinimax.Row;

namespace NanoFilter.Design.Timing;

/// <summary>The symmetric taps with the least largest error, when their step response has limits too.</summary>
/// <remarks>
/// A step response is the running sum of the taps, so its limits are linear in them, as those on the gains are. The
/// unknowns are the free taps, and last the middle of the ripple's window, which ripple_db leaves free.
/// </remarks>
internal static class StepLimitedTaps
{
    /// <summary>The work grows with the cube of the length.</summary>
    public const int MaxTaps = 511;

    private const int PointsPerLobe = 12;

    // The step keeps this many of the integers' steps from its limit, so that rounding does not cross it.
    private const double GuardSteps = 2;

    /// <summary>Whether the target is a lowpass or bandstop with edges, and a limit on its step.</summary>
    public static bool Suits(Target target) =>
        target is { Type.Shape.PassesDc: true, Bands.IsEmpty: false }
        && target.Bands.Select(band => band.Tolerance is null).Distinct().Count() == 1
        && (target.Spec.MaxOvershootPercent ?? target.Spec.MaxSettlingSeconds) is not null;

    public static FirDraft Of(Target target, LinearPhase phase)
    {
        // A lowpass that may not overshoot droops, so a gain that is free starts at the top of its tolerance.
        StageSpec spec = target.Spec;
        double gain =
            spec.DcGain ?? spec.PassGain * (1 + (target.Type.Shape!.IsLowpass ? 0.9 * spec.PassTolerance ?? 0 : 0));
        Row[] rows = [.. GainRows(target, phase, gain), .. StepRows(target, phase, gain)];
        double[] half = BoundedMinimax.Solve(rows)[..^1];
        double scale = gain / phase.Unfold(half).Sum();
        var draft = new FirDraft(phase, [.. half.Select(tap => tap * scale)], AmplitudeGoal.Of(target));
        return (draft with { Goal = PassbandShift.About(target, draft.ToStage()) }).WithNote(
            "The taps have the least largest error that the limits on the step allow, by linear programming."
        );
    }

    private static IEnumerable<Row> GainRows(Target target, LinearPhase phase, double gain)
    {
        const double HeldShare = 1e-5,
            PeakShare = 0.9;
        double[] At(double omega, double middle = 0) =>
            [.. Enumerable.Range(0, phase.Terms).Select(term => phase.Basis(term, omega)), -middle];
        IEnumerable<double> Over(double low, double high, double perLobe)
        {
            // Lobes narrow toward the edges.
            int count = 8 + (int)((high - low) / Math.PI * phase.Terms * perLobe);
            return Enumerable
                .Range(0, count + 1)
                .Select(i => (double)i / count)
                .Select(share => double.Lerp(low, high, double.Lerp(share, (1 - double.CosPi(share)) / 2, 0.3)));
        }

        yield return new Row(At(0), gain, 0, HeldShare * gain);
        yield return new Row([.. new double[phase.Terms], 1], 0, 2 * gain, 0);
        foreach (Band band in target.Bands)
        {
            double tolerance = band.Tolerance ?? 1e-2 / band.Weight;
            foreach (double omega in Over(band.Low, band.High, PointsPerLobe).Checkpointed())
            {
                yield return !band.IsStop && target.Spec.RippleDb is not null
                    ? new Row(At(omega, middle: 1), 0, 0, tolerance / (1 + target.Spec.PassShare!.Value))
                    : new Row(At(omega), band.Size, 0, tolerance);
            }
        }

        foreach (double omega in target.Gaps.SelectMany(gap => Over(gap.Low, gap.High, PointsPerLobe / 2)))
        {
            yield return new Row(At(omega), 0, gain * Decibels.ToGain(PeakShare * Judge.PeakLimitDb), 0);
        }
    }

    private static IEnumerable<Row> StepRows(Target target, LinearPhase phase, double gain)
    {
        StageSpec spec = target.Spec;
        double largestTap = Math.Max(2.0 / phase.Length, target.Type.Shape!.IsLowpass ? target.Bands[0].High / 2 : 1);
        double guard =
            GuardSteps
            * Math.Max(
                Math.ScaleB(largestTap, 1 - (spec.Bits ?? TapFormat.WidestBits)),
                Math.ScaleB(1, -(spec.Shift ?? Limits.MaxFirShift))
            );
        int[] termOfTap = phase.Unfold([.. Enumerable.Range(0, phase.Terms)]);
        double[] sum = new double[phase.Terms + 1];
        for (int n = 0; n < phase.Length - 1; n++)
        {
            sum[termOfTap[n]] += 1 / gain;

            // By symmetry, the step dips under 0 before its rise by as much as it passes 1 after it.
            if (spec.MaxOvershootPercent is { } percent && 2 * n < phase.Length)
            {
                yield return new Row([.. sum], 0.5, 0.5 - 2 * guard, percent / 100 + guard);
            }

            if (n >= Math.Floor(spec.MaxSettlingSeconds * target.RateHz + 1e-9 ?? double.MaxValue))
            {
                double settled = StepEstimator.SettledShareOf(spec) - guard;
                yield return new Row([.. sum], 1, 0, Math.Max(settled, 1e-3 * spec.TimeLimits.SettlingBandPercent));
            }
        }
    }
}
