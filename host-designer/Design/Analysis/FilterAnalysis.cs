using System.Collections.Immutable;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Analysis;

/// <summary>
/// What a filter will do, worked out from its integers, or from its floating-point design where it has none.
/// </summary>
public sealed class FilterAnalysis
{
    internal FilterAnalysis(Filter filter)
    {
        Filter = filter;
        Stages = [.. filter.Groups.Select((group, index) => new StageAnalysis(group, index + 1))];
        Runs = [.. RunAnalysis.In(filter, Stages)];
        Verdict = filter.Requirement is { } requirement ? ChainJudge.Of(requirement, filter.Stages) : null;
    }

    /// <summary>The filter that was analysed.</summary>
    public Filter Filter { get; }

    /// <summary>Each stage on its own, as the spec counts them: a decimator is one, however it is split.</summary>
    public ImmutableArray<StageAnalysis> Stages { get; }

    /// <summary>The longest stretches of linear stages. A filter that is all linear has one.</summary>
    public ImmutableArray<RunAnalysis> Runs { get; }

    /// <summary>The figures from the filter's input to its output; null unless its stages are all linear.</summary>
    public LinearFigures? Chain => Whole?.Figures;

    /// <summary>Whether the whole filter meets its <see cref="Filter.Requirement"/>; null if it has none.</summary>
    public Verdict? Verdict { get; }

    /// <summary>Whether every stage that carries a spec meets it, and the filter any requirement.</summary>
    public bool Met => Stages.Select(stage => stage.Verdict).Append(Verdict).All(verdict => verdict?.Met ?? true);

    /// <summary>The verdict on the floating-point design.</summary>
    internal Verdict? IdealVerdict =>
        Filter.Requirement is { } requirement
            ? ChainJudge.Of(requirement, [.. Filter.Stages.Select(stage => stage.WithoutIntegers())])
            : null;

    /// <summary>The one run of a filter that is all linear; otherwise null.</summary>
    internal RunAnalysis? Whole => Filter.IsLinear ? Runs[0] : null;

    /// <summary>What the stages of each run do to each other.</summary>
    internal IEnumerable<string> ChainWarnings => Runs.SelectMany(run => run.Bands?.Warnings ?? []);

    /// <summary>Whether the board's converters have a bearing: wide samples come from other ones.</summary>
    internal bool SuitsConverters => Filter.SampleBits == Limits.NarrowSampleBits;

    /// <summary>Where the spec asks for more than the board's converters can show.</summary>
    internal IEnumerable<string> ConverterLimits =>
        from stage in Stages
        where SuitsConverters
        from limit in ConverterLimit.In(stage.Target)
        select Stages.Length > 1 ? $"stage {stage.Number}: {limit}" : limit;

    /// <summary>Analyses a filter, and judges each stage afresh against the spec that it carries.</summary>
    /// <exception cref="InputException">
    /// The filter has no stages or no valid rate, or a stage is empty, unstable, or has a spec that is not valid at its
    /// rate.
    /// </exception>
    public static FilterAnalysis Of(Filter filter)
    {
        ArgumentNullException.ThrowIfNull(filter);
        using var _ = new InvariantScope();

        // Any name will do for an analysis.
        SpecRules.ValidateHead(nameof(filter), filter.RateHz, filter.SampleBits, filter.Stages.Length);
        foreach ((int index, Stage stage) in filter.Stages.Index())
        {
            try
            {
                Validate(stage);
                SpecRules.ValidateDecimation(filter.Stages.Take(index + 1).Select(part => part.Factor));
            }
            catch (InputException error)
            {
                error.StageIndex = index;
                throw;
            }
        }

        filter.Range?.Validate();
        filter.RequireTrueZeros();
        filter.Requirement?.Validate(filter.RateHz, filter.IsLinear);
        return new FilterAnalysis(filter);
    }

    private static void Validate(Stage stage)
    {
        if (stage.Spec is { } spec)
        {
            SpecRules.Validate(spec, stage.RateHz);
        }

        string? problem =
            stage is ParametricStage other ? other.Problem
            : stage.Factor < 1 ? $"decimates by {stage.Factor}"
            : LinearStage.Of(stage).Problem;
        if (problem is not null)
        {
            throw new InputException($"The stage {problem}.", "Correct its coefficients, or design it from a spec.");
        }
    }
}
