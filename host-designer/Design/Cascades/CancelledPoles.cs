using System.Numerics;
using NanoFilter.Design.Analysis;
using NanoFilter.Design.Numerics;

namespace NanoFilter.Design.Cascades;

/// <summary>Poles on the unit circle that zeros cancel: a recursive moving sum, a CIC, a comb's resonator.</summary>
/// <remarks>
/// They are taken out, since rounding would separate them from their zeros and the output would drift.
/// </remarks>
internal static class CancelledPoles
{
    public const string Note = "Poles on the unit circle are cancelled by zeros, and were taken out with them.";

    // Tight, because a pole that is only nearly cancelled is a true integrator, as in a PI controller.
    private const double Exact = 1e-9;

    /// <summary>The taps of a given filter that is not stable as written, if all its poles cancel; else null.</summary>
    public static double[]? Taps(StageSpec spec)
    {
        double[] b = Product([[.. spec.B], .. spec.Sos.Select(s => new[] { s.B0, s.B1, s.B2 })]),
            a = Product([[.. spec.A], .. spec.Sos.Select(s => new[] { 1, s.A1, s.A2 })]);

        // The last coefficient over the first is the product of the poles.
        bool isUnstable = a.Length > 1 && Math.Abs(a[^1] / a[0]) > 1 - Exact;
        if (!isUnstable || b.Length < a.Length || !a.Concat(b).All(double.IsFinite))
        {
            return null;
        }

        // Each pole on the circle adds up the division's rounding errors, so a CIC needs more digits than doubles.
        WideComplex[] rest = [.. b.Select(value => (WideComplex)value)];
        double[] taps = new double[b.Length - a.Length + 1];
        for (int n = 0; n < taps.Length; n++)
        {
            SearchScope.Checkpoint();
            WideComplex tap = rest[n] / a[0];
            taps[n] = tap.ToComplex().Real;
            for (int k = 1; k < a.Length; k++)
            {
                rest[n + k] -= tap * a[k];
            }
        }

        double limit = Exact * Math.Abs(a[0]) * taps.Max(Math.Abs);
        bool divides = rest[taps.Length..].All(value => value.ToComplex().Magnitude <= limit);
        return divides && double.IsNormal(limit) ? taps : null;
    }

    public static bool IsOnCircle(Complex pole) => Math.Abs(pole.Magnitude - 1) < Exact;

    /// <summary>The same response, without each pole on the circle that has a zero of its own.</summary>
    public static PoleZeroSet Without(PoleZeroSet roots)
    {
        List<Complex> zeros = [.. roots.Zeros],
            poles = [];
        foreach (Complex pole in roots.Poles)
        {
            if (IsOnCircle(pole) && zeros.FindIndex(zero => (zero - pole).Magnitude < Exact) is >= 0 and var index)
            {
                zeros.RemoveAt(index);
            }
            else
            {
                poles.Add(pole);
            }
        }

        return roots with { Zeros = [.. zeros], Poles = [.. poles] };
    }

    private static double[] Product(double[][] factors) =>
        factors
            .Where(factor => factor.Length > 0)
            .Select(factor => factor[..Math.Max(1, Array.FindLastIndex(factor, c => c != 0) + 1)])
            .Aggregate((double[])[1], (product, factor) => LinearStage.Convolve(product, factor));
}
