using NanoFilter.Design;
using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Workbench;

/// <summary>Every method that applies to one stage, side by side.</summary>
/// <param name="TypeName">The stage's type.</param>
/// <param name="Methods">Their answers.</param>
/// <param name="Profile">The board that ranks them.</param>
/// <param name="InChain">Gives the whole filter that a design would be part of.</param>
internal sealed record StageComparison(
    string TypeName,
    Comparison[] Methods,
    BoardProfile Profile,
    Func<Comparison, Filter> InChain
)
{
    private static readonly TimeFigure[] Times = Enum.GetValues<TimeFigure>();

    /// <summary>The answers that meet the spec, the one with the highest rate on a board first.</summary>
    public Comparison[] Ranked =>
        field ??=
        [
            .. Methods
                .Where(one => one.Result is not null)
                .OrderBy(one => Instructions(InChain(one)))
                .ThenBy(one => one.Cost),
        ];

    /// <summary>What a flashed filter's slowest tick takes, which is what limits its rate.</summary>
    public double Instructions(Filter filter) => new LoadEstimate(filter, Profile).Instructions(Profile.FlashedKernel);

    /// <summary>Null if no method meets the spec.</summary>
    public TextTable? Table()
    {
        string[] figures = [.. Ranked.SelectMany(one => Figures(one.Result!)).Select(check => check.Name).Distinct()];
        return Ranked is []
            ? null
            : new TextTable(
                [
                    "method",
                    "size",
                    "bits",
                    .. Times.Select(time => Names.Of(time)),
                    .. figures,
                    "cost",
                    "ESP32 estimate",
                ],
                [.. Ranked.Select(one => Row(one, figures))]
            );
    }

    public IEnumerable<string> Failures()
    {
        foreach (Comparison failed in Methods.Where(comparison => comparison.Failure is not null))
        {
            IEnumerable<string> lines = failed
                .Failure!.Split('\n')
                .Where((line, i) => i == 0 || line.EndsWith("(missed)", StringComparison.Ordinal));
            string misses = string.Join(" ", lines.Select(line => line.Replace("(missed)", "").Trim()));
            yield return $"{failed.Method}: {misses}";
        }
    }

    /// <summary>Such as "elliptic, order 4".</summary>
    public static string Label(Comparison answer) => $"{answer.Method}, {SizeOf(answer.Result!)}";

    /// <summary>The same for each stage of a filter.</summary>
    public static IEnumerable<string> Labels(Filter filter) =>
        from stage in new FilterAnalysis(filter with { Requirement = null }).Stages
        select $"{stage.Group.FactorsText ?? stage.Stage.Method}, {SizeOf(stage)}";

    private static string SizeOf(StageAnalysis result) =>
        result.Parts is [var only]
            ? only.SizeText
            : $"{string.Join(" + ", result.Parts.Select(part => StageFacts.Of(part).Size))} taps";

    private static IEnumerable<Check> Figures(StageAnalysis result) =>
        result.Verdict!.Checks.Where(check =>
            check.Name is not (Judge.PoleRadius or Judge.PeakBetweenBands or Judge.Distance)
            && !Times.Any(time => Names.Of(time) == check.Name)
        );

    private string[] Row(Comparison answer, string[] figures)
    {
        StageAnalysis result = answer.Result!;
        TimeChecks? time = result.Stage.IsLinear
            ? new(result.Parts, result.Stage.RateHz, result.Target!.Passbands)
            : null;
        return
        [
            answer.Method,
            SizeOf(result),
            result.IsQuantized ? $"{StageFacts.Of(result.Stage).Bits}" : "",
            .. Times.Select(figure => time?.Against(figure, null).AchievedText ?? ""),
            .. figures.Select(name => Figures(result).FirstOrDefault(check => check.Name == name)?.AchievedText ?? ""),
            $"{Instructions(InChain(answer)) / Instructions(InChain(Ranked[0])):F1}x",
            result.IsQuantized ? $"{new LoadEstimate(InChain(answer), Profile).FlashedRateHz:F0} Hz" : "",
        ];
    }
}
