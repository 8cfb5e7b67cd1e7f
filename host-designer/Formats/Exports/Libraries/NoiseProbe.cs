using NanoFilter.Design;
using NanoFilter.Design.Analysis;

namespace NanoFilter.Formats.Exports.Libraries;

/// <summary>Measures what a library's arithmetic adds, by running its model against double precision.</summary>
internal static class NoiseProbe
{
    private const int ShortestPart = 2048,
        FewestOutputs = 512,
        LongestPart = 1 << 20;
    private const double SettlingTimeConstants = 16;

    /// <summary>
    /// The RMS error of a chain in steps of its samples, offset included: the worst under three signals.
    /// </summary>
    /// <remarks>
    /// They are noise, a level and silence. Truncation shows under the level, and an output that sticks or rings in the
    /// silence.
    /// </remarks>
    public static double NoiseLsb(SampleFormat format, params (LibraryKernel Kernel, Stage Reference)[] chain)
    {
        Stage[] stages = [.. chain.Select(stage => stage.Kernel.Stage)],
            references = [.. chain.Select(stage => stage.Reference)];
        int decimation = stages.Aggregate(1, (product, stage) => product * stage.Factor);
        double ringing = LibraryMath
            .Spaced(stages)
            .GroupBy(part => part.Spacing, part => part.Stage.Match(fir => [], iir => iir.Values(), other => []))
            .Sum(run => run.Key * Settling.OfPoles([.. run.SelectMany(sections => sections)], SettlingTimeConstants));
        int steady = (int)Math.Clamp(Math.Max(ringing, (double)FewestOutputs * decimation), ShortestPart, LongestPart),
            part = LibraryMath.RoundUp(LibraryMath.TapSpan(stages) + steady, decimation);
        double[] shape = [.. Noise(part), .. Noise(part).Select(x => 0.9 + x / 10), .. new double[part]];

        // Half of the range is left free at every section, so that nothing saturates.
        double level = 0.5 / Math.Max(1, Largest(references, shape, signal => signal.Max(Math.Abs)));
        double[] input = [.. shape.Select(x => format.Round(x * level * format.FullScale))];
        double worst = chain
            .Aggregate(input, (signal, stage) => stage.Kernel.Run(signal))
            .Zip(references.Aggregate(input, (signal, stage) => Exact(stage, signal)), (got, exact) => got - exact)
            .Chunk(part / decimation)
            .Max(errors => Math.Sqrt(errors.Average(error => error * error)));
        return double.IsFinite(worst) ? worst / format.Lsb(stages[0].SampleBits) : double.PositiveInfinity;
    }

    /// <summary>The highest output that any section can reach for an input between −1 and 1.</summary>
    /// <returns>Null if the stage rings too long to tell.</returns>
    public static double? LargestGain(IirStage iir) =>
        new LinearRun([iir]).Impulse() is { } impulse
            ? Largest([iir], impulse, signal => signal.Sum(Math.Abs))
            : null;

    /// <summary>Uniform between −1 and 1, and the same on every run and runtime.</summary>
    /// <remarks>A linear congruential generator with the constants of Knuth's MMIX.</remarks>
    public static IEnumerable<double> Noise(int count)
    {
        ulong state = 1;
        for (int n = 0; n < count; n++)
        {
            state = state * 6364136223846793005 + 1442695040888963407;
            yield return Math.ScaleB((long)state, -63);
        }
    }

    /// <summary>A stage in double precision. The observer sees each section's output.</summary>
    private static double[] Exact(Stage stage, double[] input, Action<double[]>? observeSection = null) =>
        stage.Match(
            fir => LibraryMath.Fir(fir.Values(), input, fir.Decimation),
            iir => LinearStage.Of(iir).Run(input, observeSection),
            other => other is RectifyStage ? Array.ConvertAll(input, Math.Abs) : Unexpected(other)
        );

    private static double[] Unexpected(Stage stage) =>
        throw new InvalidOperationException($"No library has a {stage.Kind} stage, so there is nothing to measure.");

    /// <summary>The largest measure of any stage's output, or any section's.</summary>
    private static double Largest(IEnumerable<Stage> chain, double[] signal, Func<double[], double> measure)
    {
        double largest = 0;
        foreach (Stage stage in chain)
        {
            signal = Exact(stage, signal, Observe);
            Observe(signal);
        }

        return largest;

        void Observe(double[] output) => largest = Math.Max(largest, measure(output));
    }
}
