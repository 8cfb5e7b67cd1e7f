namespace NanoFilter.Design.Analysis;

/// <summary>The sections of Bristow-Johnson's Audio EQ Cookbook, about a frequency in radians a sample.</summary>
/// <remarks>Each is a quadratic over a quadratic in s, under the bilinear transform that puts s = j there.</remarks>
internal static class Cookbook
{
    /// <summary>The Q of the steepest shelf, lowpass or highpass that has no bump.</summary>
    public static readonly double FlatQ = Math.Sqrt(0.5);

    public static Biquad Peak(double omega, double q, double gainDb)
    {
        double a = Decibels.ToGain(gainDb / 2);
        return Bilinear(omega, [1, a / q, 1], [1, 1 / (a * q), 1]);
    }

    public static Biquad LowShelf(double omega, double q, double gainDb)
    {
        double a = Decibels.ToGain(gainDb / 2);
        return Bilinear(omega, [1, Math.Sqrt(a) / q, a], [a, Math.Sqrt(a) / q, 1]).Times(a);
    }

    public static Biquad HighShelf(double omega, double q, double gainDb) =>
        LowShelf(omega, q, -gainDb).Times(Decibels.ToGain(gainDb));

    /// <summary>The pole pair of this Q under a numerator in falling powers of s: [0, 0, 1] is a lowpass.</summary>
    public static Biquad Resonance(double omega, double q, double[] numerator) =>
        Bilinear(omega, numerator, [1, 1 / q, 1]);

    /// <summary>The Q of a peak whose half-gain points are this many octaves apart.</summary>
    public static double QOfBandwidth(double omega, double octaves) =>
        0.5 / Math.Sinh(Math.Log(2) / 2 * octaves * omega / Math.Sin(omega));

    /// <summary>The Q of a shelf with the slope S, where 1 is the steepest with no bump.</summary>
    public static double QOfSlope(double slope, double gainDb) =>
        1 / Math.Sqrt(Spread(gainDb) * (1 / slope - 1) + 2);

    public static double SlopeOfQ(double q, double gainDb) => 1 / ((1 / (q * q) - 2) / Spread(gainDb) + 1);

    private static double Spread(double gainDb) => Decibels.ToGain(gainDb / 2) + Decibels.ToGain(-gainDb / 2);

    private static Biquad Bilinear(double omega, double[] numerator, double[] denominator)
    {
        double t = Math.Tan(omega / 2);
        double[] InZ(double[] c) =>
            [c[0] + c[1] * t + c[2] * t * t, 2 * (c[2] * t * t - c[0]), c[0] - c[1] * t + c[2] * t * t];
        (double[] b, double[] a) = (InZ(numerator), InZ(denominator));
        return new Biquad(b[0] / a[0], b[1] / a[0], b[2] / a[0], a[1] / a[0], a[2] / a[0]);
    }
}
