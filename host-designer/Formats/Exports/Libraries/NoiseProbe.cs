using NanoFilter.Design;
using NanoFilter.Design.Analysis;

namespace NanoFilter.Formats.Exports.Libraries;

/// <summary>Measures what a library's arithmetic adds to a signal, by running its model against double precision.</summary>
internal static class NoiseProbe
{
    private const int ShortestPart = 2048, LongestPart = 1 << 20;
    private const double SettlingTimeConstants = 16;

    /// <summary>The RMS error in steps of Q15, offset included, for the worst of noise, a steady level and silence.</summary>
    /// <remarks>Truncation shows under the steady level, and an output that sticks or rings shows in the silence.</remarks>
    public static double NoiseLsb(LibraryKernel kernel, Stage reference, SampleFormat format)
    {
        int part = kernel.Stage is IirStage iir ? SettlingSamples(iir) : ShortestPart + ((FirStage)kernel.Stage).Length;
        double[] shape = [.. Noise(part), .. Noise(part).Select(x => 0.9 + x / 10), .. new double[part]];

        // Half of the range is left free at every section, so that nothing saturates.
        double level = 0.5 / Signals(reference, shape).Prepend(shape).Max(signal => signal.Max(Math.Abs));
        double[] input = [.. shape.Select(x => format.Round(x * level * format.FullScale))];
        double worst = kernel.Run(input).Zip(Signals(reference, input).Last(), (got, exact) => got - exact)
            .Chunk(part).Max(errors => Math.Sqrt(errors.Average(error => error * error)));
        return double.IsFinite(worst) ? worst / format.Lsb : double.PositiveInfinity;
    }

    /// <summary>The highest output that any section can reach for an input between −1 and 1.</summary>
    public static double LargestGain(IirStage iir) =>
        Signals(iir, [1, .. new double[SettlingSamples(iir)]]).Max(impulse => impulse.Sum(Math.Abs));

    /// <summary>Uniform between −1 and 1, and the same on every run and runtime.</summary>
    public static IEnumerable<double> Noise(int count)
    {
        ulong state = 1;
        for (int n = 0; n < count; n++)
        {
            state = state * 6364136223846793005 + 1442695040888963407;
            yield return Math.ScaleB((long)state, -63);
        }
    }

    private static int SettlingSamples(IirStage iir)
    {
        double radius = new IirResponse(iir.Values()).Poles.Select(pole => pole.Magnitude).Append(0).Max();
        return (int)Math.Clamp(SettlingTimeConstants / (1 - radius), ShortestPart, LongestPart);
    }

    /// <summary>The output of each section in turn, or of the FIR, in double precision.</summary>
    private static IEnumerable<double[]> Signals(Stage stage, double[] input)
    {
        if (stage is FirStage fir)
        {
            double[] taps = fir.Values();
            yield return [.. input.Select((_, n) => taps.Take(n + 1).Select((tap, i) => tap * input[n - i]).Sum())];
            yield break;
        }

        foreach (Biquad s in ((IirStage)stage).Values())
        {
            double x1 = 0, x2 = 0, y1 = 0, y2 = 0;
            yield return input = Array.ConvertAll(input, x =>
            {
                (x2, x1, y2, y1) = (x1, x, y1, s.B0 * x + s.B1 * x1 + s.B2 * x2 - s.A1 * y1 - s.A2 * y2);
                return y1;
            });
        }
    }
}
