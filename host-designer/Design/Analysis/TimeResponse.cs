namespace NanoFilter.Design.Analysis;

/// <summary>Impulse responses in floating point, followed until they have died away.</summary>
internal static class TimeResponse
{
    private const double TimeConstants = 24;
    private const int MostSamples = 1 << 22;
    private const double MostMultiplies = 2e9;

    /// <summary>
    /// An impulse and enough zeros for the stages to ring out, or null if they ring too long to follow.
    /// </summary>
    public static double[]? Impulse(IReadOnlyCollection<Stage> stages)
    {
        Biquad[] sections = [.. stages.OfType<IirStage>().SelectMany(iir => iir.Values())];
        double radius = new IirResponse(sections).Poles.Select(pole => pole.Magnitude).Append(0).Max();
        int taps = stages.OfType<FirStage>().Sum(fir => fir.Length);

        // Poles that lie together ring longer than one does.
        double length =
            1 + taps + 2 * sections.Length + (radius > 0 ? (TimeConstants + 2 * sections.Length) / (1 - radius) : 0);
        return length > MostSamples || length * (taps + 20.0 * sections.Length) > MostMultiplies
            ? null
            : [1, .. new double[(int)length]];
    }

    /// <summary>
    /// The signal after a stage, as long as the input. Each section's output is shown to the observer.
    /// </summary>
    public static double[] Through(Stage stage, double[] input, Action<double[]>? observeSection = null)
    {
        if (stage is FirStage fir)
        {
            return Convolve(input, fir.Values())[..input.Length];
        }

        double[] signal = [.. input];
        foreach (Biquad s in ((IirStage)stage).Values())
        {
            double x1 = 0,
                x2 = 0,
                y1 = 0,
                y2 = 0;
            foreach (ref double x in signal.AsSpan())
            {
                double y = s.B0 * x + s.B1 * x1 + s.B2 * x2 - s.A1 * y1 - s.A2 * y2;

                // Subnormal numbers are a hundred times slower, and say nothing.
                y = Math.Abs(y) < 1e-200 ? 0 : y;
                (x2, x1, y2, y1, x) = (x1, x, y1, y, y);
            }

            observeSection?.Invoke(signal);
        }

        return signal;
    }

    public static double[] Convolve(double[] signal, double[] taps)
    {
        double[] result = new double[signal.Length + taps.Length - 1];
        for (int n = 0; n < signal.Length; n++)
        {
            for (int k = 0; k < taps.Length && signal[n] != 0; k++)
            {
                result[n + k] += signal[n] * taps[k];
            }
        }

        return result;
    }
}
