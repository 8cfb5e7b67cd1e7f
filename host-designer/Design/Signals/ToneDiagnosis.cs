namespace NanoFilter.Design.Signals;

internal enum ToneSource
{
    Mains,
    HalfRate,
    Other,
}

/// <summary>Tones of one source that may be worth a notch, the strongest first.</summary>
internal sealed record Interference(ToneSource Source, Tone[] Tones, Caveat Caveat)
{
    /// <summary>Whether these tones are all that was recorded, and nothing marks them as interference.</summary>
    public bool IsTheSignal => (Source, Caveat) == (ToneSource.Other, Caveat.NothingElse);
}

/// <summary>Tells which tones interfere: those that stay while the signal changes.</summary>
internal sealed class ToneDiagnosis
{
    // A notch of half this width is the narrowest that still covers mains when it next drifts.
    private const double MinBreakEvenHz = 2;

    // Under these shares of the rest's RMS, a tone is not worth a notch.
    private const double HumShare = 0.01,
        OtherShare = 0.05;

    private const int MaxHarmonics = 12,
        MaxOthers = 3;

    // Pulse, breath, gait and tremor can be very regular, and are slower than this.
    private const double SlowestInterferenceHz = 12;

    // A resonance in noise can stand nearly this far over its neighbours.
    private const double ClearDb = 15;

    // A held note is shorter.
    private const double MinSeconds = 3;

    // A machine that starts and stops once changes around its own tone.
    private const int MinSwells = 3;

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

        // Fainter hum still matters where it outweighs all the noise.
        double floorPower = Math.Pow(content.NoiseDensity, 2) * content.RateHz / 2;
        Tone[] loud =
        [
            .. hum.Where(tone => IsNoticeable(tone, tone.Power > floorPower ? HumShare / 10 : HumShare))
                .Where(tone => tone.BreakEvenWidthHz > MinBreakEvenHz)
                .Where(tone => tone == Mains!.First || !tone.IsOvertoneAmong(others))
                .OrderByDescending(tone => tone.Amplitude)
                .Take(MaxHarmonics),
        ];
        if (loud is not [])
        {
            _found.Add(new(ToneSource.Mains, loud, CaveatOfHum(Mains!)));
        }

        // Noise at half the rate has no phase to average over, so it peaks higher than elsewhere.
        if (half is not null && IsNoticeable(half, HumShare) && half.OverFloorDb > 18)
        {
            Caveat caveat =
                !StandsOverNoise(content.Spectrum.Without(known), half.Power / 1e4) ? Caveat.NothingElse
                : half.IsOvertoneAmong(content.Tones) ? Caveat.AmongTones
                : Caveat.None;
            _found.Add(new(ToneSource.HalfRate, [half], caveat));
        }

        Tone[] staying = [.. others.Where(tone => tone.Persistence != Persistence.Intermittent)];

