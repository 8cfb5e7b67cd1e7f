using System.Text.Json.Nodes;
using NanoFilter.Design;
using NanoFilter.Design.Signals;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Recordings;
using NanoFilter.Formats.Report;

namespace NanoFilter.Workbench;

/// <summary>A recording, with what its first chosen channel holds.</summary>
internal sealed class RecordingStudy
{
    /// <summary>How much of a recording a front end runs, to show what a filter does.</summary>
    public const int MostSamples = 1 << 20;

    private const int MostListed = 20,
        MostDrawn = 1 << 14;

    public RecordingStudy(Input input, Work work)
    {
        var excerpt = new Excerpt();
        Summary = input.Inspect(work, excerpt.Add);
        (double[][] stretches, IsIntegers) = (excerpt.Finish(), excerpt.IsIntegers);
        var at = new Location(Summary.Recording.Name);
        double rateHz = Summary.Recording.KnownRateHz()
            ?? throw new InputException("The recording gives no rate.", $"Give it with {Control.InputRate}.", at);
        Content = stretches[0].Length >= SignalContent.FewestSamples
            ? new SignalContent(stretches, rateHz)
            : throw new InputException(
                $"A spectrum needs {SignalContent.FewestSamples} samples, and there are {stretches[0].Length}.",
                "Record for longer.",
                at
            );
        Diagnosis = new ToneDiagnosis(Content);
    }

    public RecordingSummary Summary { get; }

    public SignalContent Content { get; }

    public ToneDiagnosis Diagnosis { get; }

    /// <summary>Whether every value is a whole number.</summary>
    public bool IsIntegers { get; }

    public Channel Channel => Summary.Channels[0].Channel;

    /// <summary>A sentence on the part that was analyzed, and its noise floor.</summary>
    public string Finding =>
        Channel.Name
        + (Content.Stretches.Length > 1 ? $", in {Content.Stretches.Length} stretches from start to end: " : ": ")
        + $"{(Content.Tones is [] ? "no tones" : Wording.Count(Content.Tones.Length, "tone"))}, at a resolution of "
        + $"{Wording.Number(Content.Spectrum.BinHz, 2)} Hz. The noise floor is {Level(Content.NoiseDensity)} RMS in "
        + "each hertz."
        + (Summary.Channels.Count > 1 ? $" {Control.Channel} picks another channel." : "");

    /// <summary>The strongest tones; null if there are none.</summary>
    public TextTable? Tones =>
        Content.Tones is []
            ? null
            : new(
                ["Tone, Hz", "Amplitude", "Over the floor", "Through time", "Taken for"],
                [
                    .. from tone in Content.Tones.Take(MostListed)
                    select new[]
                    {
                        HzText(tone),
                        Level(tone.Amplitude),
                        $"{tone.OverFloorDb:F0} dB",
                        PersistenceOf(tone),
                        TakenFor(tone),
                    },
                ]
            );

    public Chart Spectrum
    {
        get
        {
            double[] levelsDb = [.. Content.Spectrum.Amplitudes.Select(Db)];
            double floorDb = Db(Content.NoiseAmplitude);
            (double, double)[] tones =
            [
                .. Content.Tones.Take(MostListed).Select(tone => (tone.Hz, Db(tone.Amplitude))),
            ];
            return new Chart(
                "Spectrum",
                new Axis("Frequency (Hz)", 0, Content.RateHz / 2) { LogMin = Content.Spectrum.BinHz },
                Axis.Around($"Amplitude (dB of 1{Unit})", levelsDb.Where(db => db > floorDb - 20), leastSpan: 20),
                new Frame(Content.Spectrum.Hz, new Curve(Channel.Name, levelsDb, Palette.Result))
                {
                    Markers = tones is [] ? [] : [new("tones", tones, Palette.Reference, MarkerShape.Ring)],
                }
            )
            {
                Shape = ChartShape.Wide,
                IsSummary = true,
                Snaps = [.. Content.Tones.Take(MostListed).Select(tone => tone.Hz).Order()],
                Caption = $"A sine reads its amplitude. The mean is taken off, and {Content.SegmentCount} Hann "
                    + "windows are averaged.",
            };
        }
    }

