using NanoFilter.Design;
using NanoFilter.Design.Analysis;

namespace NanoFilter.Workbench;

/// <summary>An analysis in words, for the terminal and the report alike: the verdict, and each linear run.</summary>
internal sealed class AnalysisText(FilterAnalysis analysis)
{
    /// <summary>The filter's rates, its samples' width if that is not the usual one, and any range.</summary>
    public string Rates =>
        (Filter.Decimation == 1 ? $"{Filter.RateHz} Hz" : FigureText.Rates(Filter.RateHz, Filter.OutputRateHz))
        + (analysis.SuitsConverters ? "" : $", {Filter.SampleBits}-bit samples")
        + (Filter.Range is null ? "" : $", {Span(Filter.InputMapping, share: 1)}");

    /// <summary>What was checked, and how it came out, as words to follow the filter's name.</summary>
    public string Verdict =>
        !analysis.Met ? "does NOT meet its spec"
        : analysis.Verdict is not null
            ? $"meets [require] as a whole{(Judged is [] ? "" : ", and its stages' tolerances")}"
        : Judged is [] ? "has no tolerances to meet"
        : analysis.Stages is [var only] ? $"meets its spec for {Wording.List([.. Limits(only).Select(c => c.Name)])}"
        : Judged is [var one] ? $"stage {one} meets its own tolerances; the chain is not judged as a whole"
        : $"stages {Wording.List(Judged)} each meet their own tolerances; the chain is not judged as a whole";

    /// <summary>What was asked of the whole filter against what was achieved. Null if nothing was.</summary>
    public TextTable? Required =>
        analysis.Verdict is { } verdict
            ? new(
                ["[require]", "asked", "achieved", "margin"],
                [.. verdict.Checks.Select(c => new[] { c.Name, c.AskedText, c.AchievedText, c.MarginText })]
            )
            : null;

    /// <summary>Why there are no figures from input to output; null if there are.</summary>
    public string? LeftOut
    {
        get
        {
            string[] names =
            [
                .. from stage in analysis.Stages
                where !stage.Stage.IsLinear
                select $"{stage.Number} ({stage.Stage.TypeName})",
            ];
            return names is [] ? null
                : (names is [var one] ? $"Stage {one} is" : $"Stages {Wording.List(names)} are")
                    + " not linear, so the whole filter has no frequency response, delay, step, headroom or noise.";
        }
    }

    public IEnumerable<StageText> Stages => analysis.Stages.Select(stage => new StageText(analysis, stage));

    private Filter Filter => analysis.Filter;

    /// <summary>The numbers of the stages that have tolerances.</summary>
    private string[] Judged =>
        [.. analysis.Stages.Where(stage => Limits(stage).Any()).Select(stage => $"{stage.Number}")];

    /// <summary>A stage's checks that have a limit, except its distance from floating point.</summary>
    public static IEnumerable<Check> Limits(StageAnalysis stage) =>
        stage.Verdict?.Checks.Where(check => check.Asked is not null && check.Name != Judge.Distance) ?? [];

    /// <summary>A run's gain at 0 Hz and at its peak, and in a chain, over what all its stages pass.</summary>
    public static IEnumerable<(string Label, string Text)> Gains(RunAnalysis run) =>
        [
            ("Gain at 0 Hz", $"{Math.Round(run.Linear.DcGain, 12) + 0.0:G7}"),
            ("Peak gain", PeakGain(run)),
            .. from band in run.Bands?.Passbands ?? []
            select (
                "Passband",
                $"{Wording.Number(band.FromHz, 4)} to {Wording.Number(band.ToHz, 4)} Hz: "
                    + $"gain from {Wording.Fixed(band.LeastDb, 2)} to {Wording.Fixed(band.MostDb, 2)} dB"
            ),
        ];

    /// <summary>"Whole filter", or "Stages 3 and 4 alone".</summary>
    public string Heading(RunAnalysis run) => Filter.IsLinear ? "Whole filter" : $"S{run.Name[1..]} alone";

    public IEnumerable<(string Label, string Text)> Figures(RunAnalysis run)
    {
        const string TooLong = "not worked out: the filter rings for millions of samples";
        LinearFigures figures = run.Figures;
        var words = new FigureText(run.RateHz, run.Linear.Decimation > 1);
        string input = run.Stages[0].Number == 1 ? "" : $" at stage {run.Stages[0].Number}'s input";
        return
        [
            .. Gains(run),
            .. words.Delay(figures.Delay),
            (
                "Step",
                figures.Step is { } step
                    ? $"{Wording.Fixed(step.OvershootPercent, 1)}% overshoot; "
                        + $"within {Wording.Number(step.SettlingWithinPercent)}% "
                        + $"after {words.Duration(step.SettlingSamples)}"
                    : TooLong
            ),
            ("Nothing clips", figures.Headroom.AnySignal is { } level ? $"up to {Level(level, run)}{input}" : TooLong),
            ("No sine clips", $"up to {Level(figures.Headroom.SteadySine, run)}{input}, once settled"),
            .. figures.Noise is { } noise ? Noise(noise, run) : [],
        ];
    }

    private static string PeakGain(RunAnalysis run)
    {
        (double omega, double gain) = run.Linear.Response.Peak();
        double hz = Math.Round(omega / Math.Tau, 6) * run.RateHz;
        return $"{Wording.Number(gain, 5)} ({Wording.Fixed(Decibels.FromGain(gain), 2)} dB), "
            + $"at {Wording.Number(hz, 4)} Hz";
    }

    /// <summary>The values within a share of full scale, such as "-2.5 to 2.5 mV".</summary>
    private static string Span(SampleMapping scale, double share) =>
        $"{Wording.Number(scale.Offset - share * scale.HalfSpan, 5)} to "
        + scale.Text(scale.Offset + share * scale.HalfSpan, 5);

    private string Level(double share, RunAnalysis run) =>
        $"{Math.Floor(1000 * share) / 10:F1}% of full scale ({Wording.Fixed(Decibels.FromGain(share), 1)} dB"
        + (Filter.Range is null ? ")" : $"; {Span(run.InputMapping, Math.Floor(1000 * share) / 1000)})");

    private IEnumerable<(string, string)> Noise(NoiseFigures noise, RunAnalysis run)
    {
        string unit = analysis.SuitsConverters ? "Q15" : $"{Filter.SampleBits}-bit samples";
        SampleMapping scale = run.InputMapping;
        string InUnit(double lsb) => Filter.Range is null ? "" : $" ({scale.Text(lsb / scale.Scale, 3)})";
        yield return ("Rounding noise", $"{noise.RoundingLsb:F3} LSB RMS in {unit}{InUnit(noise.RoundingLsb)}");
        if (run.Linear.Decimation > 1 || !analysis.SuitsConverters)
        {
            yield return (
                "White noise",
                $"comes out {Wording.Number(noise.WhiteNoiseGain, 3)} times as large, in RMS "
                    + $"({Wording.Fixed(Decibels.FromGain(noise.WhiteNoiseGain), 1)} dB)"
            );
        }

        if (Filter.IsLinear && analysis.SuitsConverters)
        {
            yield return (
                "SNR at the pin",
                $"{noise.PinSnrDb:F1} dB at best: the 8-bit DAC adds {NoiseFigures.DacLsb:F1} LSB, "
                    + $"the 12-bit ADC {noise.AdcLsb:G3} LSB{InUnit(noise.AdcLsb)}"
            );
        }
    }
}
