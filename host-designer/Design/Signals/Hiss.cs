namespace NanoFilter.Design.Signals;

/// <summary>A flat floor of noise that goes on above the signal's band.</summary>
/// <param name="AboveHz">Where the signal sinks into it.</param>
/// <param name="HasBurst">Whether one short burst lies in it, which a lowpass takes too.</param>
/// <param name="Caveat">Why a lowpass may do harm.</param>
internal sealed record Hiss(double AboveHz, bool HasBurst, Caveat Caveat)
{
    /// <summary>A passband reaches this far past the signal's end, for what lies just under the floor.</summary>
    public const double Margin = 1.5;

    // Under this share of the signal's RMS, noise is not worth a stage.
    private const double NoticeableShare = 0.05;

    // A lower edge would take little more noise, and add much delay.
    private const double LowestShare = 1.0 / 400;
    private const double HighestShare = 1.0 / 8;

    // Between the two bands that are compared, pink noise falls by 1.38.
    private const double MaxSlope = 1.25;

    // A burst with this share adds 1 dB to the noise. A larger one may be what was to be recorded.
    private const double MaxBurstShare = 0.2;

    /// <summary>Null if there is no such floor, or it is too low to matter.</summary>
    /// <param name="content">The signal.</param>
    /// <param name="noise">Its tones that are not signal.</param>
    /// <param name="notched">The same signal, after any notches.</param>
    public static Hiss? In(SignalContent content, IReadOnlyCollection<Tone> noise, Trial notched)
    {
        // Noise is seen against what the signal does in a second or two, or in all of a shorter capture.
        double restPower = (content.Typical.BinHz <= 1 ? content.Typical : content.Spectrum).Without(noise).Power();

        // A tone under 2% of the signal is a spur, which a lowpass may take. One under 15% gets a caveat.
        Tone[] kept = [.. content.Tones.Where(content.Lasting.Contains).Except(noise)];
        Tone[] spurs = [.. kept.Where(tone => tone.Power < 0.02 * 0.02 * restPower)];
        if (In(content, [.. noise, .. spurs], notched, restPower) is { } hiss)
        {
            return hiss;
        }

        Tone[] small = [.. kept.Where(tone => tone.Power < 0.15 * 0.15 * restPower)];
        return
            small.Length > spurs.Length
            && In(content, [.. noise, .. small], notched, restPower) is { } withoutSmallTones
            ? withoutSmallTones with { Caveat = Caveat.HoldsTones }
            : null;
    }

    private static Hiss? In(SignalContent content, Tone[] noise, Trial notched, double restPower)
    {
        double rateHz = content.RateHz;
        Spectrum typical = content.Typical.Without(noise),
            mean = content.FrameMean.Without(noise);
        double floorPower = Math.Pow(typical.DensityOf(FloorOf(typical)), 2) * rateHz / 2,
            signalPower = content.Spectrum.Without(noise).PowerOverFloor();
        double slope = typical.Median(rateHz / 8, rateHz / 5) / typical.Median(rateHz / 4, rateHz / 2.8);
        bool isNoticeable = floorPower > NoticeableShare * NoticeableShare * restPower;
        if (!(isNoticeable && slope < MaxSlope && signalPower > floorPower / 10))
        {
            return null;
        }

        // The top of the signal's band for most of the time. It is then extended over the bands that only the mean
        // shows.
        double lastingHz = RaisedBands(typical, content.FrameCount)
            .Select(band => band.ToHz)
            .Concat(content.Tones.Where(content.Lasting.Contains).Except(noise).Select(tone => tone.Hz))
            .Append(LowestShare * rateHz)
            .Max();
        (double FromHz, double ToHz)[] raised = [.. RaisedBands(mean, content.FrameCount)];
        double endHz = raised.Aggregate(
            lastingHz,
            (hz, band) => band.FromHz <= Margin * hz ? Math.Max(hz, band.ToHz) : hz
        );
        double lastHz = raised.Select(band => band.ToHz).Append(endHz).Max();
        if (endHz > HighestShare * rateHz)
        {
            return null;
        }

        // A sensor's own noise goes on under the signal. A band that starts above a gap is more like a muscle's.
        double gapLevel = FloorOf(typical) / 2;
        int gaps = typical
            .ThirdOctaves(endHz, leastBins: 4)
            .Count(band => band.ToHz < HighestShare * rateHz && typical.Level(band.FromHz, band.ToHz) < gapLevel);
        Caveat caveat =
            signalPower < floorPower / 2 ? Caveat.OutweighsTheRest
            : gaps >= 3 ? Caveat.BandOfItsOwn
            : Caveat.None;
        HighpassResidual ResidueAbove(double hz) =>
            HighpassResidual.Above(1.25 * Margin * hz / rateHz, notched.Outputs);
        HighpassResidual residue = ResidueAbove(endHz);
        if (residue is { IsPeaky: false, Bursts: 1, BurstShare: < MaxBurstShare } && content.Stretches.Length == 1)
        {
            return new(endHz, HasBurst: true, caveat);
        }

        for (double hz = lastHz; hz <= HighestShare * rateHz; hz *= 1.5)
        {
            if ((hz == endHz ? residue : ResidueAbove(hz)) is { IsPeaky: false, Bursts: 0 })
            {
                return new(hz, HasBurst: false, caveat);
            }
        }

        return new(endHz, HasBurst: false, Caveat.HoldsEvents);
    }

    /// <summary>Read under the roll-off of a converter's own filter.</summary>
    private static double FloorOf(Spectrum spectrum)
    {
        double rateHz = 2 * spectrum.TopHz,
            stepHz = rateHz / 32;
        return Quantiles.Of([.. Enumerable.Range(4, 5).Select(k => spectrum.Level(k * stepHz, (k + 1) * stepHz))], 0.5);
    }

    /// <summary>The bands with half as much power again as the floor, by more than chance.</summary>
    private static IEnumerable<(double FromHz, double ToHz)> RaisedBands(Spectrum spectrum, int frames)
    {
        // A converter's noise often rises a little toward half the rate, which a signal's spectrum does not.
        double low = FloorOf(spectrum),
            high = Math.Clamp(spectrum.Median(0.8 * spectrum.TopHz), low, 2 * low);
        return from band in spectrum.ThirdOctaves(0, leastBins: 4)
               let floor = band.ToHz > spectrum.TopHz / 2 ? high : low
               let readings = frames * (band.ToHz - band.FromHz) / spectrum.BinHz / 3
               where spectrum.Level(band.FromHz, band.ToHz) > floor * Math.Sqrt(1.5 + 4 / Math.Sqrt(readings))
               select band;
    }
}
