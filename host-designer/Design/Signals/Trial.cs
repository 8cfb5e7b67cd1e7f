namespace NanoFilter.Design.Signals;

/// <summary>A signal on its way through a chain, where each stage is run on it and measured.</summary>
internal sealed class Trial
{
    // A band with less than this share of the power holds little but the window's leakage.
    private const double LeastShare = 1e-4;

    private readonly double _rateHz;
    private readonly int _segment;

    public Trial(double[][] stretches, double rateHz, int segment)
    {
        (Stretches, _rateHz, _segment) = (stretches, rateHz, segment);
        Spectrum = new Periodograms(stretches, rateHz, segment, padding: 1).Mean();
    }

    public double[][] Stretches { get; }

    public Spectrum Spectrum { get; }

    /// <summary>After a linear filter, on its integer coefficients.</summary>
    public Trial Through(Filter filter) =>
        Through(stretch =>
        {
            const int BlockSamples = 4096;
            var processor = new FloatProcessor(filter);
            processor.Prime(Quantiles.Of(stretch[..5], 0.5));
            double[] output = [.. stretch];
            for (int start = 0; start < output.Length; start += BlockSamples)
            {
                processor.Process(output.AsSpan(start, Math.Min(BlockSamples, output.Length - start)));
            }

            return output;
        });

    public Trial Through(Func<double[], double[]> stage) => new([.. Stretches.Select(stage)], _rateHz, _segment);

    /// <summary>The power that was there before, and is gone.</summary>
    public double PowerLostSince(Trial before) =>
        Spectrum
            .ThirdOctaves(0, leastBins: 4)
            .Sum(band =>
                Math.Max(0, before.Spectrum.Power(band.FromHz, band.ToHz) - Spectrum.Power(band.FromHz, band.ToHz))
            );

    /// <summary>The largest change to any third of an octave, leaving out what the stage is aimed at.</summary>
    /// <returns>The size of the change, and the middle of its band.</returns>
    public (double Db, double Hz) WorstChangeSince(Trial before, IEnumerable<(double FromHz, double ToHz)> targets)
    {
        (Spectrum was, Spectrum now) = (Outside(before.Spectrum), Outside(Spectrum));
        double least = LeastShare * was.Power() + 1e-8 * before.Spectrum.Power();
        return (
            from band in Spectrum.ThirdOctaves(0, leastBins: 4)
            let power = was.Power(band.FromHz, band.ToHz)
            where power > least
            let db = Decibels.FromGain(Math.Sqrt(now.Power(band.FromHz, band.ToHz) / power))
            select (Math.Abs(db), (band.FromHz + band.ToHz) / 2)
        )
            .DefaultIfEmpty()
            .Max();

        Spectrum Outside(Spectrum spectrum)
        {
            double[] amplitudes = [.. spectrum.Amplitudes];
            foreach ((double fromHz, double toHz) in targets)
            {
                amplitudes.AsSpan(spectrum.Between(fromHz, toHz)).Clear();
            }

            return spectrum with { Amplitudes = amplitudes };
        }
    }
}
