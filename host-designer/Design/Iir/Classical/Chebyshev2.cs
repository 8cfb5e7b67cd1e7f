using System.Numerics;
using NanoFilter.Design.Cascades;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Iir;

/// <summary>Equal ripple in the stopband: the complement of a Chebyshev I, with its frequency axis inverted.</summary>
internal sealed class Chebyshev2 : Chebyshev1
{
    public static new Method Method { get; } =
        new ClassicalMethod(
            DesignMethod.Chebyshev2,
            "An IIR with ripple in the stopband.",
            new Chebyshev2(),
            CommonKeys.StopLimits
        )
        {
            Aliases = ["cheby2"],
        };

    public override (bool Pass, bool Stop) Ripples => (false, true);

    public override bool CutoffIsStopEdge => true;

    public override PoleZeroSet Prototype(int order, double passEpsilon, double stopEpsilon)
    {
        double stopEdge = EdgeRatio(order, stopEpsilon / passEpsilon);
        Complex[] Inverted(IEnumerable<Complex> roots) => [.. roots.Select(root => stopEdge / root)];
        return new PoleZeroSet(
            Inverted(OnEllipse(order, 0, 1).Where(root => root.Imaginary != 0)),
            Inverted(base.Prototype(order, 1 / stopEpsilon, stopEpsilon).Poles),
            Gain: 1
        );
    }
}
