using NanoFilter.Design;
using NanoFilter.Design.Signals;

namespace NanoFilter.Workbench;

/// <summary>Turns each kind of interference into words and into the keys of a stage.</summary>
internal sealed class Remedies(RecordingStudy study, KeptBand? keep)
{
    private const double HumNotchHz = 2;
    private const int MostNamed = 3;

    // A notch is 20 dB down over a tenth of its width.
    private const double WidthOverWander = 20;

    // Under this share of the kept band's RMS, what lies outside it is not worth a stage.
    private const double NoticeableShare = 0.02;

    private double RateHz => study.Content.RateHz;

    public Remedy ForSpikes(Spikes spikes)
    {
        (double, double)[] targets =
        [
            .. spikes.Expendable.Where(band => keep is null || band.FromHz > keep.HighHz || band.ToHz < keep.LowHz),
        ];
        return new(
            $"{Wording.Count(spikes.Count, "spike")} of {(spikes.Taps == 3 ? "one sample" : "one or two samples")}, "
                + $"about {study.Level(spikes.Height)} high.",
            spikes.Caveat,
            [new($"type = \"median\"\ntaps = {spikes.Taps}", targets)]
        )
        {
            Operation = samples => Spikes.Median(samples, spikes.Taps),
            Reference = spikes.Despiked,
        };
    }

    /// <summary>With a band to keep, the tones inside it get a caveat, and those outside it get none.</summary>
    public IEnumerable<Remedy> ForTones(ToneDiagnosis diagnosis, Spectrum spectrum) =>
        from found in diagnosis.Found
        from tones in found.Tones.Where(tone => !IsStopped(tone, spectrum)).GroupBy(tone => keep?.Holds(tone.Hz))
        let caveat = tones.Key switch { true => Caveat.InKeptBand, false => Caveat.None, null => found.Caveat }
        where !found.IsTheSignal || tones.Key == false
        select Notches(found with { Tones = [.. tones], Caveat = caveat }, diagnosis.Mains, spectrum.BinHz);

    public Remedy? ForSlow(Spectrum spectrum)
    {
        if (keep is null)
        {
            return Drift.BelowHz(spectrum) is { } hz
                ? Highpass($"Much of the recording is slower than {Two(hz)} Hz.", Rounded(hz), Caveat.MayBeSlowSignal)
                : null;
        }

        // An offset lies outside the band too, though no spectrum here shows it.
        double offset = study.Content.Stretches.Average(stretch => stretch.Average());
        return keep.LowHz > 0 && IsNoticeable(offset * offset + spectrum.Power(0, keep.LowHz / 2), spectrum)
            ? Highpass(
                $"All under {Wording.Number(keep.LowHz)} Hz is to go, and with it a mean of {study.Level(offset)}.",
                keep.LowHz,
                Caveat.None
            )
            : null;
    }

    public Remedy? ForFast(SignalContent content, IReadOnlyCollection<Tone> noise, Trial notched)
    {
        if (keep is not null)
        {
            return KeptStopHz is { } stopHz && IsNoticeable(notched.Spectrum.Power(stopHz), notched.Spectrum)
                ? Lowpass($"All above {Wording.Number(keep.HighHz)} Hz is to go.", keep.HighHz, stopHz, Caveat.None)
                : null;
        }

        return Hiss.In(content, noise, notched) is { } hiss
            ? Lowpass(
                $"Above {Two(hiss.AboveHz)} Hz there is a flat floor of noise"
                    + (hiss.HasBurst ? ", and one short burst." : "."),
                Rounded(Hiss.Margin * hiss.AboveHz),
                Rounded(2.5 * hiss.AboveHz),
                hiss.Caveat
            )
            : null;
    }

    /// <summary>Where the lowpass over a band to keep is fully down; null if there is no room for one.</summary>
    private double? KeptStopHz =>
        keep is null || keep.HighHz > 0.45 * RateHz
            ? null
            : Rounded(Math.Min(1.5 * keep.HighHz, (keep.HighHz + RateHz / 2) / 2), digits: 3);

    private static string Two(double value) => Wording.Number(value, 2);

    private static double Rounded(double value, int digits = 2) =>
        double.Parse(Wording.Number(value, digits), System.Globalization.CultureInfo.InvariantCulture);

    private static Remedy Highpass(string finding, double passHz, Caveat caveat) =>
        new(
            finding,
            caveat,
            [
                .. from ratio in (double[])[4, 10]
                select new Remedy.Choice(
                    $"type = \"highpass\"\nmethod = \"butterworth\"\npass = {Wording.Number(passHz)}\n"
                        + $"stop = {Two(passHz / ratio)}\nripple_db = 0.5\nattenuation_db = 24",
                    [(0, passHz)]
                ),
            ]
        );

    /// <summary>Linear phase keeps the signal's shape. If it takes too many taps, a flat IIR comes nearest.</summary>
    private Remedy Lowpass(string finding, double passHz, double stopHz, Caveat caveat)
    {
        string[] methods = stopHz - passHz > 0.02 * RateHz ? ["linear_phase = true"] : [];
        return new(
            finding,
            caveat,
            [
                .. from method in methods.Append("method = \"chebyshev2\"")
                select new Remedy.Choice(
                    $"type = \"lowpass\"\npass = {Wording.Number(passHz)}\nstop = {Wording.Number(stopHz)}\n"
                        + $"ripple_db = 0.2\nattenuation_db = 40\n{method}",
                    [(passHz, RateHz)]
                ),
            ]
        );
    }

