using System.Numerics;
using NanoFilter.Design.Cascades;
using NanoFilter.Design.Numerics;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Iir;

/// <summary>Equal ripple in both bands, which gives the lowest order for any spec.</summary>
/// <remarks>Poles and zeros from Jacobi's functions, as in SciPy's <c>signal.ellipap</c>.</remarks>
internal sealed class Elliptic : AnalogFamily
{
    public static Method Method { get; } =
        new ClassicalMethod(
            DesignMethod.Elliptic,
            "An IIR with ripple in both bands, and the lowest order.",
            new Elliptic(),
            CommonKeys.PassLimits,
            CommonKeys.StopLimits
        )
        {
            Aliases = ["ellip"],
            ComesClosest = true,
        };

    public override (bool Pass, bool Stop) Ripples => (true, true);

    public override double EdgeRatio(int order, double epsilonRatio) => 1 / Selectivity(order, epsilonRatio).Value;

    public override (string Formula, double Order) ExactOrder(double r, double d) =>
        (
            "K(1/r) K'(1/d) / (K'(1/r) K(1/d))",
            EllipticModulus.Of(1 / d).PeriodRatio / EllipticModulus.Of(1 / r).PeriodRatio
        );

    public override PoleZeroSet Prototype(int order, double passEpsilon, double stopEpsilon)
    {
        EllipticModulus k = Selectivity(order, stopEpsilon / passEpsilon);
        double offset = EllipticModulus.Of(passEpsilon / stopEpsilon).InverseSnOfImaginary(1 / passEpsilon) / order;
        double[] places = [.. Enumerable.Range(0, order / 2).Select(i => (double)(order - 1 - 2 * i) / order)];
        Complex Pole(double place) => Complex.ImaginaryOne * k.Sn(new Complex(place, offset));
        return new PoleZeroSet(
            PoleZeroSet.WithConjugates(places.Select(place => new Complex(0, 1 / (k.Value * k.Sn(place).Real)))),
            PoleZeroSet.WithConjugates([.. places.Select(Pole), .. order % 2 == 1 ? [Pole(0).Real] : (Complex[])[]]),
            RippledDcGain(order, passEpsilon)
        );
    }

    // The degree equation: K′/K of the edge ratio is that of the ε ratio, divided by the order.
    private static EllipticModulus Selectivity(int order, double epsilonRatio) =>
        EllipticModulus.WithPeriodRatio(EllipticModulus.Of(1 / epsilonRatio).PeriodRatio / order);
}
