namespace NanoFilter.Design.Signals;

/// <summary>What a signal holds through time: its tones, and the spectrum under them.</summary>
internal sealed class SignalContent
{
    public const int FewestSamples = 64;
    public const int LongestSegment = 1 << 16;

    // In so short a frame mains stays within one bin, however it wanders.
    private const double FrameSeconds = 2;
    private const int ShortestFrame = 256;

    public SignalContent(double[][] stretches, double rateHz)
    {
        (Stretches, RateHz, SampleCount) = (stretches, rateHz, stretches.Sum(stretch => stretch.Length));
        int segment = Math.Min(SampleCount / 3, LongestSegment),
            frame = (int)Math.Min(Math.Min(SampleCount / 6, segment), Math.Max(FrameSeconds * rateHz, ShortestFrame));

        // Points between the bins place a tone more exactly. A long signal has enough frames to do without them.
        int padding = SampleCount > Excerpt.MostSamples / 4 ? 1 : 2;
        var frames = new Spectrogram(new Periodograms(stretches, rateHz, frame, padding));
        Spectrogram fine = frame == segment ? frames : new(new Periodograms(stretches, rateHz, segment, padding));
        (Typical, FrameMean, FrameCount) = (frames.Typical, frames.Mean, frames.FrameCount);
        (Spectrum, SegmentCount) = (fine.Mean, fine.FrameCount);

        Tone[] lasting = [.. new ToneFinder(stretches, rateHz, frames).Lasting()];
        bool IsKnown(double hz) =>
            lasting.Any(tone => Math.Abs(tone.Hz - hz) < 2 * Typical.BinHz + 2 * tone.WanderHz);
        Lasting = lasting.ToHashSet();
        Tones =
        [
            .. lasting
                .Concat(new ToneFinder(stretches, rateHz, fine).Others(IsKnown))
                .OrderByDescending(tone => tone.Amplitude)
                .Take(ToneFinder.MostTones),
        ];
        NoiseAmplitude = Spectrum.Median();
    }

    /// <summary>Unbroken parts of the signal, all of one length.</summary>
    public double[][] Stretches { get; }

    public double RateHz { get; }

    public int SampleCount { get; }

    /// <summary>The mean over time, at the finest resolution.</summary>
    public Spectrum Spectrum { get; }

    public int SegmentCount { get; }

    /// <summary>The median of short frames: what is there for most of the time.</summary>
    public Spectrum Typical { get; }

    /// <summary>The mean of the same frames.</summary>
    public Spectrum FrameMean { get; }

    public int FrameCount { get; }

    /// <summary>The strongest first.</summary>
    public Tone[] Tones { get; }

    /// <summary>The tones that show in <see cref="Typical"/>.</summary>
    public IReadOnlySet<Tone> Lasting { get; }

    /// <summary>The spectrum's median.</summary>
    public double NoiseAmplitude { get; }

    /// <summary>That floor as RMS in each √Hz.</summary>
    public double NoiseDensity => Spectrum.DensityOf(NoiseAmplitude);
}