    private bool IsNoticeable(double power, Spectrum spectrum) =>
        power > NoticeableShare * NoticeableShare * spectrum.Power(keep!.LowHz, keep.HighHz);

    /// <summary>Whether the 40 dB lowpass above the band to keep removes this tone, with 10 dB to spare.</summary>
    private bool IsStopped(Tone tone, Spectrum spectrum) =>
        tone.Hz >= KeptStopHz && !IsNoticeable(tone.Power / 1e3, spectrum);

    private Remedy Notches(Interference found, MainsHum? mains, double binHz)
    {
        Tone strongest = found.Tones[0];
        Tone[] tones = [.. found.Tones.OrderBy(tone => tone.Hz)];
        string listed = Wording.List([
            .. from tone in found.Tones.Take(MostNamed).OrderBy(tone => tone.Hz)
            select $"{RecordingStudy.HzText(tone)} Hz (amplitude {study.Level(tone.Amplitude)})",
            .. tones.Length > MostNamed ? [$"{tones.Length - MostNamed} weaker"] : (string[])[],
        ]);
        (string finding, double usualHz) = found.Source switch
        {
            ToneSource.Mains => (
                $"Hum from {mains!.MainsHz} Hz mains{(mains.MainsHz > RateHz / 2 ? ", aliased by the low rate" : "")}",
                Math.Min(HumNotchHz, strongest.BreakEvenWidthHz / 2)
            ),
            ToneSource.HalfRate => ("A tone at half the rate", RateHz / 50),
            _ => (
                tones.Length > 1 ? "A lasting tone and its multiples" : "A lasting tone",
                Math.Max(Math.Min(HumNotchHz, strongest.Hz / 25), strongest.Hz / 200)
            ),
        };

        // The notch covers where the larger tones go, and how far a short recording may have misplaced them.
        // Harmonics wander in proportion.
        double highestHz = tones.Last(tone => 4 * tone.Amplitude >= strongest.Amplitude).Hz,
            strayHz = Math.Max(strongest.WanderHz * highestHz / strongest.Hz, strongest.BinHz / 20);
        strayHz += found.Source == ToneSource.HalfRate ? RateHz / 2 - strongest.Hz : 0;
        double widestHz = Math.Min(strongest.BreakEvenWidthHz / 4, tones[0].Hz / 10),
            widthHz = Math.Max(usualHz, Math.Min(WidthOverWander * strayHz, widestHz));
        string[] centres = [.. tones.Select(tone => CentreText(tone, found.Source))];
        string at = centres is [var only] ? only : $"[{string.Join(", ", centres)}]";

        // A narrower notch may do less harm, and a wider one may be needed to design at a high rate.
        IEnumerable<Remedy.Choice> choices =
            from factor in (double[])[1, 0.5, 0.25, 2, 4]
            let reachHz = 1.5 * factor * widthHz + 3 * binHz
            select new Remedy.Choice(
                $"type = \"notch\"\nat = {at}\nwidth = {Two(factor * widthHz)}",
                [.. tones.Select(tone => (tone.Hz - reachHz, tone.Hz + reachHz))]
            );
        bool wanders = WidthOverWander * strongest.WanderHz * highestHz / strongest.Hz > usualHz;
        IEnumerable<Remedy.Choice> tracking = wanders ? Tracking(tones, strongest, usualHz, binHz) : [];
        string wander = wanders ? $", wandering by {Two(strongest.WanderHz)} Hz RMS" : "";
        return new($"{finding}: {listed}{wander}.", found.Caveat, [.. tracking, .. choices]) { Tones = tones };
    }

    /// <summary>A notch that follows, if the tones are multiples of the lowest with few missing between them.</summary>
    private static IEnumerable<Remedy.Choice> Tracking(Tone[] tones, Tone strongest, double widthHz, double binHz)
    {
        Tone first = tones[0];
        int harmonics = (int)Math.Round(tones[^1].Hz / first.Hz);
        if (
            harmonics > 2 * tones.Length
            || tones.Any(tone => Math.Abs(Math.IEEERemainder(tone.Hz, first.Hz)) > 0.02 * first.Hz)
        )
        {
            yield break;
        }

        // It may wander further on another day than it does in this recording.
        double wanderHz = strongest.WanderHz * first.Hz / strongest.Hz,
            trackHz = Rounded(Math.Max(4 * wanderHz, first.Hz / 100));
        yield return new(
            $"type = \"notch\"\nat = {RecordingStudy.HzText(first)}\nwidth = {Two(widthHz)}\ntrack = {Two(trackHz)}"
                + (harmonics > 1 ? $"\nharmonics = {harmonics}" : ""),
            [
                .. from k in Enumerable.Range(1, harmonics)
                let reachHz = 1.5 * widthHz + 3 * binHz + 2 * k * wanderHz
                select (k * first.Hz - reachHz, k * first.Hz + reachHz),
            ]
        )
        {
            MustFollow = strongest,
        };
    }

    private string CentreText(Tone tone, ToneSource source) =>
        source == ToneSource.HalfRate || tone.Hz >= 0.4995 * RateHz
            ? Wording.Number(Rounded(RateHz, 6) / 2, 12)
            : RecordingStudy.HzText(tone);
}
