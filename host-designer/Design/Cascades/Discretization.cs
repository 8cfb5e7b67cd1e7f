using System.Numerics;
using NanoFilter.Design.Numerics;

namespace NanoFilter.Design.Cascades;

/// <summary>The four ways from an analog lowpass to a digital one.</summary>
internal static class Discretization
{
    /// <summary>Puts the analog frequency 1 rad/s at <paramref name="edge"/>, in radians a sample.</summary>
    public static PoleZeroSet Apply(Transform transform, PoleZeroSet analog, double edge) =>
        transform switch
        {
            Transform.Bilinear => Bilinear(analog.Scaled(Math.Tan(edge / 2))),
            Transform.MatchedZ => MatchedZ(analog.Scaled(edge)),
            _ => Invariant(analog.Scaled(edge), toStep: transform == Transform.StepInvariance),
        };

    private static PoleZeroSet Bilinear(PoleZeroSet analog) =>
        Mapped(analog, s => (1 + s) / (1 - s), infinityGoesTo: -1);

    private static PoleZeroSet MatchedZ(PoleZeroSet analog) => Mapped(analog, Complex.Exp, infinityGoesTo: 0);

    private static PoleZeroSet Mapped(PoleZeroSet analog, Func<Complex, Complex> map, Complex infinityGoesTo) =>
        new(
            [
                .. analog.Zeros.Select(map),
                .. Enumerable.Repeat(infinityGoesTo, analog.Poles.Length - analog.Zeros.Length),
            ],
            [.. analog.Poles.Select(map)],
            analog.Gain
        );

    private static PoleZeroSet Invariant(PoleZeroSet analog, bool toStep)
    {
        WideComplex scale = analog.Gain * Product(0, analog.Poles) / Product(0, analog.Zeros);
        (WideComplex[] numerator, double dcGain) = Sampled(analog, scale, toStep);
        return new PoleZeroSet(PolynomialRoots.Of(numerator), [.. analog.Poles.Select(Complex.Exp)], dcGain);
    }

    /// <summary>Samples each partial fraction's impulse or step response, and adds the fractions up again.</summary>
    /// <remarks>The sum cancels by about the edge to the power of the order, hence the wide numbers.</remarks>
    /// <param name="analog">The roots, in radians a sample. No two poles are equal.</param>
    /// <param name="scale">The factor on Π(s − zero) / Π(s − pole).</param>
    /// <param name="toStep">Whether to keep the step response.</param>
    /// <returns>The polynomial in 1/z that stands over Π(1 − exp(pole)/z).</returns>
    public static (WideComplex[] Numerator, double DcGain) Sampled(PoleZeroSet analog, WideComplex scale, bool toStep)
    {
        int excessPoles = analog.Poles.Length - analog.Zeros.Length;
        WideComplex direct = excessPoles == 0 ? scale : 0,
            dcGain = direct;
        WideComplex[] numerator = [direct],
            denominator = [1];
        foreach (Complex pole in analog.Poles)
        {
            SearchScope.Checkpoint();
            WideComplex residue =
                scale * Product(pole, analog.Zeros) / Product(pole, analog.Poles.Where(p => p != pole));
            WideComplex z = WideComplex.Exp(pole);
            (WideComplex now, WideComplex later) = toStep ? (0, residue * (z - 1) / pole) : (residue, (WideComplex)0);
            numerator = [.. Times(numerator, 1, -z).Zip(Times(denominator, now, later), (a, b) => a + b)];
            denominator = Times(denominator, 1, -z);
            dcGain += (now + later) / (1 - z);
        }

        // The residues of a filter that falls faster than 1/s add up to exactly nothing.
        numerator[0] = excessPoles > 1 ? 0 : numerator[0];
        return (numerator, dcGain.ToComplex().Real);
    }

    private static WideComplex Product(WideComplex s, IEnumerable<Complex> roots) =>
        roots.Aggregate((WideComplex)1, (product, root) => product * (s - root));

    /// <summary>A polynomial in 1/z times (now + later/z).</summary>
    private static WideComplex[] Times(WideComplex[] c, WideComplex now, WideComplex later) =>
        [.. c.Append(0).Zip(c.Prepend(0), (present, previous) => present * now + previous * later)];
}
