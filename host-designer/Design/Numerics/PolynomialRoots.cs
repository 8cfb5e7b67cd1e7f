using System.Numerics;

namespace NanoFilter.Design.Numerics;

/// <summary>The Aberth-Ehrlich simultaneous iteration, with the polynomial evaluated in wide precision.</summary>
/// <remarks>
/// A filter's roots come in clusters, where an eigenvalue method in doubles is off by several percent. For the step,
/// see Wikipedia, "Aberth method", under "Description".
/// </remarks>
internal static class PolynomialRoots
{
    private const int MaxSweeps = 400;
    private const double Settled = 1e-15;

    /// <summary>The finite roots in z of Σ c[n]/zⁿ, taken as a polynomial of degree c.Length − 1.</summary>
    public static Complex[] Of(WideComplex[] coefficients)
    {
        WideComplex[] c = [.. coefficients.SkipWhile(value => value.IsZero)];
        List<Complex> exact = [];
        foreach (double root in (ReadOnlySpan<double>)[0, 1, -1])
        {
            while (c.Length > 1 && Divide(c, root) is var quotient && quotient[^1].IsZero)
            {
                exact.Add(root);
                c = quotient[..^1];
            }
        }

        Complex[] roots = Starts(c);
        bool[] settled = new bool[roots.Length];
        for (int sweep = 0; sweep < MaxSweeps && settled.Contains(false); sweep++)
        {
            for (int i = 0; i < roots.Length; i++)
            {
                SearchScope.Checkpoint();
                settled[i] = settled[i] || Improve(c, roots, i);
            }
        }

        return [.. exact, .. roots];
    }

    /// <summary>Synthetic division by z − root: the quotient, then the remainder.</summary>
    private static WideComplex[] Divide(WideComplex[] c, WideComplex root)
    {
        WideComplex[] result = [.. c];
        for (int n = 1; n < result.Length; n++)
        {
            result[n] += result[n - 1] * root;
        }

        return result;
    }

    private static bool Improve(WideComplex[] c, Complex[] roots, int i)
    {
        WideComplex[] once = Divide(c, roots[i]);
        if (once[^1].IsZero)
        {
            return true;
        }

        Complex pull = (Divide(once[..^1], roots[i])[^1] / once[^1]).ToComplex();
        foreach (Complex other in roots.Where(other => other != roots[i]))
        {
            pull -= 1 / (roots[i] - other);
        }

        Complex step = 1 / pull;
        roots[i] -= Complex.IsFinite(step) ? step : 0;
        return !(step.Magnitude > Settled * roots[i].Magnitude);
    }

    /// <summary>
    /// Points on circles whose radii the upper hull of log |c[n]| gives, as roots can differ hugely in size. FLINT's
    /// <c>_acb_poly_roots_initial_values</c> takes the same radii.
    /// </summary>
    private static Complex[] Starts(WideComplex[] c)
    {
        double[] logs = [.. c.Select(value => Math.Log((value / c[0]).ToComplex().Magnitude))];
        var starts = new List<Complex>();
        for (int from = 0; from < c.Length - 1;)
        {
            double Slope(int to) => (logs[to] - logs[from]) / (to - from);
            int count = Enumerable.Range(from + 1, c.Length - 1 - from).MaxBy(Slope) - from;
            double radius = Math.Clamp(Math.Exp(Slope(from + count)), 1e-100, 1e100);

            // The odd angle keeps the points off the real axis, which they could not leave.
            starts.AddRange(
                Enumerable
                    .Range(0, count)
                    .Select(k => Complex.FromPolarCoordinates(radius, 0.7 + from + 2 * Math.PI * k / count))
            );
            from += count;
        }

        return [.. starts];
    }
}
