namespace NanoFilter.Design.Signals;

/// <summary>A signal on its way through a chain, where each stage is run on it and measured.</summary>
internal sealed class Trial
{
    // A band with less than this share of the power holds little but the window's leakage.
    private const double MinShare = 1e-4;

    private readonly double[][] _recorded;
    private readonly double _rateHz;
    private readonly Action<double[]>[] _stages;

    // Every trial of one signal works here, so that a chain takes no more memory than one stage.
    private readonly double[] _scratch;

    /// <param name="stretches">Unbroken parts of the signal, all of one length.</param>
    /// <param name="rateHz">Their rate.</param>
    public Trial(double[][] stretches, double rateHz)
        : this(stretches, rateHz, [], new double[stretches[0].Length]) { }

    private Trial(double[][] recorded, double rateHz, Action<double[]>[] stages, double[] scratch)
    {
        (_recorded, _rateHz, _stages, _scratch) = (recorded, rateHz, stages, scratch);

        // A window fades the signal's two ends, so longer ones would miss what happens there.
        int count = recorded.Length * scratch.Length,
            segment = Math.Clamp(count / 8, Math.Min(count / 3, 256), SignalContent.LongestSegment / 2);
        Spectrum = new Periodograms(Outputs, rateHz, segment, padding: 1).Mean();
    }

    /// <summary>Each stretch after the stages, in an array that is used again.</summary>
    public IEnumerable<double[]> Outputs =>
        _recorded.Select(stretch =>
        {
            stretch.CopyTo(_scratch, 0);
            Array.ForEach(_stages, stage => stage(_scratch));
            return _scratch;
        });

    public Spectrum Spectrum { get; }

    /// <summary>After a linear filter, on its integer coefficients.</summary>
    public Trial Through(Filter filter) =>
        Through(samples =>
        {
            var processor = new FloatProcessor(filter);
            processor.Prime(Quantiles.Of(samples[..5], 0.5));
            processor.Process(samples);
        });

    /// <summary>After a stage that changes a stretch in place.</summary>
    public Trial Through(Action<double[]> stage) => new(_recorded, _rateHz, [.. _stages, stage], _scratch);

    /// <summary>The power that was there before, and is gone. A passband's ripple does not count.</summary>
    public double PowerLostSince(Spectrum before, IEnumerable<(double FromHz, double ToHz)> targets)
    {
        double Inside(Spectrum spectrum) => spectrum.Power() - Outside(spectrum, targets).Power();
        return Math.Max(0, Inside(before) - Inside(Spectrum));
    }

    /// <summary>The largest loss in the third of an octave around a notch that takes more signal than tone.</summary>
    /// <returns>The size of the loss, and the tone's frequency.</returns>
    public (double Db, double Hz) WorstLossAround(IReadOnlyList<Tone> tones, Spectrum before) =>
        (
            from tone in tones
            let reachHz = Math.Max(0.115 * tone.Hz, 3 * before.BinHz)
            let own = tones.Where(other => Math.Abs(other.Hz - tone.Hz) < reachHz).Sum(other => other.MeanPower)
            let was = before.Power(tone.Hz - reachHz, tone.Hz + reachHz) - own
            let now = Spectrum.Power(tone.Hz - reachHz, tone.Hz + reachHz)
            where was - now > own
            select (Decibels.FromGain(Math.Sqrt(was / now)), tone.Hz)
        )
            .DefaultIfEmpty()
            .Max();

    /// <summary>The largest change to any third of an octave, leaving out what the stages are aimed at.</summary>
    /// <returns>The size of the change, and the middle of its band.</returns>
    public (double Db, double Hz) WorstChangeSince(Spectrum before, IEnumerable<(double FromHz, double ToHz)> targets)
    {
        (Spectrum was, Spectrum now) = (Outside(before, targets), Outside(Spectrum, targets));
        double least = MinShare * was.Power() + 1e-8 * before.Power();
        return (
            from band in Spectrum.ThirdOctaves(0, leastBins: 4)
            let power = was.Power(band.FromHz, band.ToHz)
            where power > least
            let db = Decibels.FromGain(Math.Sqrt(now.Power(band.FromHz, band.ToHz) / power))
            select (Math.Abs(db), (band.FromHz + band.ToHz) / 2)
        )
            .DefaultIfEmpty()
            .Max();
    }

    private static Spectrum Outside(Spectrum spectrum, IEnumerable<(double FromHz, double ToHz)> targets)
    {
        double[] amplitudes = [.. spectrum.Amplitudes];
        foreach ((double fromHz, double toHz) in targets)
        {
            amplitudes.AsSpan(spectrum.Between(fromHz, toHz)).Clear();
        }

        return spectrum with { Amplitudes = amplitudes };
    }
}
