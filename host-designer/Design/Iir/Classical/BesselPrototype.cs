using System.Numerics;
using NanoFilter.Design.Cascades;
using NanoFilter.Design.Numerics;

namespace NanoFilter.Design.Iir;

/// <summary>The analog lowpass θₙ(0) / θₙ(s), where θₙ is the reverse Bessel polynomial. Its delay is 1 s.</summary>
/// <remarks>Losses are given as ε, where the gain is 1 / √(1 + ε²).</remarks>
internal sealed class BesselPrototype(int order)
{
    /// <summary>The loss at a frequency in rad/s.</summary>
    public double EpsilonAt(double frequency)
    {
        // |θₙ(jΩ)|² is a polynomial in Ω² with positive terms, so nothing cancels.
        double term = 1,
            sum = 0;
        for (int k = 0; k < order; k++)
        {
            term *= frequency * frequency * 2 * (order - k) / ((2.0 * order - k) * (2 * (order - k) - 1) * (k + 1));
            sum += term;
        }

        return Math.Sqrt(sum);
    }

    /// <summary>The frequency in rad/s that has a loss.</summary>
    public double FrequencyAt(double epsilon) => Crossing(frequency => EpsilonAt(frequency) > epsilon);

    /// <summary>The frequency past which a condition holds, by bisection.</summary>
    public static double Crossing(Func<double, bool> isPast)
    {
        double low = 1e-20,
            high = 1e20;
        for (int step = 0; step < 60; step++)
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = isPast(middle) ? (low, middle) : (middle, high);
        }

        return low;
    }

    /// <summary>The poles, to a double's last digits: θₙ is held wide, since its roots are ill conditioned.</summary>
    public PoleZeroSet Roots()
    {
        List<WideComplex> terms = [1];
        for (int k = 0; k < order; k++)
        {
            terms.Add(terms[k] * ((order + k + 1) * (order - k)) / (2 * (k + 1)));
        }

        Complex[] falling = [.. PolynomialRoots.Of([.. terms]).OrderByDescending(root => root.Imaginary)];
        Complex[] real = order % 2 == 1 ? [falling[order / 2].Real] : [];
        return new PoleZeroSet([], PoleZeroSet.WithConjugates([.. falling[..(order / 2)], .. real]), Gain: 1);
    }
}
