using System.Numerics;
using NanoFilter.Design;
using NanoFilter.Design.Analysis;

namespace NanoFilter.Workbench;

/// <summary>One stage's analysis in words, at that stage's own rate.</summary>
internal sealed class StageText(FilterAnalysis analysis, StageAnalysis stage)
{
    private const int MostRootsListed = 16;

    private readonly FigureText _figures = new(stage.Stage.RateHz, stage.Decimation > 1);

    /// <summary>"Stage 2: lowpass, …", with its rate if the filter has several.</summary>
    public string Heading =>
        $"Stage {stage.Number}: {StageFacts.Describe(stage.Group)}"
        + (
            analysis.Filter.Decimation == 1
                ? ""
                : $"; {FigureText.Rates(stage.Stage.RateHz, stage.Parts[^1].OutputRateHz)}"
        );

    /// <summary>The proof that an equiripple design is the best, if there is one.</summary>
    public static IEnumerable<(string Label, string Text)> Certificate(Stage stage) =>
        StageFacts.Of(stage).Certificate switch
        {
            { Error: 0 } => [("Certified", "the floating-point taps have no error")],
            { IsCertified: true } proof =>
            [
                (
                    "Certified",
                    $"by {proof.AlternationsHz.Length} alternations: the floating-point error, {proof.Error:G5}, "
                        + $"is within {Math.Max(proof.Gap * 100, 1e-4):0.####}% of the least possible"
                ),
            ],
            _ => [],
        };

    public IEnumerable<string> Notes => stage.Parts.SelectMany(part => part.Notes);

    public IEnumerable<string> Warnings => stage.Parts.SelectMany(part => part.Warnings);

    /// <summary>What was asked against what was achieved. Null if nothing was checked.</summary>
    public TextTable? Checks =>
        stage.Verdict?.Checks.Where(check => check.Name != Judge.PoleRadius).ToArray() is [_, ..] checks
        && (stage.Stage is not ParametricStage || checks.Any(check => check.Asked is not null))
            ? new(["", "asked", "achieved"], [.. checks.Select(c => new[] { c.Name, c.AskedText, c.AchievedText })])
            : null;

    public IEnumerable<(string Label, string Text)> Misses =>
        from check in stage.Verdict?.Checks ?? []
        where !check.Met
        select ("Missed", $"{check.Name}: asked {check.AskedText}, reached {check.AchievedText}");

    /// <summary>Null if the stage has no bands.</summary>
    public TextTable? Margins =>
        stage.Margins is [_, ..] margins
            ? new TextTable(
                ["band, Hz", "figure", "asked", "ideal", "margin", "integers", "margin"],
                margins.Select(m =>
                    new[]
                    {
                        m.Band.High > m.Band.Low
                            ? $"{Hz(m.Band.Low):G6} to {Hz(m.Band.High):G6}"
                            : $"{Hz(m.Band.Low):G6}",
                        m.Ideal.Name.Split(',')[0],
                        m.Ideal.AskedText,
                        m.Ideal.AchievedText,
                        m.Ideal.MarginText,
                        m.Integers?.AchievedText ?? "",
                        m.Integers?.MarginText ?? "",
                    }
                ).ToArray()
            )
            : null;

    /// <summary>A decimator's parts; null for any other stage.</summary>
    public TextTable? Split =>
        !IsDecimator
            ? null
            : new TextTable(
                ["part", "in, Hz", "factor", "taps", "shift", "multiplications an input sample"],
                [
                    .. stage.Parts.Select(PartRow),
                    .. stage.Parts.Length == 1 ? [] : new[] { TotalRow },
                ]
            );

    private bool IsDecimator => stage is { Decimation: > 1, Stage: FirStage };

    private string[] TotalRow =>
        [
            "all",
            "",
            $"{stage.Decimation}",
            $"{stage.Parts.Sum(part => StageFacts.Of(part).Size)}",
            "",
            Wording.Number(stage.Parts.Sum(part => StageFacts.Multiplications(stage.Group, part)), 4),
        ];

    /// <summary>What a decimator costs the signal: its delay and its aliases. Nothing for any other stage.</summary>
    public IEnumerable<(string Label, string Text)> Decimator =>
        !IsDecimator ? [] : [_figures.Delay(stage.Delay).First(), .. Aliases()];

    public IEnumerable<(string Label, string Text)> Shape =>
        stage.Stage.Match(
            fir => fir is { Length: 1, Factor: 1 } ? Gain(fir) : Linear(),
            iir => Linear(),
            other =>
                [
                    .. other.Describe(_figures.Duration),
                    .. other.LinearModel is IirStage ? Linear() : [],
                    .. other.GivesEvents ? [("Event delay", EventDelayText())] : Array.Empty<(string, string)>(),
                ]
        );