        // One lone tone is no evidence against another, but a beat's comb of harmonics is a signal.
        Spectrum broad = content.Spectrum.Without(known.Concat(staying.Where(tone => !tone.IsCrowdedAmong(others))));
        IEnumerable<Interference> families =
            from tone in staying
            where content.Lasting.Contains(tone) && tone.OverFloorDb >= 12 && tone.Hz > 8 * tone.BinHz
            where IsNoticeable(tone, OtherShare) && tone.WanderHz < tone.Hz / 100
            where !tone.IsCrowdedAmong(others) && !tone.IsOvertoneAmong(others) && !tone.HasFundamentalAmong(others)
            let multiples = others.Where(other => other.IsMultipleOf(tone)).ToArray()
            let family = multiples
                .Where(other => 20 * other.Amplitude > tone.Amplitude)
                .Append(tone)
                .OrderByDescending(member => member.Amplitude)
                .Take(MaxHarmonics)
                .ToArray()
            select new Interference(ToneSource.Other, family, CaveatOfOther(tone, family, broad.Without(multiples)));
        _found.AddRange(families.Take(MaxOthers));
    }

    public MainsHum? Mains { get; }

    public IReadOnlyList<Interference> Found => _found;

    /// <summary>What a tone is part of, if it may be worth a notch.</summary>
    public Interference? Finding(Tone tone) => _found.Find(found => found.Tones.Contains(tone));

    /// <summary>Whether a tone is surely not signal. That includes the harmonics of hum that need no notch.</summary>
    public bool IsInterference(Tone tone) =>
        Finding(Mains?.Tones.Contains(tone) == true ? Mains.Tones.MaxBy(hum => hum.Amplitude)! : tone)?.Caveat
        == Caveat.None;

    /// <summary>Whether a spectrum has more than a flat floor: at least this power over it.</summary>
    public static bool StandsOverNoise(Spectrum spectrum, double leastPower) =>
        spectrum.PowerOverFloor() > Math.Max(leastPower, spectrum.Power() / 5);

    private Caveat CaveatOfHum(MainsHum hum)
    {
        Tone first = hum.First;
        bool isSteady = first.Persistence == Persistence.Steady;
        double power = hum.Tones.Sum(tone => tone.Power);

        // A capture of mains itself spreads around each multiple as the load changes, and that is no other signal.
        Spectrum rest = _content.Spectrum.Without(hum.Tones).Without(hum.Tones.Select(t => (t.Hz - 8, t.Hz + 8)));

        // Only mains itself is known by its frequency alone. Its double or its alias needs a larger signal beside it.
        double leastShare = !hum.HasFundamental ? 0.5 : isSteady ? 0.01 : 0.1;
        return !_content.Lasting.Contains(first) && !hum.IsUnmistakable ? Caveat.ComesAndGoes
            : !StandsOverNoise(rest, leastShare * leastShare * power) ? Caveat.NothingElse
            : first.IsCrowdedAmong(_content.Tones.Except(hum.Tones)) || first.IsOvertoneAmong(_content.Tones)
                ? Caveat.AmongTones
            : !isSteady && !hum.IsExact ? Caveat.OffMains
            : !hum.IsCentred && rest.Power(0, first.Hz / 2) < rest.Power() / 2 && !RestChanges(first) ? Caveat.OffMains
            : Caveat.None;
    }

    private Caveat CaveatOfOther(Tone tone, Tone[] family, Spectrum broad)
    {
        double power = family.Sum(member => member.Power);
        (double under, double around) = (broad.Power(0, tone.Hz / 2), broad.Power(tone.Hz / 2, 2 * tone.Hz));
        bool isAloneAboveALargerSignal = under > 2 * power && around < power / 4;
        return !StandsOverNoise(broad, power / 100) ? Caveat.NothingElse
            : tone.Persistence != Persistence.Steady || HasSidebands(tone) ? Caveat.Varies
            : tone.Hz < SlowestInterferenceHz || _content.SampleCount < MinSeconds * _content.RateHz ? Caveat.NoContrast
            : tone.OverFloorDb < ClearDb ? Caveat.NoContrast
            : isAloneAboveALargerSignal ? Caveat.None
            : family.Length > 1 ? Caveat.AmongTones
            : broad.PowerOverFloor() > power / 10 && RestChanges(tone) ? Caveat.None
            : Caveat.NoContrast;
    }

    /// <summary>A tone that is struck or swells within each frame spreads over the next few hertz.</summary>
    private bool HasSidebands(Tone tone)
    {
        double nearHz = 2.5 * tone.BinHz + 2 * tone.WanderHz,
            farHz = nearHz + 8 * tone.BinHz;
        Spectrum typical = _content.Typical;
        double Sides(double fromHz, double toHz) =>
            typical.Power(tone.Hz - toHz, tone.Hz - fromHz) + typical.Power(tone.Hz + fromHz, tone.Hz + toHz);
        return Sides(nearHz, farHz) > tone.Power / 100 + 2 * Sides(farHz, 2 * farHz - nearHz);
    }

    /// <summary>Whether all but the tone swells by 10 dB again and again, as speech or a heartbeat does.</summary>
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
        double quiet = Quantiles.Of([.. found], 0.1),
            loud = Math.Max(10 * quiet, tone.Power / 100);
        (int swells, bool isQuiet) = (0, true);
        foreach (double power in found)
        {
            swells += isQuiet && power > loud ? 1 : 0;
            isQuiet = power < loud / 3 || (isQuiet && power <= loud);
        }

        return swells >= MinSwells;
    }
}
