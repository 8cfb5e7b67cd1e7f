using NanoFilter.Design.Cascades;

namespace NanoFilter.Design.Iir;

/// <summary>Maximally flat: |H|² = 1 / (1 + ε²Ω²ⁿ).</summary>
internal sealed class Butterworth : AnalogFamily
{
    public static Method Method { get; } =
        new ClassicalMethod(
            DesignMethod.Butterworth,
            "An IIR with no ripple, and the highest order.",
            new Butterworth()
        )
        {
            Aliases = ["butter"],
        };

    public override (bool Pass, bool Stop) Ripples => (false, false);

    public override double EdgeRatio(int order, double epsilonRatio) => Math.Pow(epsilonRatio, 1.0 / order);

    public override (string Formula, double Order) ExactOrder(double r, double d) =>
        ("log(d) / log(r)", Math.Log(d) / Math.Log(r));

    public override PoleZeroSet Prototype(int order, double passEpsilon, double stopEpsilon)
    {
        double radius = Math.Pow(passEpsilon, -1.0 / order);
        return new PoleZeroSet([], OnEllipse(order, radius, radius), Gain: 1);
    }
}
