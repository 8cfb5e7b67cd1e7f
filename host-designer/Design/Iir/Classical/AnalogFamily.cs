using System.Numerics;
using NanoFilter.Design.Cascades;

namespace NanoFilter.Design.Iir;

/// <summary>A family of analog lowpass filters. Losses are given as ε, where the gain is 1 / √(1 + ε²).</summary>
internal abstract class AnalogFamily
{
    /// <summary>Whether a cutoff means the stop edge rather than the pass edge.</summary>
    public virtual bool CutoffIsStopEdge => false;

    /// <summary>The bands whose tolerance shapes the filter. Another's only sets its scale of frequency.</summary>
    public abstract (bool Pass, bool Stop) Ripples { get; }

    /// <summary>
    /// The stop edge over the pass edge, for a ratio of ε in the stopband to ε in the passband above 1.
    /// </summary>
    public abstract double EdgeRatio(int order, double epsilonRatio);

    /// <summary>
    /// The order, not a whole one, that just spans an edge ratio r at a ratio d of ε; and its formula.
    /// </summary>
    public abstract (string Formula, double Order) ExactOrder(double r, double d);

    /// <summary>The filter whose passband ends at 1 rad/s and whose highest gain is 1.</summary>
    public abstract PoleZeroSet Prototype(int order, double passEpsilon, double stopEpsilon);

    public static double Epsilon(double lossDb) =>
        Math.Sqrt(2 * Math.Sinh(lossDb * Math.Log(10) / 20) * Decibels.ToGain(lossDb));

    /// <summary>An even order starts at the bottom of its passband ripple.</summary>
    protected static double RippledDcGain(int order, double passEpsilon) =>
        order % 2 == 1 ? 1 : 1 / Math.Sqrt(1 + passEpsilon * passEpsilon);

    /// <summary>Points evenly spaced in angle on the left half of an ellipse.</summary>
    protected static Complex[] OnEllipse(int order, double realRadius, double imaginaryRadius) =>
        PoleZeroSet.WithConjugates(
            Enumerable
                .Range(0, (order + 1) / 2)
                .Select(k => (2 * k + 1) / (2.0 * order))
                .Select(turn => new Complex(-realRadius * double.SinPi(turn), imaginaryRadius * double.CosPi(turn)))
        );
}
