using System.Numerics;
using NanoFilter.Design.Analysis;
using NanoFilter.Design.Numerics;

namespace NanoFilter.Design.Cascades;

/// <summary>A transfer function H(s) as roots, with s in radians a sample, and the sections that imitate it.</summary>
internal sealed class AnalogFilter
{
    // Repeated poles are separated by this share, so that each has a partial fraction of its own.
    private const double Separation = 1e-7;

    private readonly Complex[] _zeros;
    private readonly double _scale;

    /// <param name="b">The numerator, in falling powers of s in radians a second. It is not all zeros.</param>
    /// <param name="a">The denominator, likewise, and of no lower degree.</param>
    /// <param name="rateHz">The sample rate.</param>
    public AnalogFilter(IEnumerable<double> b, IEnumerable<double> a, double rateHz)
    {
        (_zeros, Poles) = (Roots(b, rateHz), Roots(a, rateHz));
        _scale = b.First(c => c != 0) / a.First(c => c != 0) / Math.Pow(rateHz, Poles.Length - _zeros.Length);
    }

    public Complex[] Poles { get; }

    public Complex At(double omega) => _scale * Product(new(0, omega), _zeros) / Product(new(0, omega), Poles);

    /// <summary>Sections in no order, and not yet scaled for the kernel.</summary>
    /// <param name="transform">How to get from s to z.</param>
    /// <param name="exactAt">Where the bilinear or matched-z transform is to give the analog gain exactly.</param>
    public Biquad[] Sections(Transform transform, double? exactAt) =>
        transform switch
        {
            Transform.Bilinear => Bilinear(exactAt is { } omega ? omega / Math.Tan(omega / 2) : 2),
            Transform.MatchedZ => MatchedZ(exactAt),
            _ => Invariant(toStep: transform == Transform.StepInvariance),
        };

    /// <summary>By s = k (z − 1) / (z + 1). A zero at s = k becomes a delay.</summary>
    private Biquad[] Bilinear(double k)
    {
        Complex[] finite = [.. _zeros.Where(zero => (zero - k).Magnitude > 1e-12)];
        Complex lead =
            _scale * Math.Pow(-2 * k, _zeros.Length - finite.Length) * Product(k, finite) / Product(k, Poles);
        Complex Mapped(Complex s) => (k + s) / (k - s);
        return Paired([.. finite.Select(Mapped), .. ZerosFromInfinity(-1)], Poles.Select(Mapped), lead.Real);
    }

    private Biquad[] MatchedZ(double? exactAt)
    {
        Complex[] zeros = [.. _zeros.Select(Complex.Exp), .. ZerosFromInfinity(0)];
        Biquad[] sections = Paired(zeros, Poles.Select(Complex.Exp), lead: 1);
        var response = new IirResponse(sections);

        // Where 0 Hz is stopped, the gain is matched at the peak, but well away from the aliases at half the rate.
        double omega = exactAt ?? (_zeros.Contains(0) ? Math.Min(response.Peak().Omega, Math.PI / 4) : 0);
        int excess = Poles.Length - _zeros.Length;

        // Each zero at the origin is half a sample early, which must not be taken for a change of sign.
        Complex ratio = At(omega) / response.At(omega) * Complex.FromPolarCoordinates(1, omega * excess / 2);
        return [sections[0].Times(Math.CopySign(ratio.Magnitude, ratio.Real)), .. sections[1..]];
    }

    private Biquad[] Invariant(bool toStep)
    {
        Complex[] poles = PoleZeroSet.WithConjugates(Separated(Poles.Where(pole => pole.Imaginary >= 0)));
        WideComplex[] numerator = Discretization.Sampled(new PoleZeroSet(_zeros, poles, 1), _scale, toStep).Numerator;
        double lead = numerator.First(c => !c.IsZero).ToComplex().Real;
        return Paired(PolynomialRoots.Of(numerator), poles.Select(Complex.Exp), lead);
    }

    private IEnumerable<Complex> ZerosFromInfinity(Complex at) => Enumerable.Repeat(at, Poles.Length - _zeros.Length);

    private static Biquad[] Paired(Complex[] zeros, IEnumerable<Complex> poles, double lead)
    {
        Biquad[] sections = Cascade.Paired(new PoleZeroSet(zeros, [.. poles], 1));
        return [sections[0].Times(lead), .. sections[1..]];
    }

    private static List<Complex> Separated(IEnumerable<Complex> poles)
    {
        List<Complex> separated = [];
        foreach (Complex pole in poles)
        {
            Complex moved = pole;
            while (separated.Any(other => (other - moved).Magnitude < Separation / 2 * pole.Magnitude))
            {
                moved *= 1 + Separation;
            }

            separated.Add(moved);
        }

        return separated;
    }

    /// <summary>The roots, each exactly real or one of an exact pair.</summary>
    private static Complex[] Roots(IEnumerable<double> polynomial, double rateHz)
    {
        Complex[] roots = PolynomialRoots.Of([.. polynomial.Select(c => (WideComplex)c)]);
        return PoleZeroSet.WithConjugates(
            from root in roots
            let isReal = Math.Abs(root.Imaginary) <= Separation * root.Magnitude
            where isReal || root.Imaginary > 0
            select (isReal ? root.Real : root) / rateHz
        );
    }

    private static Complex Product(Complex s, Complex[] roots) =>
        roots.Aggregate(Complex.One, (product, root) => product * (s - root));
}
