using NanoFilter.Design.Analysis;
using NanoFilter.Design.Chains;
using NanoFilter.Design.Specs;
using NanoFilter.Design.StageDesign;

namespace NanoFilter.Design;

/// <summary>Turns a spec into the smallest filter whose integers meet it.</summary>
public static class Designer
{
    /// <summary>Designs each stage. The same spec always gives the same filter.</summary>
    /// <exception cref="InputException">The spec is incomplete, contradictory or past a limit.</exception>
    /// <exception cref="RequirementException">The spec is out of reach; the message has the best result.</exception>
    /// <exception cref="OperationCanceledException"><see cref="DesignOptions.Cancellation"/> was set.</exception>
    public static Filter Design(FilterSpec spec, DesignOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(spec);
        using var _ = new InvariantScope();
        SpecRules.Validate(spec);
        options ??= new DesignOptions();
        using var search = options.OpenSearch();
        var groups = new List<StageGroup>();
        foreach (int index in Enumerable.Range(0, spec.Stages.Length))
        {
            int maxParts = PartsLeft(spec, index, groups);
            DesignOptions inPlace = options with { StageInput = Assembled(spec, groups).OutputMapping };
            groups.Add(StageDesigner.DesignInPlace(spec, index, spec.Stages[index], maxParts, inPlace));
            Assembled(spec, groups).RequireTrueZeros();
        }

        Filter filter = Assembled(spec, spec.Requirement is null ? groups : new Tightening(spec, options).Meet(groups));
        return spec.Requirement is null && ChainBands.Blocked(filter) is { } problem
            ? throw new RequirementException(
                problem,
                "Check their edges. Stages run in a row, so to keep two bands use one bandstop or multiband stage."
            )
            : filter;
    }

    /// <summary>The filter of a spec, from the designs of its stages.</summary>
    internal static Filter Assembled(FilterSpec spec, IEnumerable<StageGroup> groups) =>
        new(spec.Name, spec.RateHz, [.. InRow(groups.SelectMany(group => group.Parts), spec.RateHz)])
        {
            SampleBits = spec.SampleBits,
            Range = spec.Range,
            Requirement = spec.Requirement,
        };

    /// <summary>Tells each stage how long those before it take to settle from rest, to about 0.1%.</summary>
    private static IEnumerable<Stage> InRow(IEnumerable<Stage> stages, double rateHz)
    {
        double seconds = 0;
        foreach (Stage stage in stages)
        {
            yield return stage is ParametricStage other ? other.After(seconds) : stage;
            double samples = stage.Match(
                fir => fir.Length - 1,
                iir => 2 * iir.Values().Length + Settling.OfPoles(iir.Values(), timeConstants: 7),
                each => each.SettlingSamples
            );
            (seconds, rateHz) = (seconds + samples / rateHz, rateHz / stage.Factor);
        }
    }

    /// <summary>The stages left over are shared evenly among the decimators still to come.</summary>
    private static int PartsLeft(FilterSpec spec, int index, List<StageGroup> earlier)
    {
        int spare = Limits.MaxStages - earlier.Sum(group => group.Parts.Length) - (spec.Stages.Length - index),
            decimators = Math.Max(1, spec.Stages.Skip(index).Count(stage => stage.Factor is not null));
        return 1 + (spare + decimators - 1) / decimators;
    }
}
