using NanoFilter.Design.Fir;
using NanoFilter.Design.Fir.Windows;
using NanoFilter.Design.Numerics;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Quantization.Taps;

/// <summary>Rounds tap after tap, feeding each error on, so that the noise lands where the tolerance is wide.</summary>
/// <remarks>
/// Far from the middle tap this does as well as a lattice, at a cost that grows only with the length. At the middle
/// the feedback is cut off, and what it still owed is left for a lattice of the inner taps to make good.
/// </remarks>
internal static class NoiseShaping
{
    private const int Order = 96;
    private const int Tries = 12;

    // The least weight, as a share of the greatest: the feedback's gain is in inverse proportion to it.
    private const double Floor = 1e-3;

    /// <summary>The best of several sequences, judged with the cut smoothed over.</summary>
    public static int[] Round(TapGoal aim, double[] half)
    {
        double[] feedback = Feedback(aim);
        BandPoint[] grid = Grid.Over(aim.Goal, half.Length, density: 3);
        int[] taps = Enumerable.Range(0, Tries).Select(attempt => Sequence(aim, half, feedback, 0.5 * attempt / Tries))
            .MinBy(sequence => ErrorCurve.Largest(aim.CurveOf(Faded(aim, half, sequence)).At(grid).Where(point => !Goal.IsGuard(aim.Goal.Bands[point.Band]))))!;
        return aim.WithExactDc(taps);
    }

    /// <summary>The prediction filter of the squared weights.</summary>
    private static double[] Feedback(TapGoal aim)
    {
        double Weight(Band band) => Goal.Weight(band, aim.Level);
        double heaviest = aim.Goal.Bands.Max(Weight), margin = Math.PI / Order;
        Band Spread(Band band) => Math.Pow(Math.Max(Weight(band) / heaviest, Floor), 2) is var power
            ? new Band(Math.Max(0, band.Low - margin), Math.Min(Math.PI, band.High + margin), power, power)
            : band;
        Band[] spectrum = [.. aim.Goal.Bands.Select(Spread)];
        double[] moments =
            [.. Enumerable.Range(0, Order + 1).Select(k => spectrum.Sum(band => IdealResponse.Integral(band, k, sine: false)))];
        double[] predictor = Toeplitz.Solve(moments, [1, .. new double[Order]]);
        return [.. predictor.Skip(1).Select(value => value / predictor[0])];
    }

    /// <summary>From the outermost tap inward. A different first error sends the whole sequence another way.</summary>
    private static int[] Sequence(TapGoal aim, double[] half, double[] feedback, double firstError)
    {
        double[] errors = new double[half.Length + feedback.Length];
        int[] taps = new int[half.Length];
        for (int k = half.Length - 1; k >= 0; k--)
        {
            double wanted = half[k] * aim.Format.One + Vectors.Dot(feedback, errors.AsSpan(k + 1));
            taps[k] = (int)Math.Round(wanted + (k >= half.Length - Order ? firstError : 0));
            errors[k] = taps[k] - wanted;
        }

        return taps;
    }

    private static double[] Faded(TapGoal aim, double[] half, int[] taps) =>
    [
        .. aim.Format.Values(taps).Select((tap, k) =>
            double.Lerp(half[k], tap, Math.Pow(double.SinPi(Math.Min(0.5, 0.25 * k / Order)), 4))),
    ];
}
