using NanoFilter.Design.Cascades;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Iir;

/// <summary>Equal ripple in the passband: |H|² = 1 / (1 + ε²Tₙ(Ω)²).</summary>
internal class Chebyshev1 : AnalogFamily
{
    public static Method Method { get; } =
        new ClassicalMethod(
            DesignMethod.Chebyshev1,
            "An IIR with ripple in the passband.",
            new Chebyshev1(),
            CommonKeys.PassLimits
        )
        {
            Aliases = ["cheby1"],
        };

    public override (bool Pass, bool Stop) Ripples => (true, false);

    public override double EdgeRatio(int order, double epsilonRatio) => Math.Cosh(Math.Acosh(epsilonRatio) / order);

    public override (string Formula, double Order) ExactOrder(double r, double d) =>
        ("acosh(d) / acosh(r)", Math.Acosh(d) / Math.Acosh(r));

    public override PoleZeroSet Prototype(int order, double passEpsilon, double stopEpsilon)
    {
        double spread = Math.Asinh(1 / passEpsilon) / order;
        return new PoleZeroSet(
            [],
            OnEllipse(order, Math.Sinh(spread), Math.Cosh(spread)),
            RippledDcGain(order, passEpsilon)
        );
    }
}
