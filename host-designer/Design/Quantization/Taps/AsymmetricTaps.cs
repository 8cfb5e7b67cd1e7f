using NanoFilter.Design.Analysis;
using NanoFilter.Design.Approximation;
using NanoFilter.Design.Numerics;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Quantization;

/// <summary>Integers for taps with no symmetry, as of minimum phase, whose gain is not linear in them.</summary>
/// <remarks>
/// The rounding error is linear in them, so its energy is minimized, weighted in each band by the room that the taps
/// leave there. The judge then chooses among the nearest lattice points.
/// </remarks>
internal static class AsymmetricTaps
{
    private const int MaxSearched = 128;
    private const int BeamWidth = 400;
    private const int MaxJudged = 40;

    // The least weight, as a share of the greatest, which keeps the metric positive definite.
    private const double Floor = 1e-4;

    /// <summary>Integers that meet the target, or else the nearest miss.</summary>
    public static FirStage Search(Target target, FirStage stage)
    {
        (FirStage Stage, double ErrorRatio) best = (TapRounding.Round(stage, target.Spec), double.MaxValue);
        IEnumerable<FirStage> candidates = Candidates(target.Spec, stage, count => Moments(target, stage, count));
        foreach (FirStage tried in candidates.Prepend(best.Stage))
        {
            Verdict verdict = Judge.Of(target, tried);
            best = verdict.ErrorRatio < best.ErrorRatio ? (tried, verdict.ErrorRatio) : best;
            if (verdict.Met)
            {
                break;
            }
        }

        return best.Stage with { Warnings = stage.Warnings };
    }

    /// <summary>The integers with the least weighted error energy, given the moments of the weight.</summary>
    public static IEnumerable<FirStage> Candidates(StageSpec spec, FirStage stage, Func<int, double[]> momentsOf)
    {
        double[] taps = [.. stage.Ideal];
        var format = TapFormat.For(spec, taps);
        double[] moments = momentsOf(Math.Max(taps.Length, NoiseShaping.Order + 1));

        // Error feedback does as well as a lattice until it is cut off at the first tap, so only the head is searched.
        int head = Math.Min(taps.Length, MaxSearched);
        int[] tail = NoiseShaping.Sequence(format, taps, NoiseShaping.Feedback(moments), bias: 0)[head..];
        double[] tailErrors = [.. tail.Select((tap, n) => tap - taps[head + n] * format.One)];
        var metric = new Cholesky([.. Enumerable.Range(1, head).Select(count => moments[..count].Reverse().ToArray())]);
        double[] owed = metric.Solve(
            [.. Enumerable.Range(0, head).Select(n => Vectors.Dot(tailErrors, moments.AsSpan(head - n)))]
        );
        double[] wanted = [.. owed.Select((error, n) => taps[n] * format.One - error)];
        var lattice = new Lattice(metric, [.. wanted.Select(tap => tap - Math.Round(tap))]);
        foreach (int[] point in lattice.Nearest(BeamWidth).Take(MaxJudged))
        {
            double[] found =
            [
                .. Vectors.Combine(lattice.Basis, [.. point], head).Zip(wanted, (step, tap) => step + Math.Round(tap)),
                .. tail,
            ];
            if (found.All(tap => Math.Abs(tap) <= format.Largest))
            {
                yield return format.Apply(stage, [.. found.Select(tap => (int)tap)], spec);
            }
        }
    }

    /// <summary>The first row of the Toeplitz matrix that gives an error's weighted energy.</summary>
    private static double[] Moments(Target target, FirStage stage, int count)
    {
        const double MinRoom = 0.02;
        Band[] rooms =
        [
            .. Judge
                .Of(target, stage)
                .Bands.Where(reading => reading.Band.Tolerance is not null)
                .Select(reading =>
                {
                    double used = target.Type.CheckBand(target, reading).ErrorRatio;
                    return reading.Band with { Tolerance = reading.Band.Tolerance * Math.Max(1 - used, MinRoom) };
                }),
        ];
        double least = rooms.Min(band => band.Tolerance!.Value);
        Band Weighted(double low, double high, double weight) => new(low, high, weight * weight, weight * weight);
        Band[] weights =
        [
            Weighted(0, Math.PI, Math.Max(Floor, least / 0.05)),
            .. rooms.Select(band => Weighted(band.Low, band.High, least / band.Tolerance!.Value)),
        ];

        // A held gain at 0 Hz is a weight on the errors' sum, which adds to every entry alike.
        double atZero = target.Spec.DcGain is { } gain ? Math.Pow(least / (gain * DcGainKey.Tolerance), 2) : 0;
        return [.. IdealResponse.Moments(weights, count).Select(moment => moment + atZero)];
    }
}
