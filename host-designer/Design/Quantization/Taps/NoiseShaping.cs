using NanoFilter.Design.Approximation;
using NanoFilter.Design.Numerics;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Quantization;

/// <summary>Rounds tap after tap, feeding each error on, so that the noise lands where the tolerance is wide.</summary>
/// <remarks>
/// Far from the middle tap this does as well as a lattice search, at a cost linear in the length. The feedback ends at
/// the middle, and a lattice search of the inner taps corrects the error left there.
/// </remarks>
internal static class NoiseShaping
{
    public const int Order = 96;

    private const int Tries = 12;

    // The least weight, as a share of the greatest: the feedback's gain is in inverse proportion to it.
    private const double Floor = 1e-3;

    /// <summary>
    /// The best of several sequences. Each is judged with its error faded out toward the middle, where the lattice
    /// search takes over.
    /// </summary>
    public static int[] Round(TapGoal aim, double[] half)
    {
        double[] feedback = Feedback(aim, GapPeaks.Between(aim.Goal, aim.Phase, half));
        AmplitudeGoal bands = aim.Goal.Where(band => !band.IsGuard);
        BandPoint[] grid = RippleGrid.Over(bands, half.Length, density: 3);
        double Error(int[] taps) =>
            ErrorCurve.Largest(ErrorCurve.Of(bands, aim.Phase, Faded(aim, half, taps)).At(grid));
        return aim.WithExactDc(
            Enumerable.Range(0, Tries).Select(i => Sequence(aim.Format, half, feedback, 0.5 * i / Tries)).MinBy(Error)!
        );
    }

    /// <summary>The prediction filter of the squared weights.</summary>
    private static double[] Feedback(TapGoal aim, double gainBetween)
    {
        // Between the bands, noise may use only what the floating-point gain leaves of the limit.
        double Room(double limit) => Math.Max(limit - gainBetween, Floor * limit);
        double Weight(Band band) => band.IsGuard ? aim.Level / Room(band.Tolerance!.Value) : band.Weight;
        double heaviest = aim.Goal.Bands.Max(Weight),
            margin = Math.PI / Order;
        Band Spread(Band band)
        {
            double power = Math.Pow(Math.Max(Weight(band) / heaviest, Floor), 2);
            return new Band(Math.Max(0, band.Low - margin), Math.Min(Math.PI, band.High + margin), power, power);
        }

        return Feedback(IdealResponse.Moments([.. aim.Goal.Bands.Select(Spread)], Order + 1));
    }

    /// <summary>The prediction filter, from the autocorrelation whose spectrum is the squared weights.</summary>
    public static double[] Feedback(double[] moments)
    {
        double[] predictor = Toeplitz.Solve(moments[..(Order + 1)], [1, .. new double[Order]]);
        return [.. predictor.Skip(1).Select(value => value / predictor[0])];
    }

    /// <summary>
    /// Rounds from the outermost tap inward. A small bias on the first taps gives an entirely different sequence.
    /// </summary>
    public static int[] Sequence(TapFormat format, double[] half, double[] feedback, double bias)
    {
        double[] errors = new double[half.Length + feedback.Length];
        int[] taps = new int[half.Length];
        for (int k = half.Length - 1; k >= 0; k--)
        {
            double wanted = half[k] * format.One + Vectors.Dot(feedback, errors.AsSpan(k + 1));
            taps[k] = (int)Math.Round(wanted + (k >= half.Length - Order ? bias : 0));
            errors[k] = taps[k] - wanted;
        }

        return taps;
    }

    private static double[] Faded(TapGoal aim, double[] half, int[] taps) =>
        [
            .. aim
                .Format.Values(taps)
                .Select(
                    (tap, k) => double.Lerp(half[k], tap, Math.Pow(double.SinPi(Math.Min(0.5, 0.25 * k / Order)), 4))
                ),
        ];
}
