using NanoFilter.Design.Specs;
using NanoFilter.Design.StageDesign;

namespace NanoFilter.Design.Chains;

/// <summary>The designs of a chain's stages for tighter specs than their own. Each is made once.</summary>
/// <param name="spec">The filter's spec.</param>
/// <param name="options">The designer's options.</param>
internal sealed class StageCache(FilterSpec spec, DesignOptions options)
{
    private readonly Dictionary<(int Index, StageSpec Spec, int MostParts), StageCandidate?> _tried = [];

    /// <summary>Null if the spec is out of reach, or if there is no work left to try it.</summary>
    public StageCandidate? For(int index, StageSpec stage, int mostParts)
    {
        if (_tried.TryGetValue((index, stage, mostParts), out StageCandidate? known) || SearchScope.IsOutOfWork)
        {
            return known;
        }

        StageGroup? group = TimedCandidate.OrNull(() =>
        {
            // One spec out of reach must leave work for others.
            using var _ = SearchScope.Work.Allow(SearchScope.Work.Left / 3);
            SpecRules.Validate(stage, spec.RateOfStageHz(index));

            // A finite ceiling, even a huge one, tells a method to skip the work of explaining a failure.
            DesignOptions trial = options with { CostCeiling = double.MaxValue };
            return StageDesigner.DesignInPlace(spec, index, stage, mostParts, trial);
        });
        return _tried[(index, stage, mostParts)] = group is null ? null : Of(stage, group);
    }

    /// <summary>A design that is already made.</summary>
    public StageCandidate Of(StageSpec stage, StageGroup group) =>
        new(
            stage.TargetAt(group.RateHz),
            group,
            group.Parts.Sum(part => options.Cost(part) * part.RateHz / spec.RateHz)
        );
}
