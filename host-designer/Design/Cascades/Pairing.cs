using System.Numerics;

namespace NanoFilter.Design.Cascades;

/// <summary>Groups poles and zeros into sections, each pole with the zeros that best tame its peak.</summary>
internal static class Pairing
{
    // Roots that should be real, at ±1 or on the unit circle arrive within rounding of it.
    private const double Snap = 1e-11;

    /// <summary>Sections whose leading coefficients are 1.</summary>
    /// <param name="roots">A digital filter with no more zeros than poles.</param>
    /// <param name="straddle">Whether a zero at 1 goes with one at −1, which suits a narrow bandpass.</param>
    public static Biquad[] Of(PoleZeroSet roots, bool straddle)
    {
        (List<Complex> polePairs, List<double> realPoles) = Split(roots.Poles);
        (List<Complex> zeroPairs, List<double> realZeros) = Split(roots.Zeros);
        realZeros.AddRange(Enumerable.Repeat(double.PositiveInfinity, roots.Poles.Length - roots.Zeros.Length));
        var sections = new List<Biquad>();

        // A lone real pole chooses first, so that a real zero is left for it.
        realPoles.Sort((a, b) => Math.Abs(a).CompareTo(Math.Abs(b)));
        if (realPoles.Count % 2 == 1)
        {
            double pole = TakeNearest(realPoles, 0);
            (double b0, double b1) = Factor(TakeNearest(realZeros, pole));
            sections.Add(new Biquad(b0, b1, 0, -pole, 0));
        }

        var denominators = polePairs
            .Select(pole => (Pole: pole, A1: -2 * pole.Real, A2: Norm(pole)))
            .Concat(
                realPoles.Chunk(2).Select(two => (Pole: (Complex)two[1], A1: -(two[0] + two[1]), A2: two[0] * two[1]))
            );
        foreach ((Complex pole, double a1, double a2) in denominators.OrderByDescending(entry => entry.Pole.Magnitude))
        {
            sections.Add(TakeNumerator(zeroPairs, realZeros, pole, straddle) with { A1 = a1, A2 = a2 });
        }

        return [.. sections];
    }

    private static Biquad TakeNumerator(List<Complex> pairs, List<double> reals, Complex pole, bool straddle)
    {
        double toReal = reals.Select(zero => (zero - pole).Magnitude).Append(double.PositiveInfinity).Min();
        if (
            pairs.Count > 0
            && pairs.MinBy(zero => (zero - pole).Magnitude) is var pair
            && (pair - pole).Magnitude <= toReal
        )
        {
            pairs.Remove(pair);
            return new Biquad(1, -2 * pair.Real, Math.Abs(Norm(pair) - 1) < Snap ? 1 : Norm(pair), 0, 0);
        }

        double first = TakeNearest(reals, pole);
        (double p0, double p1) = Factor(first);
        (double q0, double q1) = Factor(TakeNearest(reals, straddle && Math.Abs(first) == 1 ? -first : pole));
        return new Biquad(p0 * q0, p0 * q1 + p1 * q0, p1 * q1, 0, 0);
    }

    private static (double Now, double Later) Factor(double zero) => double.IsInfinity(zero) ? (0, 1) : (1, -zero);

    private static double TakeNearest(List<double> roots, Complex to)
    {
        double nearest = roots.MinBy(root => (root - to).Magnitude);
        roots.Remove(nearest);
        return nearest;
    }

    /// <summary>One root of each conjugate pair, and the real roots.</summary>
    private static (List<Complex> Pairs, List<double> Reals) Split(Complex[] roots)
    {
        static double Lean(Complex root) => root == 0 ? 0 : root.Imaginary / root.Magnitude;
        Complex[] sorted = [.. roots.OrderByDescending(Lean)];
        int pairs = Math.Min(roots.Count(root => Lean(root) > Snap), roots.Count(root => Lean(root) < -Snap));
        return (
            [.. sorted[..pairs]],
            [
                .. sorted[pairs..^pairs]
                    .Select(root => Math.Abs(Math.Abs(root.Real) - 1) < Snap ? Math.Sign(root.Real) : root.Real),
            ]
        );
    }

    private static double Norm(Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;
}
