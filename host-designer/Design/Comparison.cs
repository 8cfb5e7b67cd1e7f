using NanoFilter.Design.Analysis;
using NanoFilter.Design.Chains;
using NanoFilter.Design.Fir;
using NanoFilter.Design.Specs;
using NanoFilter.Design.StageDesign;

namespace NanoFilter.Design;

/// <summary>One method's answer to a stage's spec: a stage, or why it has none.</summary>
internal sealed record Comparison(string Method, StageAnalysis? Result, string? Failure)
{
    private const int MostPartsCompared = 4;

    // In the units of WorkMeter: for a method to meet a requirement, and for any after others have failed at length.
    private const double WorkToTighten = 4,
        WorkAfterFailure = 0.5;

    /// <summary>What the stage adds to its chain, for each of its inputs, as the designer reckons it.</summary>
    public double Cost { get; private init; }

    /// <summary>Under a requirement, the whole filter that meets it with this method.</summary>
    public Filter? Whole { get; private init; }

    /// <summary>For each stage of a valid spec, every method's answer, which meets any requirement too.</summary>
    public static Comparison[][] Of(FilterSpec spec, DesignOptions options)
    {
        using var _ = new InvariantScope();
        using var search = options.OpenSearch();
        var alone = new Comparison[spec.Stages.Length][];
        List<StageGroup> earlier = [];
        for (int index = 0; index < alone.Length; index++)
        {
            // A level in a stage depends on the offset that reaches it, which is nearly the same by any method.
            SampleMapping input = Designer.Assembled(spec, earlier).OutputMapping;
            alone[index] = Of(spec, index, options with { StageInput = input });
            earlier.AddRange(alone[index].Select(answer => answer.Result?.Group).OfType<StageGroup>().Take(1));
        }

        if (spec.Requirement is null || alone.Any(answers => answers.All(answer => answer.Result is null)))
        {
            return alone;
        }

        // Beside each method stand the other stages as the spec has them, or by their cheapest method if that fails.
        StageGroup[] others = [.. alone.Select(AsWritten)];
        var designs = new StageCache(spec, options);
        double wasted = 0;
        return [.. alone.Select((answers, index) => Array.ConvertAll(answers, answer => InChain(answer, index)))];

        StageGroup AsWritten(Comparison[] answers, int index) =>
            TimedCandidate.OrNull(() =>
                StageDesigner.DesignInPlace(spec, index, spec.Stages[index], MostPartsCompared, options)
            )
            ?? answers.Where(answer => answer.Result is not null).MinBy(answer => answer.Cost)!.Result!.Group;

        Comparison InChain(Comparison answer, int index)
        {
            if (answer.Result is null)
            {
                return answer;
            }

            StageGroup[] groups = [.. others[..index], answer.Result.Group, .. others[(index + 1)..]];
            FilterSpec own = spec with { Stages = [.. groups.Select(group => group.Spec!)] };
            double start = SearchScope.Work.Done;
            using var allowance = SearchScope.Work.Allow(wasted > WorkToTighten ? WorkAfterFailure : WorkToTighten);
            try
            {
                groups = new Tightening(own, options, designs).Meet(groups);
                return Answer(answer.Method, groups[index], options) with
                {
                    Whole = Designer.Assembled(own, groups),
                };
            }
            catch (RequirementException error)
            {
                wasted += SearchScope.Work.Done - start;
                return Failed(answer.Method, error);
            }
        }
    }

    /// <summary>
    /// Every method that applies to a stage of a valid spec, whichever one it names. Each ignores the others' keys. A
    /// decimator has one method, so there the best splits into each number of parts are compared.
    /// </summary>
    public static Comparison[] Of(FilterSpec spec, int index, DesignOptions options)
    {
        using var _ = new InvariantScope();
        using var search = options.OpenSearch(index);
        StageSpec stage = spec.Stages[index];
        IEnumerable<(string Name, StageSpec Spec)> rivals = stage.Type != FilterType.Decimate
            ? Rivals(stage, spec.RateOfStageHz(index))
            : Enumerable
                .Range(1, MostPartsCompared)
                .Select(parts => (Wording.Count(parts, "part"), stage with { MaxParts = parts }));
        List<Comparison> answers = [];
        double wasted = 0;
        foreach ((string method, StageSpec own) in rivals)
        {
            // Failures are slow, so after some seconds of them the other methods get only a short search.
            double start = SearchScope.Work.Done;
            using var allowance = SearchScope.Work.Allow(wasted > WorkToTighten ? WorkAfterFailure : double.MaxValue);
            try
            {
                StageGroup group = StageDesigner.DesignInPlace(spec, index, own, own.MaxParts ?? 1, options);
                answers.Add(Answer(method, group, options));
            }
            catch (NanoFilterException error)
            {
                answers.Add(Failed(method, error));
                wasted += SearchScope.Work.Done - start;
            }
        }

        return [.. answers.DistinctBy(answer => answer.Method)];
    }

    private static Comparison Answer(string method, StageGroup group, DesignOptions options)
    {
        return new Comparison(group.FactorsText ?? method, new StageAnalysis(group), null)
        {
            Cost = group.Parts.Sum(part => options.Cost(part) * part.RateHz / group.RateHz),
        };
    }

    /// <summary>A search that was stopped early does not show that the method cannot meet the spec.</summary>
    private static Comparison Failed(string method, NanoFilterException error) =>
        new(
            method,
            null,
            (SearchScope.IsOutOfWork ? "Only a short search was made, and naming the method gives a full one. " : "")
                + error.Problem.TrimEnd()
        );

    private static IEnumerable<(string Name, StageSpec Spec)> Rivals(StageSpec spec, double rateHz)
    {
        foreach (Method method in Methods.Designing(spec))
        {
            StageSpec own = spec with { Method = method.Id };
            own = KeyRules.Ignored(own, method).Aggregate(own, (rest, key) => key.With(rest, null));
            own = DcGainKey.IsImplied(spec) && !DcGainKey.IsImplied(own) ? own with { DcGain = 1 } : own;
            bool lostItsSize =
                (own.Taps ?? own.Order) is null
                && !own.TargetAt(rateHz).HasTolerances
                && (spec.Taps ?? spec.Order) is not null;
            if (KeyRules.Accepts(own, method) && !lostItsSize && own.Phase == spec.Phase)
            {
                yield return (method.NameFor(spec.Definition), own);
            }
        }

        if (Methods.AllowsMinimumPhase(spec))
        {
            yield return (MinimumPhase.Method.Name, Methods.OfMinimumPhase(spec));
        }
    }
}
