using NanoFilter.Design.Approximation;
using NanoFilter.Design.Quantization;

namespace NanoFilter.Design.Multirate;

/// <summary>An attempt at one stage of a decimator.</summary>
/// <param name="Phase">The length.</param>
/// <param name="Half">The free taps in force: the integers' values, if there are any.</param>
internal sealed record PartTaps(LinearPhase Phase, double[] Half) : ISizeAttempt
{
    public double ErrorRatio { get; init; }

    public FoundTaps? Integers { get; init; }

    /// <summary>The floating-point taps that the integers were sought from.</summary>
    public double[] Ideal { get; init; } = Half;

    public bool Met => ErrorRatio <= 1;

    public double DcGain => Phase.Unfold(Half).Sum();

    public double[] Amplitude(double[] omegas) =>
        [.. Phase.Polynomial(Half, omegas).Select((value, i) => value * Phase.Factor(omegas[i]))];

    public PartTaps Scaled(double factor) => new(Phase, Array.ConvertAll(Half, tap => tap * factor));

    public PartTaps WithoutIntegers() => new(Phase, Ideal);
}
