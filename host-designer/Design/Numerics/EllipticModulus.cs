using System.Numerics;

namespace NanoFilter.Design.Numerics;

/// <summary>A modulus k of Jacobi's functions, with k′ = √(1 − k²) kept apart so that neither loses digits.</summary>
/// <remarks>Arguments are in quarter periods K. Landen's transformation takes k to 0, where sn is a sine.</remarks>
internal readonly record struct EllipticModulus(double Value, double Complement)
{
    private const int Steps = 20;

    /// <summary>K′ / K.</summary>
    public double PeriodRatio => ArithmeticGeometricMean(Complement) / ArithmeticGeometricMean(Value);

    public static EllipticModulus Of(double k) => new(k, Math.Sqrt((1 - k) * (1 + k)));

    /// <summary>The modulus with this K′ / K, from theta series in whichever nome is smaller.</summary>
    public static EllipticModulus WithPeriodRatio(double ratio)
    {
        double exponent = -Math.PI * Math.Max(ratio, 1 / ratio),
            theta2 = 0,
            theta3 = 0,
            theta4 = 0;
        for (int n = -6; n <= 6; n++)
        {
            theta2 += Math.Exp(exponent * (n + 0.5) * (n + 0.5));
            theta3 += Math.Exp(exponent * n * n);
            theta4 += Math.Exp(exponent * n * n) * (n % 2 == 0 ? 1 : -1);
        }

        double small = Math.Pow(theta2 / theta3, 2),
            large = Math.Pow(theta4 / theta3, 2);
        return ratio >= 1 ? new EllipticModulus(small, large) : new EllipticModulus(large, small);
    }

    /// <summary>sn(u·K).</summary>
    public Complex Sn(Complex u) =>
        Descent().Skip(1).Reverse().Aggregate(Complex.Sin(u * Math.PI / 2), (w, k) => (1 + k) * w / (1 + k * w * w));

    /// <summary>The v for which sn(j·v·K) = j·y.</summary>
    public double InverseSnOfImaginary(double y)
    {
        foreach ((double k, double next) in Descent().Zip(Descent().Skip(1)))
        {
            y = 2 * y / ((1 + next) * (1 + double.Hypot(1, k * y)));
        }

        return Math.Asinh(y) * 2 / Math.PI;
    }

    private IEnumerable<double> Descent()
    {
        (double k, double complement) = (Value, Complement);
        for (int step = 0; step < Steps; step++)
        {
            yield return k;
            (k, complement) = (Math.Pow(k / (1 + complement), 2), 2 * Math.Sqrt(complement) / (1 + complement));
        }
    }

    private static double ArithmeticGeometricMean(double low)
    {
        double high = 1;
        for (int step = 0; step < Steps; step++)
        {
            (high, low) = ((high + low) / 2, Math.Sqrt(high * low));
        }

        return high;
    }
}
