using NanoFilter.Design.Analysis;

namespace NanoFilter.Tests.Design;

internal static class Verdicts
{
    /// <summary>Judges a filter's stage against any spec, as a user of the library would.</summary>
    public static Verdict Against(this Stage stage, StageSpec spec) =>
        FilterAnalysis.Of(new Filter("judged", stage.RateHz, [stage with { Spec = spec }])).Stages[0].Verdict!;
}