    private static (string, string)[] Gain(FirStage fir) =>
        [("Gain", $"{fir.DcGain:G7} ({Wording.Fixed(Decibels.FromGain(Math.Abs(fir.DcGain)), 2)} dB)")];

    private static string Db(double db) =>
        db < -Decibels.DeepestShown ? $"under -{Decibels.DeepestShown} dB" : $"{Wording.Fixed(db, 1)} dB";

    private string[] PartRow(Stage part, int index) =>
        [
            analysis.Filter.NumberOf(stage.Group.First + index),
            Wording.Number(part.RateHz, 7),
            $"{part.Factor}",
            $"{StageFacts.Of(part).Size}",
            part.Match(fir => fir.IsQuantized ? $"{fir.Shift}" : "", iir => "", other => ""),
            Wording.Number(StageFacts.Multiplications(stage.Group, part), 4),
        ];

    private IEnumerable<(string, string)> Linear()
    {
        yield return ("Phase", stage.LinearPhaseType is { } type ? $"linear, type {type}" : "not linear");
        IEnumerable<(string, string)> delays = analysis.Stages.Length > 1 ? _figures.Delay(stage.Delay) : [];
        foreach ((string, string) line in delays.Concat(Aliases()).Concat(Certificate(stage.Stage)))
        {
            yield return line;
        }

        if (!stage.Poles.IsEmpty)
        {
            yield return ("Poles", Roots(stage.Poles));
            yield return ("Pole radius", $"{1 - stage.StabilityMargin:G7}");
            yield return ("Stability margin", $"{stage.StabilityMargin:G3} from the outermost pole to the unit circle");
        }

        if (stage.LockedTone is { Value: >= 1 } tone)
        {
            yield return ("Limit cycles", $"{tone.Value:F0} LSB at worst, at {Wording.Number(Hz(tone.Omega), 4)} Hz");
        }

        if (stage.Parts.Length == 1)
        {
            yield return (
                "Zeros",
                stage.Zeros is { } zeros ? Roots(zeros) : $"not worked out above {StageAnalysis.MostTapsFactored} taps"
            );
        }
    }

    private string EventDelayText()
    {
        if (EventDelay.Of(analysis, stage) is not { } delay)
        {
            return "not worked out: the stages before it are too slow, pass nothing, or include another threshold";
        }

        string change = delay.ToneHz is { } hz ? $"the start of a {Wording.Number(hz, 3)} Hz tone" : "a step";
        return $"{Time(delay.ClearSeconds)} from {change} at the input that goes twice as far as the level; "
            + $"{Time(delay.FaintSeconds)} for one that passes it by 10%";

        static string Time(double seconds) =>
            seconds < 1 ? $"{Wording.Number(1000 * seconds, 3)} ms" : $"{Wording.Number(seconds, 3)} s";
    }

    private IEnumerable<(string, string)> Aliases()
    {
        if (stage.Aliases is not { } aliases)
        {
            yield break;
        }

        string passband = $"0 to {Wording.Number(aliases.PassHz, 4)} Hz";
        yield return (
            "Worst alias",
            $"{Db(aliases.WorstDb)} within {passband}: a tone at {Wording.Number(aliases.WorstFromHz, 5)} Hz "
                + $"comes out at {Wording.Number(aliases.WorstAtHz, 4)} Hz"
        );
        yield return (
            "Summed aliases",
            $"{Db(aliases.SummedDb)} at {Wording.Number(aliases.SummedAtHz, 4)} Hz: "
                + "all that folds there, added by power, as with white noise"
        );
        if (aliases.WorstAnywhereDb > aliases.WorstDb + 3)
        {
            yield return (
                "Above that band",
                $"an alias reaches {Db(aliases.WorstAnywhereDb)}, between {Wording.Number(aliases.PassHz, 4)} and "
                    + FigureText.Hz(stage.Parts[^1].OutputRateHz / 2)
            );
        }
    }

    private string Roots(IReadOnlyList<Complex> roots) =>
        roots.Count switch
        {
            0 => "none",
            > MostRootsListed => $"{roots.Count}, of which {roots.Count(root => Math.Abs(root.Magnitude - 1) < 1e-6)} "
                + $"on the unit circle{(Control.Json.IsOffered ? $" ({Control.Json} lists them)" : "")}",
            _ => string.Join(
                "; ",
                roots
                    .Where(root => root.Imaginary >= 0)
                    .OrderBy(root => root.Phase)
                    .CountBy(root =>
                        root.Imaginary == 0 ? $"{root.Real:G7}" : $"{root.Magnitude:G7} at ±{Hz(root.Phase):G5} Hz"
                    )
                    .Select(same => same.Value > 1 ? $"{same.Key} (×{same.Value})" : same.Key)
            ),
        };

    private double Hz(double omega) => omega * stage.Stage.RateHz / (2 * Math.PI);
}
