using NanoFilter.Design.Fir;
using NanoFilter.Design.Fir.Windows;
using NanoFilter.Design.Numerics;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Quantization.Taps;

/// <summary>Rounds tap after tap, feeding each error forward so that the noise lands where the tolerance is wide.</summary>
/// <remarks>It takes a lattice's place for filters too long to reduce, as its cost grows only with the length.</remarks>
internal static class NoiseShaping
{
    private const int TriesPerShape = 3;

    private static readonly int[] Orders = [12, 48];

    // Least weights, as shares of the greatest. Deep shaping rings on past the middle tap, where it is cut off.
    private static readonly double[] Floors = [0.3, 0.1, 0.03, 0.01];

    public static IEnumerable<int[]> Candidates(TapGoal aim, double[] half) =>
        from order in Orders
        from floor in Floors
        let feedback = Feedback(aim, order, floor)
        from attempt in Enumerable.Range(0, TriesPerShape)
        select Round(aim, half, feedback, (double)attempt / TriesPerShape);

    /// <summary>The prediction filter of the squared weights: its gain is in inverse proportion to them.</summary>
    private static double[] Feedback(TapGoal aim, int order, double floor)
    {
        double Weight(Band band) => Goal.Weight(band, aim.Level);
        double heaviest = aim.Goal.Bands.Max(Weight), margin = Math.PI / order;
        IEnumerable<Band> spectrum = aim.Goal.Bands.Select(band => (band, Power: Math.Pow(Math.Max(Weight(band) / heaviest, floor), 2)))
            .Select(entry => new Band(
                Math.Max(0, entry.band.Low - margin), Math.Min(Math.PI, entry.band.High + margin), entry.Power, entry.Power));
        double[] moments = [.. Enumerable.Range(0, order + 1).Select(k => spectrum.Sum(band => IdealResponse.Integral(band, k, sine: false)))];
        double[] predictor = Toeplitz.Solve(moments, [1, .. new double[order]]);
        return [.. predictor.Skip(1).Select(value => value / predictor[0])];
    }

    /// <summary>From the outermost tap inward. A different first error sends the whole sequence another way.</summary>
    private static int[] Round(TapGoal aim, double[] half, double[] feedback, double firstError)
    {
        double[] errors = new double[half.Length + feedback.Length], rounded = new double[half.Length];
        errors[half.Length] = firstError / 2;
        for (int k = half.Length - 1; k >= 0; k--)
        {
            double wanted = half[k] * aim.Format.One + Vectors.Dot(feedback, errors.AsSpan(k + 1));
            errors[k] = Math.Round(wanted) - wanted;
            rounded[k] = Math.Round(wanted) / aim.Format.One;
        }

        return aim.Round(rounded);
    }
}
