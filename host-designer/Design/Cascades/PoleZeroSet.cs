using System.Numerics;

namespace NanoFilter.Design.Cascades;

/// <summary>
/// A filter as roots, analog or digital. Conjugates are listed; zeros that are missing lie at infinity.
/// </summary>
/// <param name="Zeros">The finite zeros.</param>
/// <param name="Poles">The poles.</param>
/// <param name="Gain">The response at <paramref name="GainOmega"/>, which is real there.</param>
/// <param name="GainOmega">Where the gain is known: 0 for a lowpass.</param>
internal sealed record PoleZeroSet(Complex[] Zeros, Complex[] Poles, double Gain, double GainOmega = 0)
{
    /// <summary>An analog filter with every frequency multiplied by a factor.</summary>
    public PoleZeroSet Scaled(double factor) =>
        this with
        {
            Zeros = [.. Zeros.Select(zero => zero * factor)],
            Poles = [.. Poles.Select(pole => pole * factor)],
        };

    public static Complex[] WithConjugates(IEnumerable<Complex> roots) =>
        [.. roots.SelectMany(root => root.Imaginary == 0 ? [root] : new[] { root, Complex.Conjugate(root) })];
}
