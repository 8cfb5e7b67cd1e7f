using MathNet.Numerics;
using NanoFilter.Design.Numerics;

namespace NanoFilter.Design;

/// <summary>The lowpass that keeps aliases and images out of a signal that is brought to another rate.</summary>
internal static class ResamplingLowpass
{
    // Flat to 0.4 of the lower rate and this far down from 0.5, which takes so many of its periods on either side.
    private const double AttenuationDb = 80,
        Cutoff = 0.45;
    private const int HalfPeriods = 26,
        Frequencies = 512;

    /// <summary>An odd number of taps, with a gain of 1 at 0 Hz.</summary>
    /// <param name="tapsPerPeriod">How many there are in a period of the lower of the two rates.</param>
    /// <param name="rowPeriods">
    /// How many such periods lie between the rows that straight lines joined, whose loss of treble it makes up for.
    /// </param>
    public static double[] Taps(double tapsPerPeriod, double rowPeriods)
    {
        int half = (int)Math.Ceiling(HalfPeriods * tapsPerPeriod);
        double beta = Kaiser.Beta(AttenuationDb);
        (double Cycles, double Gain)[] passband =
        [
            .. from k in Enumerable.Range(0, Frequencies)
            let cycles = Cutoff * (k + 0.5) / Frequencies
            select (cycles, Math.Pow(Trig.Sinc(cycles * rowPeriods), -2)),
        ];
        double[] right =
        [
            .. from n in Enumerable.Range(0, half + 1)
            let window = Kaiser.At(beta, (double)n / half)
            select window * passband.Sum(f => f.Gain * Math.Cos(2 * Math.PI * f.Cycles * n / tapsPerPeriod)),
        ];
        double sum = 2 * right.Sum() - right[0];
        return [.. right.Skip(1).Reverse().Concat(right).Select(tap => tap / sum)];
    }
}
