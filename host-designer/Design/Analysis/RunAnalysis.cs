using System.Collections.Immutable;

namespace NanoFilter.Design.Analysis;

/// <summary>
/// Linear stages in a row, at any rates, taken together. A run ends at a stage that is not linear, and its figures say
/// nothing of what lies beyond.
/// </summary>
public sealed class RunAnalysis
{
    private readonly Lazy<LinearFigures> _figures;
    private readonly Lazy<ChainBands?> _bands;

    private RunAnalysis(Filter filter, ImmutableArray<StageAnalysis> stages)
    {
        Stages = stages;
        Linear = stages is [var alone] ? alone.Linear! : new LinearRun([.. stages.SelectMany(stage => stage.Parts)]);
        double? withinPercent = filter.Requirement?.SettlingWithinPercent;
        _figures = new(() =>
            stages is [var only] && withinPercent is null
                ? only.Figures!
                : new LinearFigures(Linear, stages is [var one] ? one.Delay : null, withinPercent)
        );
        _bands = new(() => filter.Groups.Count() > 1 ? new ChainBands(filter, this) : null);
    }

    /// <summary>The stages, in order.</summary>
    public ImmutableArray<StageAnalysis> Stages { get; }

    /// <summary>The figures from the first stage's input to the last one's output.</summary>
    public LinearFigures Figures => _figures.Value;

    internal LinearRun Linear { get; }

    internal SampleMapping InputMapping => Stages[0].Stage.InputMapping;

    internal double RateHz => Linear.RateHz;

    /// <summary>Null if the filter has one stage alone.</summary>
    internal ChainBands? Bands => _bands.Value;

    /// <summary>What every stage passes. Empty for a lone stage whose spec does not say.</summary>
    internal IEnumerable<(double From, double To)> PassbandsHz =>
        Bands?.Passbands.Select(band => (band.FromHz, band.ToHz))
        ?? Stages[0]
            .Target?.Passbands.Select(band => (Stages[0].Target!.ToHz(band.Low), Stages[0].Target!.ToHz(band.High)))
        ?? [];

    /// <summary>"stage 1", "stages 3 and 4" or "stages 3 to 5".</summary>
    internal string Name =>
        Stages.Length == 1
            ? $"stage {Stages[0].Number}"
            : $"stages {Stages[0].Number} {(Stages.Length == 2 ? "and" : "to")} {Stages[^1].Number}";

    internal static IEnumerable<RunAnalysis> In(Filter filter, ImmutableArray<StageAnalysis> stages)
    {
        for (int first = 0; first < stages.Length; first++)
        {
            if (stages.Skip(first).TakeWhile(stage => stage.Stage.IsLinear).Count() is > 0 and var count)
            {
                // Behind a non-linear stage, a downsample by itself is no run: its response is flat.
                if (filter.IsLinear || count > 1 || stages[first].Stage is not ParametricStage { Factor: > 1 })
                {
                    yield return new RunAnalysis(filter, stages.Slice(first, count));
                }

                first += count;
            }
        }
    }
}
