namespace NanoFilter.Design.Signals;

internal enum ToneSource
{
    Mains,
    HalfRate,
    Other,
}

/// <summary>Tones of one source that may be worth a notch, the strongest first.</summary>
internal sealed record Interference(ToneSource Source, Tone[] Tones, Doubt Doubt)
{
    /// <summary>Whether these tones are all that was recorded, and nothing marks them as interference.</summary>
    public bool IsTheSignal => (Source, Doubt) == (ToneSource.Other, Doubt.NothingElse);
}

/// <summary>Tells which tones interfere: those that stay while the signal changes.</summary>
internal sealed class ToneDiagnosis
{
    // A notch of half this width is the narrowest that still covers mains when it next drifts.
    private const double LeastBreakEvenHz = 2;

    // Under these shares of the rest's RMS, a tone is not worth a notch.
    private const double HumShare = 0.01,
        OtherShare = 0.05;

    private const int MostHarmonics = 12,
        MostOthers = 3;

    // Pulse, breath, gait and tremor can be very regular, and are slower than this.
    private const double SlowestInterferenceHz = 12;

    // A held note is shorter.
    private const double LeastSeconds = 3;

    private readonly SignalContent _content;
    private readonly List<Interference> _found = [];

    public ToneDiagnosis(SignalContent content)
    {
        _content = content;
        Mains = MainsHum.In(content);
        Tone[] hum = Mains?.Tones ?? [];
        Tone? half = content.Tones.FirstOrDefault(tone =>
            content.Lasting.Contains(tone) && tone.Hz > 0.498 * content.RateHz && !hum.Contains(tone)
        );
        Tone[] known = half is null ? hum : [.. hum, half];
        Tone[] others = [.. content.Tones.Except(known)];
        double restPower = content.Typical.Without(known).Power();
        bool IsNoticeable(Tone tone, double share) => tone.Power >= share * share * restPower;

        Tone[] loud =
        [
            .. hum.Where(tone => IsNoticeable(tone, HumShare) && tone.BreakEvenWidthHz > LeastBreakEvenHz)
                .Where(tone => tone == Mains!.First || !tone.IsOvertoneAmong(others))
                .OrderByDescending(tone => tone.Amplitude)
                .Take(MostHarmonics),
        ];
        if (loud is not [])
        {
            _found.Add(new(ToneSource.Mains, loud, DoubtOfHum(Mains!)));
        }

        if (half is not null && IsNoticeable(half, HumShare) && half.OverFloorDb > 12)
        {
            Doubt doubt =
                !StandsOverNoise(content.Spectrum.Without(known), half.Power / 1e4) ? Doubt.NothingElse
                : half.IsOvertoneAmong(content.Tones) ? Doubt.AmongTones
                : Doubt.None;
            _found.Add(new(ToneSource.HalfRate, [half], doubt));
        }

        Tone[] staying = [.. others.Where(tone => tone.Persistence != Persistence.Intermittent)];
        Spectrum broad = content.Spectrum.Without(known.Concat(staying));
        IEnumerable<Interference> families =
            from tone in staying
            where content.Lasting.Contains(tone) && tone.OverFloorDb >= 15 && tone.Hz > 8 * tone.BinHz
            where IsNoticeable(tone, OtherShare) && tone.WanderHz < tone.Hz / 100
            where !tone.IsCrowdedAmong(others) && !tone.IsOvertoneAmong(others) && !tone.HasFundamentalAmong(others)
            let multiples = others.Where(other => other.IsMultipleOf(tone) && 20 * other.Amplitude > tone.Amplitude)
            let family = multiples.Append(tone).OrderByDescending(member => member.Amplitude).Take(MostHarmonics).ToArray()
            select new Interference(ToneSource.Other, family, DoubtOfOther(tone, family, broad));
        _found.AddRange(families.Take(MostOthers));
    }

    public MainsHum? Mains { get; }

    public IReadOnlyList<Interference> Found => _found;

    /// <summary>What a tone is part of, if it may be worth a notch.</summary>
    public Interference? Finding(Tone tone) => _found.Find(found => found.Tones.Contains(tone));

    /// <summary>Whether a tone is surely not signal. That includes the harmonics of hum that need no notch.</summary>
    public bool IsInterference(Tone tone) =>
        Finding(Mains?.Tones.Contains(tone) == true ? Mains.Tones.MaxBy(hum => hum.Amplitude)! : tone)?.Doubt
        == Doubt.None;

    /// <summary>Whether a spectrum has more than a flat floor: at least this power over it.</summary>
    public static bool StandsOverNoise(Spectrum spectrum, double leastPower) =>
        spectrum.PowerOverFloor() > Math.Max(leastPower, spectrum.Power() / 5);

    private Doubt DoubtOfHum(MainsHum hum)
    {
        Tone first = hum.First;
        bool isSteady = first.Persistence == Persistence.Steady;
        double power = hum.Tones.Sum(tone => tone.Power);

        // A capture of mains itself spreads around each multiple as the load changes, and that is no other signal.
        Spectrum rest = _content.Spectrum.Without(hum.Tones).Without(hum.Tones.Select(t => (t.Hz - 8, t.Hz + 8)));

        // Only mains itself is known by its frequency alone. Its double or its alias needs a larger signal beside it.
        double leastShare = !hum.HasFundamental ? 0.5 : isSteady ? 0.01 : 0.1;
        return !_content.Lasting.Contains(first) && !hum.IsUnmistakable ? Doubt.ComesAndGoes
            : !StandsOverNoise(rest, leastShare * leastShare * power) ? Doubt.NothingElse
            : first.IsCrowdedAmong(_content.Tones.Except(hum.Tones)) || first.IsOvertoneAmong(_content.Tones)
                ? Doubt.AmongTones
            : !isSteady && !hum.IsExact ? Doubt.OffMains
            : Doubt.None;
    }

    private Doubt DoubtOfOther(Tone tone, Tone[] family, Spectrum broad)
    {
        double power = family.Sum(member => member.Power);
        bool liesAboveALargerSignal = broad.Power(0, tone.Hz / 2) > Math.Max(0.8 * broad.Power(), 2 * power);
        return !StandsOverNoise(broad, power / 100) ? Doubt.NothingElse
            : tone.Persistence != Persistence.Steady ? Doubt.Varies
            : tone.Hz < SlowestInterferenceHz || _content.SampleCount < LeastSeconds * _content.RateHz ? Doubt.NoContrast
            : liesAboveALargerSignal ? Doubt.None
            : family.Length > 1 ? Doubt.AmongTones
            : RestChanges(tone) ? Doubt.None
            : Doubt.NoContrast;
    }

    /// <summary>Whether all but the tone swells and fades by 10 dB, as speech, a muscle or a heartbeat does.</summary>
    private bool RestChanges(Tone tone)
    {
        int length = (int)Math.Clamp(_content.RateHz / 8, 32, 8192);
        if (length > _content.SampleCount / 12)
        {
            return false;
        }

        var frames = new Periodograms(_content.Stretches, _content.RateHz, length, padding: 1);
        List<double> found = [];
        frames.Mean(amplitudes =>
        {
            Spectrum frame = frames.SpectrumOf(amplitudes);
            double lowHz = 2 * frame.BinHz,
                reachHz = 2.5 * frame.BinHz;
            found.Add(frame.Power(lowHz, tone.Hz - reachHz) + frame.Power(tone.Hz + reachHz));
        });
        double[] powers = [.. found];
        return Quantiles.Of(powers, 0.9) > Math.Max(10 * Quantiles.Of(powers, 0.1), tone.Power / 10);
    }
}
