namespace NanoFilter.Design.Signals;

/// <summary>Amplitudes from 0 Hz to half the rate, through a Hann window, scaled so that a sine reads true.</summary>
/// <param name="Amplitudes">In steps of <paramref name="StepHz"/>.</param>
/// <param name="StepHz">The distance between two points.</param>
/// <param name="BinHz">The window's resolution. A tone spreads over two of these on either side.</param>
internal sealed record Spectrum(double[] Amplitudes, double StepHz, double BinHz)
{
    /// <summary>A Hann window passes the noise of so many of its own bins.</summary>
    private const double NoiseBins = 1.5;

    public double TopHz => (Amplitudes.Length - 1) * StepHz;

    public double[] Hz => [.. Amplitudes.Select((_, k) => k * StepHz)];

    /// <summary>Welch's average over half-overlapping windows; see the notes to SciPy's <c>signal.welch</c>.</summary>
    public static Spectrum Welch(double[] samples, double rateHz, int segment)
    {
        Spectrum mean = new Periodograms([samples], rateHz, segment, padding: 1, dropsMean: false).Mean();

        // 0 Hz and half the rate have no mirror image to add.
        mean.Amplitudes[0] /= 2;
        mean.Amplitudes[^1] /= 2;
        return mean;
    }

    /// <summary>The RMS in each √Hz, of noise that reads this amplitude.</summary>
    public double DensityOf(double amplitude) => amplitude / Math.Sqrt(2 * NoiseBins * BinHz);

    /// <summary>The mean square of all that lies between two frequencies.</summary>
    public double Power(double fromHz = 0, double toHz = double.MaxValue)
    {
        ReadOnlySpan<double> part = Amplitudes.AsSpan(Between(fromHz, toHz));
        return Numerics.Vectors.Dot(part, part) * Math.Pow(DensityOf(1), 2) * StepHz;
    }

    /// <summary>The root mean square of the amplitudes between two frequencies; 0 if there is none.</summary>
    public double Level(double fromHz, double toHz)
    {
        ReadOnlySpan<double> part = Amplitudes.AsSpan(Between(fromHz, toHz));
        return Math.Sqrt(Numerics.Vectors.Dot(part, part) / Math.Max(1, part.Length));
    }

    /// <summary>The middle amplitude between two frequencies, which tones do not move; 0 if there is none.</summary>
    public double Median(double fromHz = 0, double toHz = double.MaxValue) =>
        Quantiles.Of(Amplitudes[Between(fromHz, toHz)], 0.5);

    /// <summary>The power that stands over a flat floor of noise.</summary>
    public double PowerOverFloor() => Power() - Math.Pow(DensityOf(Median()), 2) * TopHz;

    public Spectrum Without(IEnumerable<Tone> tones) => Without(tones.Select(tone => tone.SpanIn(this)));

    /// <summary>The same, with each range cut down to the level beside it.</summary>
    public Spectrum Without(IEnumerable<(double FromHz, double ToHz)> ranges)
    {
        double[] amplitudes = [.. Amplitudes];
        foreach ((double fromHz, double toHz) in ranges)
        {
            double beside = Math.Max(Median(fromHz - 8 * BinHz, fromHz), Median(toHz, toHz + 8 * BinHz));
            foreach (ref double amplitude in amplitudes.AsSpan(Between(fromHz, toHz)))
            {
                amplitude = Math.Min(amplitude, beside);
            }
        }

        return this with { Amplitudes = amplitudes };
    }

    /// <summary>Third-octave bands upward from a frequency, none narrower than the given number of bins.</summary>
    public IEnumerable<(double FromHz, double ToHz)> ThirdOctaves(double fromHz, int leastBins)
    {
        while (fromHz < TopHz)
        {
            double toHz = Math.Max(fromHz * Math.Cbrt(2), fromHz + leastBins * BinHz);
            toHz = TopHz - toHz < (toHz - fromHz) / 2 ? TopHz + StepHz / 2 : toHz;
            yield return (fromHz, toHz);
            fromHz = toHz;
        }
    }

    public Range Between(double fromHz, double toHz)
    {
        int Index(double hz) => (int)Math.Clamp(Math.Ceiling(hz / StepHz), 0, Amplitudes.Length);
        return Index(fromHz)..Math.Max(Index(fromHz), Index(toHz));
    }
}
