using NanoFilter.Design.Analysis;
using NanoFilter.Design.Approximation;
using NanoFilter.Design.Numerics;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Fir;

/// <summary>The taps with the least integral of weight × error² over the bands.</summary>
internal static class LeastSquares
{
    private const int Rebalancings = 5;
    private const double PointBandWidth = 1e-7;

    // Evening out the bands gains less than this factor.
    private const double HopelessRatio = 30;

    // Weights of the gaps, over that of the lightest band, in the order that they are tried against a peak.
    private static readonly double[] GapWeights = [1e-8, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1, 1];

    public static FirMethod Method { get; } =
        new(DesignMethod.LeastSquares, "The linear-phase FIR with the least energy in its error.", Drafts)
        {
            TakesCutoff = false,
        };

    /// <summary>
    /// With tolerances, weights start at 1 / tolerance² and then shift toward the band that fares worst.
    /// </summary>
    private static IEnumerable<FirDraft> Drafts(Target target, LinearPhase phase)
    {
        AmplitudeGoal goal = AmplitudeGoal.Of(target);
        double[] weights = [.. goal.Bands.Select(band => Math.Pow(band.Weight, target.HasTolerances ? 2 : 1))];
        for (int round = 0, gap = -1; round <= Rebalancings; round++)
        {
            FirDraft draft = Fit(goal, phase, weights, gap < 0 ? 0 : GapWeights[gap]);
            yield return draft;
            Verdict verdict = Judge.Of(target, DcConstraint.Scaled(target, draft).ToStage());
            double[] ratios = [.. verdict.Bands.Select(reading => reading.Error.Value / reading.Band.Tolerance ?? 0)];
            bool weighsGaps = verdict.HasPeak && gap + 1 < GapWeights.Length;
            if (target.HasTolerances ? ratios.Max() > HopelessRatio : !weighsGaps)
            {
                break;
            }

            if (weighsGaps)
            {
                (gap, round) = (gap + 1, round - 1);
            }
            else
            {
                double worst = ratios.Max();
                weights = [.. weights.Zip(ratios, (old, ratio) => old * Math.Pow(Math.Max(ratio / worst, 0.2), 2))];
            }
        }
    }

    /// <summary>A single frequency has no area, so it is made to count as much as one ripple of a band.</summary>
    private static Band WithArea(Band band, LinearPhase phase) =>
        band.High > band.Low
            ? band
            : band with
            {
                High = band.Low + PointBandWidth,
                Weight = band.Weight * Math.PI / phase.Terms / PointBandWidth,
            };

    private static FirDraft Fit(AmplitudeGoal goal, LinearPhase phase, double[] weights, double gapWeight)
    {
        List<Band> bands = [.. goal.Bands.Select((band, i) => WithArea(band with { Weight = weights[i] }, phase))];
        if (gapWeight > 0)
        {
            bands.AddRange(
                goal.Guarded(1)
                    .Bands.Where(band => band.IsGuard)
                    .Select(gap => new Band(
                        gap.Low,
                        gap.High,
                        goal.Bands.FirstOrDefault(band => band.High == gap.Low)?.GainAtHigh ?? 0,
                        goal.Bands.FirstOrDefault(band => band.Low == gap.High)?.GainAtLow ?? 0
                    )
                    {
                        Weight = gapWeight * weights.Min(),
                    })
            );
        }

        return new FirDraft(phase, goal.IsRelative ? SolveRelative(bands, phase) : Solve(bands, phase), goal)
        {
            Work = 1e-9 * phase.Length * (phase.Length + 200.0 * bands.Count),
            Notes = gapWeight > 0 ? [GapPeaks.WeightNote] : [],
        };
    }

    private static double[] Solve(List<Band> bands, LinearPhase phase)
    {
        Band[] flat = [.. bands.Select(band => new Band(band.Low, band.High, band.Weight, band.Weight))];
        double[] moments = IdealResponse.Moments(flat, phase.Length);
        double[] wanted =
        [
            .. Enumerable
                .Range(0, phase.Terms)
                .Checkpointed()
                .Select(k =>
                    bands.Sum(band =>
                        band.Weight * IdealResponse.Integral(band, phase.Offset(k), phase.IsAntisymmetric)
                    )
                ),
        ];
        return Symmetrized(phase, Toeplitz.Solve(moments, phase.Unfold(wanted)));
    }

    /// <summary>
    /// A weight of 1 / ω² has no integral, so the filter is taken as a first difference, of amplitude 2 sin(ω/2),
    /// after a symmetric filter one tap shorter. That one sees the smooth weight (2 sin(ω/2) / ω)².
    /// </summary>
    private static double[] SolveRelative(List<Band> bands, LinearPhase phase)
    {
        var inner = new LinearPhase(phase.Length - 1, IsAntisymmetric: false);
        double Over(Func<Band, double, double> primitive) =>
            bands.Sum(band => band.Weight * (primitive(band, band.High) - primitive(band, band.Low)));

        // ∫ (1 − cos kω) / ω², and ∫ gain × sin(tω) / ω with the gain taken as flat.
        double Versine(int k) =>
            Over(
                (_, omega) =>
                    omega == 0 ? 0 : k * SineIntegral.At(k * omega) - Lagrange.Abscissa(k * omega) / (2 * omega)
            );
        double Sine(double t) =>
            Over((band, omega) => (band.GainAtLow + band.GainAtHigh) / 2 * SineIntegral.At(t * omega));

        double[] versines = [.. Enumerable.Range(-1, inner.Length + 2).Select(Versine)];
        double[] moments =
        [
            .. Enumerable.Range(0, inner.Length).Select(k => versines[k] - 2 * versines[k + 1] + versines[k + 2]),
        ];
        double[] wanted =
        [
            .. Enumerable.Range(0, inner.Terms).Select(inner.Offset).Select(t => Sine(t + 0.5) - Sine(t - 0.5)),
        ];
        double[] taps = inner.Unfold(Symmetrized(inner, Toeplitz.Solve(moments, inner.Unfold(wanted))));
        return phase.Fold(taps.Zip(taps.Prepend(0), (tap, before) => tap - before));
    }

    private static double[] Symmetrized(LinearPhase phase, double[] taps) =>
        phase.Fold(taps.Select((tap, i) => (tap + (phase.IsAntisymmetric ? -1 : 1) * taps[^(i + 1)]) / 2));
}
