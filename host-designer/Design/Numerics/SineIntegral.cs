using System.Numerics;

namespace NanoFilter.Design.Numerics;

/// <summary>Si(x), the integral of sin(t) / t from 0 to x.</summary>
internal static class SineIntegral
{
    private const double SeriesUpTo = 4;
    private const int SeriesTerms = 20;
    private const int FractionTerms = 60;

    public static double At(double x)
    {
        if (Math.Abs(x) <= SeriesUpTo)
        {
            double sum = 0,
                term = x;
            for (int k = 1; k < 2 * SeriesTerms; k += 2)
            {
                sum += term / k;
                term *= -x * x / ((k + 1) * (k + 2));
            }

            return sum;
        }

        // Si(x) = π/2 + Im E1(jx), and E1 has a continued fraction.
        Complex z = new(0, Math.Abs(x)),
            tail = 0;
        for (int k = FractionTerms; k >= 1; k--)
        {
            tail = k * k / (z + 2 * k + 1 - tail);
        }

        return Math.Sign(x) * (Math.PI / 2 + (Complex.Exp(-z) / (z + 1 - tail)).Imaginary);
    }
}
