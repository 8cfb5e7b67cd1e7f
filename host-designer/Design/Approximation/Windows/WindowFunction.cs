using NanoFilter.Design.Numerics;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Approximation;

/// <summary>A symmetric window, end points included.</summary>
/// <param name="Kind">Which window.</param>
/// <param name="Shape">Kaiser's β, or the DPSS's time-bandwidth product.</param>
internal readonly record struct WindowFunction(WindowKind Kind, double Shape = 0)
{
    /// <summary>The values at the free taps.</summary>
    public double[] Half(LinearPhase phase)
    {
        if (phase.Length == 1 || Kind == WindowKind.Dpss)
        {
            return phase.Fold(Slepian.First(phase.Length, Shape));
        }

        double[] values = new double[phase.Terms];
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = At(2 * phase.Offset(k) / (phase.Length - 1));
        }

        return values;
    }

    public override string ToString() =>
        Kind switch
        {
            WindowKind.Kaiser => $"kaiser, beta = {Shape:G6}",
            WindowKind.Dpss => $"dpss, nw = {Shape:G6}",
            _ => Names.Of(Kind),
        };

    /// <summary>The value at a distance from the centre, where 1 is an end.</summary>
    private double At(double x) =>
        Kind switch
        {
            WindowKind.Bartlett => 1 - x,
            WindowKind.Hann => 0.5 + 0.5 * double.CosPi(x),
            WindowKind.Hamming => 0.54 + 0.46 * double.CosPi(x),
            WindowKind.Blackman => 0.42 + 0.5 * double.CosPi(x) + 0.08 * double.CosPi(2 * x),
            WindowKind.Kaiser => Kaiser.At(Shape, x),
            _ => 1,
        };
}