    /// <summary>The spectrum with its peak at 0 dB, to lie under a filter's gain. Narrow peaks are kept.</summary>
    public Frame Underlay
    {
        get
        {
            const int Points = 1500;
            (double[] hz, double[] amplitudes) = (Content.Spectrum.Hz, Content.Spectrum.Amplitudes);
            double peak = Math.Max(amplitudes.Max(), double.Epsilon);

            // Even steps in the square root of frequency serve a linear axis and a logarithmic one.
            int[] kept =
            [
                .. Enumerable
                    .Range(0, hz.Length)
                    .GroupBy(k => (int)(Points * Math.Sqrt((double)k / hz.Length)))
                    .Select(group => group.MaxBy(k => amplitudes[k])),
            ];
            double[] levelsDb = [.. kept.Select(k => Db(amplitudes[k] / peak))];
            return new(
                [.. kept.Select(k => hz[k])],
                new Curve("recording, 0 dB at its peak", levelsDb, Palette.Before)
            );
        }
    }

    private string Unit => Channel.Unit is "" ? "" : $" {Wording.Printable(Channel.Unit)}";

    /// <summary>With as many decimals as the frequency resolution justifies.</summary>
    public static string HzText(Tone tone) =>
        Wording.Number(Math.Round(tone.Hz, Math.Clamp(1 - (int)Math.Floor(Math.Log10(tone.BinHz)), 0, 12)), 12);

    public string Level(double value) => $"{Wording.Number(value, 3)}{Unit}";

    public JsonObject ToJson()
    {
        JsonObject json = Summary.ToJson();
        json["spectrum_channel"] = Channel.Name;
        json["resolution_hz"] = JsonText.Figure(Content.Spectrum.BinHz);
        json["noise_density"] = JsonText.Figure(Content.NoiseDensity);
        json["tones"] = JsonText.Array(Content.Tones, tone => new JsonObject
        {
            ["hz"] = JsonText.Figure(tone.Hz),
            ["amplitude"] = JsonText.Figure(tone.Amplitude),
            ["over_floor_db"] = JsonText.Figure(tone.OverFloorDb),
            ["through_time"] = PersistenceOf(tone),
            ["taken_for"] = TakenFor(tone),
        });
        return json;
    }

    public ReportPage ToPage()
    {
        double[] values = [.. Content.Stretches[0].Take(MostDrawn)],
            timesS = [.. values.Select((_, n) => n / Content.RateHz)];
        var signal = new Chart(
            "Signal",
            new Axis("Time (s)", 0, timesS[^1]),
            Axis.Around($"{Channel.Name}{Unit}", values),
            new Frame(timesS, new Curve(Channel.Name, values, Palette.Result))
        )
        {
            Shape = ChartShape.Wide,
            IsSummary = true,
            Caption = values.Length < Summary.SampleCount ? $"The first {Wording.Count(values.Length, "sample")}." : "",
        };
        return new ReportPage(
            Path.GetFileName(Summary.Recording.Name),
            $"{Wording.Number(Content.RateHz)} Hz; {Summary.Recording.Description}",
            Finding,
            null,
            [
                new("What it holds") { Charts = [signal, Spectrum], Warnings = Summary.Recording.Warnings },
                new("Tones") { Tables = Tones is { } tones ? [tones.ToReport()] : [] },
            ]
        );
    }

    private static double Db(double amplitude) => Decibels.FromGain(amplitude);

    private static string PersistenceOf(Tone tone) => $"{tone.Persistence}".ToLowerInvariant();

    private string TakenFor(Tone tone) =>
        Diagnosis.IsInterference(tone) ? (Diagnosis.Mains?.Tones.Contains(tone) == true ? "hum" : "interference")
        : Diagnosis.Finding(tone) is null or { IsTheSignal: true } ? "signal"
        : "unsure";
}
