using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Chains;

/// <summary>Tightens the stages' own limits until the whole filter meets its requirement, at little cost.</summary>
/// <remarks>
/// Gains in dB add up, so each stage is fitted to what the others leave of the required bands. Limits in time and
/// bounds on a slope do not divide so. For those, each round takes the step that gains most for its cost.
/// </remarks>
/// <param name="spec">The filter's spec.</param>
/// <param name="options">The designer's options.</param>
/// <param name="shared">Designs that other searches have made for the same places.</param>
internal sealed class Tightening(FilterSpec spec, DesignOptions options, StageCache? shared = null)
{
    private const int MaxRounds = 24,
        MaxIdleRounds = 3;

    // The work allowed, in the units of WorkMeter: a fixed amount, plus a multiple of what the stages took as written.
    private const double MinWork = 8,
        WorkForEachSpent = 3;

    // The search ends once designs that were out of reach have taken so much.
    private const double MaxWastedWork = 5;

    // A step multiplies an error limit by a factor between these two.
    private const double MinStepFactor = 0.01,
        MaxStepFactor = 0.85;

    // The ripple that each stage is first given, as a share of an even split. With the first, each keeps its own.
    private static readonly double[] RippleShares = [double.PositiveInfinity, 1, 0.5, 0.2, 0.05];

    private readonly StageCache _designs = shared ?? new(spec, options);
    private readonly StageSpec[] _written = [.. spec.Stages.Select(DcGainKey.Stated)];
    private int[] _mostParts = [];
    private int[] _adjustable = [];
    private bool _holdsDc;
    private double _wastedWork;

    private bool HasGivenUp => _wastedWork > MaxWastedWork;

    /// <summary>Starts from the stages as each was designed for its own spec.</summary>
    /// <exception cref="RequirementException">No tightening was enough.</exception>
    public StageGroup[] Meet(IReadOnlyList<StageGroup> groups)
    {
        ChainCandidate chain = new(spec.Requirement!, [.. _written.Zip(groups, _designs.Of)]);
        if (chain.Excess == 0)
        {
            return [.. groups];
        }

        int spare = (Limits.MaxStages - groups.Sum(group => group.Parts.Length)) / groups.Count;
        _mostParts = [.. groups.Select(group => group.Parts.Length + spare)];
        _adjustable = [.. Enumerable.Range(0, groups.Count).Where(k => GainBudget.Applies(chain.Choices[k].Target))];
        _holdsDc = chain.Choices.All(choice => choice.Target.Type.Shape?.PassesDc ?? true);

        using var _ = SearchScope.Work.Allow(MinWork + WorkForEachSpent * SearchScope.Work.Done);
        ChainCandidate found = chain.IsHopeless ? chain : Stepped(Fitted(chain));
        found = found.Excess == 0 ? Relaxed(found) : throw Shortfall(found);

        // A gain of 1 at 0 Hz is given up only if that is the one way found.
        if (found.Choices.Index().Any(one => MovesDc(one.Item, one.Index)))
        {
            _holdsDc = true;
            found = Stepped(Fitted(chain)) is { Excess: 0 } held ? Relaxed(held) : found;
        }

        return [.. found.Choices.Select(AsWritten)];
    }

    private bool MovesDc(StageCandidate choice, int k) =>
        Math.Abs(choice.Spec.DcGain / _written[k].DcGain - 1 ?? 0) > DcGainKey.Tolerance;

    /// <summary>
    /// Ranks a step by how much nearer it comes for its added cost. One that comes no nearer ranks below all that do.
    /// </summary>
    private static double GainPerCost(ChainCandidate from, ChainCandidate to) =>
        to.Excess < from.Excess
            ? (from.Excess - to.Excess) / Math.Max(to.Cost - from.Cost, 1e-3 * from.Cost)
            : from.Excess - to.Excess;

    /// <summary>The cheapest chain found that keeps the required bands, or else the nearest.</summary>
    private ChainCandidate Fitted(ChainCandidate start)
    {
        ChainCandidate best = start;

        // An even split can be cheaper than one stage giving up everything, so it is always tried too.
        bool IsWanted(double _, int rank) => best.BandExcess > 0 || (rank == 1 && best != start);
        foreach (double share in RippleShares.TakeWhile(IsWanted))
        {
            ChainCandidate flattened = _adjustable.Aggregate(start, (chain, k) => Flattened(chain, start, k, share));
            foreach (int first in Enumerable.Range(0, _adjustable.Length))
            {
                // A stage's new design moves the others' shares a little, so they go round twice.
                ChainCandidate chain = flattened;
                for (int turn = 0; turn < 2 * _adjustable.Length && chain.BandExcess > 0; turn++)
                {
                    int k = _adjustable[(first + turn) % _adjustable.Length];
                    chain = Fit(chain, k, chain.Choices[k].Spec, isOptional: true);
                }

                best = (chain.BandExcess, chain.Cost).CompareTo((best.BandExcess, best.Cost)) < 0 ? chain : best;
            }
        }

        return best;
    }

    /// <summary>The chain with one stage's ripple cut to a share of an even split.</summary>
    private ChainCandidate Flattened(ChainCandidate chain, ChainCandidate start, int k, double share)
    {
        StageCandidate choice = start.Choices[k];
        GainBudget all = start.ShareOf(k, amongIdeal: true);
        double rippleDb = share * all.Inside(_written[k]).WidthDb / _adjustable.Length;
        bool isBound = all.LowDb > double.MinValue || all.HighDb < double.MaxValue;
        return isBound && rippleDb > 0 && rippleDb < RippleWindow.Of(choice.Verdict.Bands).SpanDb
            ? With(chain, k, GainBudget.WithRipple(all.WithStopband(choice.Spec), rippleDb))
                ?? With(chain, k, GainBudget.WithRipple(choice.Spec, rippleDb))
                ?? chain
            : chain;
    }

    /// <summary>The chain with one stage designed for what the others leave it, as far as that can be done.</summary>
    /// <param name="chain">The chain.</param>
    /// <param name="k">The stage.</param>
    /// <param name="start">The spec to tighten.</param>
    /// <param name="isOptional">Whether a stage that already keeps to its share is left alone.</param>
    private ChainCandidate Fit(ChainCandidate chain, int k, StageSpec start, bool isOptional)
    {
        // Fitting a stage into less than this share of its room would be expensive. It is cheaper to flatten the others
        // first.
        const double MinRoomShare = 0.2;
        GainBudget share = chain.ShareOf(k),
            window = share.Inside(_written[k]);
        double roomDb = chain.ShareOf(k, amongIdeal: true).Inside(_written[k]).WidthDb / _adjustable.Length;
        Verdict verdict = chain.Choices[k].Verdict;
        bool hasRoom = window.WidthDb > Math.Max(0, MinRoomShare * roomDb),
            passes = share.HoldsPassband(verdict),
            stops = verdict.Bands.All(b => !b.Band.IsStop || Decibels.FromGain(b.HighestGain) <= share.StopDb);
        if (isOptional && stops && (passes || !hasRoom))
        {
            return chain;
        }

        // A gain that the user wrote is kept, and the default wherever a steady input reaches the output.
        bool mayMoveDc = spec.Stages[k].DcGain is null && (!_holdsDc || _written[k].DcGain is null);
        IEnumerable<StageSpec> passbands = hasRoom
            ? window.WithPassband(start with { DcGain = _written[k].DcGain }, mayMoveDc)
            : [];
        passbands = passes || !hasRoom ? passbands.Prepend(start) : passbands;

        // If the whole extra attenuation is out of reach, half of it is tried, which leaves the rest to another stage.
        foreach (double part in stops ? [1] : (double[])[1, 0.5])
        {
            ChainCandidate? nearest = null;
            foreach (StageSpec passband in passbands)
            {
                if (With(chain, k, share.WithStopband(passband, part)) is { } tried)
                {
                    if (!hasRoom || share.HoldsPassband(tried.Choices[k].Verdict))
                    {
                        return tried;
                    }

                    nearest = nearest?.BandExcess <= tried.BandExcess ? nearest : tried;
                }
            }

            if (nearest is not null)
            {
                return nearest;
            }
        }

        return chain;
    }

    /// <summary>Takes steps until the requirement is met, or they stop helping. Gives the nearest chain.</summary>
    private ChainCandidate Stepped(ChainCandidate chain)
    {
        ChainCandidate nearest = chain;
        for (int round = 0, idle = 0; chain.Excess > 0 && round < MaxRounds && idle < MaxIdleRounds; round++)
        {
            ChainCandidate from = chain;
            ChainCandidate[] steps = Steps(from);
            if (steps is [])
            {
                break;
            }

            chain = steps.Where(step => step.Excess == 0).MinBy(step => step.Cost)
                ?? Fitted(steps.MaxBy(step => GainPerCost(from, step))!);
            (nearest, idle) = chain.Excess < 0.98 * nearest.Excess ? (chain, 0) : (nearest, idle + 1);
        }

        return nearest;
    }

    /// <summary>The steps for the worst miss that has any.</summary>
    private ChainCandidate[] Steps(ChainCandidate chain) =>
        chain
            .Findings.Where(finding => !finding.Check.Met)
            .OrderByDescending(finding => finding.Check.ErrorRatio)
            .Select(finding => OtherMethods(chain).Concat(TighterLimits(chain, finding)).ToArray())
            .FirstOrDefault(steps => steps.Length > 0)
        ?? [];

    /// <summary>
    /// Steps that change a stage's method. Another family's step response or ripple may be all that the chain needs.
    /// </summary>
    private IEnumerable<ChainCandidate> OtherMethods(ChainCandidate chain) =>
        from k in _adjustable
        where _written[k] is { Method: DesignMethod.Auto, Factor: null }
        let open = WithMethodAsWritten(chain.Choices[k].Spec, k) with
        {
            MaxDelaySeconds = _written[k].MaxDelaySeconds,
            MaxOvershootPercent = _written[k].MaxOvershootPercent,
            MaxSettlingSeconds = _written[k].MaxSettlingSeconds,
            SettlingWithinPercent = _written[k].SettlingWithinPercent,
        }
        from other in Methods.Contenders(open)
        let step = With(chain, k, other)
        where step?.Excess < chain.Excess
        select step;

    private IEnumerable<ChainCandidate> TighterLimits(ChainCandidate chain, ChainFinding finding)
    {
        foreach ((int k, StageCandidate choice) in chain.Choices.Index())
        {
            foreach (AdjustableLimit limit in AdjustableLimit.For(finding, choice.Target, spec.Requirement!.TimeLimits))
            {
                double reached = limit.Reached(choice.Target, choice.Group.Whole);

                // Delays add up, so one stage can give back the whole excess. Errors only shrink by a share.
                double share = finding.Figure is TimeFigure.Delay or TimeFigure.Settling
                    ? Math.Min(0.98, 1 - (finding.Check.Achieved - finding.Check.Asked!.Value) / reached)
                    : Math.Min(MaxStepFactor, 0.99 / finding.Check.ErrorRatio);
                share = Math.Max(share, finding.Figure is null or TimeFigure.Overshoot ? MinStepFactor : 0.3);
                IEnumerable<ChainCandidate> steps = (limit.Shares ?? [share, Math.Sqrt(share), Math.Pow(share, 0.25)])
                    .Select(part => With(chain, k, limit.Set(WithMethodAsWritten(choice.Spec, k), reached * part)))
                    .OfType<ChainCandidate>()
                    .Where(step => step != chain);
                foreach (ChainCandidate step in limit.Shares is null ? steps.Take(1) : steps)
                {
                    yield return step;
                }
            }
        }
    }

    /// <summary>The spec with its choice of method as open as it was written.</summary>
    private StageSpec WithMethodAsWritten(StageSpec stage, int k) =>
        stage with
        {
            Method = _written[k].Method,
            Phase = _written[k].Phase,
            LinearPhase = _written[k].LinearPhase,
        };

    /// <summary>Loosens each stage again as far as the final designs of the others allow.</summary>
    private ChainCandidate Relaxed(ChainCandidate met) =>
        _adjustable.Aggregate(met, (chain, k) =>
            chain.Choices[k].Spec != _written[k]
            && Fit(chain, k, _written[k], isOptional: false) is { Excess: 0 } relaxed
            && relaxed.Cost < chain.Cost
                ? relaxed
                : chain
        );

    /// <summary>The chain with one stage designed for another spec, or null if that is out of reach.</summary>
    private ChainCandidate? With(ChainCandidate chain, int k, StageSpec stage)
    {
        if (stage == chain.Choices[k].Spec)
        {
            return chain;
        }

        double start = SearchScope.Work.Done;
        using var _ = SearchScope.Work.Allow(HasGivenUp ? 0 : double.MaxValue);
        StageCandidate? choice = _designs.For(k, stage, _mostParts[k]);
        _wastedWork += choice is null ? SearchScope.Work.Done - start : 0;
        return choice is not null && MeetsOwnSpec(choice, k) ? chain.With(k, choice) : null;
    }

    /// <summary>A filter file carries the spec as it was written, and is judged by that.</summary>
    private bool MeetsOwnSpec(StageCandidate choice, int k) =>
        choice.Spec == _written[k] || Judge.Of(choice.Target.With(spec.Stages[k]), choice.Group.Whole).Met;

    /// <summary>A stage carries its spec as the user wrote it, and a note on what it was designed for.</summary>
    private StageGroup AsWritten(StageCandidate choice, int index)
    {
        StageSpec tight = choice.Spec,
            written = _written[index];
        string ValueOf(SpecKey key) =>
            key.ValueIn(tight) switch
            {
                object[] edges => FrequencyRules.Show([.. edges.Select(hz => Math.Round((double)hz, 9))]),
                double value => $"{value:G6}",
                var value => $"{value}".ToLowerInvariant(),
            };
        string[] changes =
        [
            .. Math.Abs(tight.PassCentre - 1 ?? 0) > 1e-6 ? [$"a passband about {tight.PassCentre:G6}"] : (string[])[],
            .. from key in tight.GivenKeys
            where key.With(written, key.ValueIn(tight)) != written
            select key == MultibandType.BandList
                ? $"tolerances of {string.Join(", ", tight.Bands.Select(band => band.Tolerance))}"
                : $"{key} = {ValueOf(key)}",
        ];
        Stage first = choice.Group.Parts[0] with { Spec = spec.Stages[index] };
        string note = $"To meet [require], it is designed for {Wording.List(changes)}.";
        return choice.Group with
        {
            Parts = choice.Group.Parts.SetItem(0, changes is [] ? first : first with { Notes = first.Notes.Add(note) }),
        };
    }

    private RequirementException Shortfall(ChainCandidate nearest)
    {
        ChainFinding worst = nearest.Findings.MaxBy(finding => finding.Check.ErrorRatio)!;
        TimeChecks TimeOf(StageCandidate one) =>
            new([one.Group.Whole], one.Target.RateHz, one.Target.Passbands, spec.Requirement!.SettlingWithinPercent);
        IEnumerable<string> shares = nearest.Choices.Select(
            (choice, k) =>
                $"stage {k + 1} has "
                + (
                    worst.Figure is { } figure
                        ? TimeOf(choice).Against(figure, null).AchievedText
                        : Decibels.LevelText(Decibels.ToGain(choice.GainDb(worst.AtHz!.Value)))
                )
        );
        bool holdsDc = _holdsDc && spec.Stages.Any(DcGainKey.IsImplied),
            isSpent = HasGivenUp || SearchScope.Work.Left < MinWork / 10;
        string figures = string.Concat(nearest.Findings.Select(finding => $"  {finding.Check}\n")),
            place = worst.Figure is null ? $"At {worst.AtHz:G5} Hz" : $"Of the {worst.Check.Name}",
            ranOut = isSpent ? " The search reached its limit of work." : "",
            dc = holdsDc && nearest.BandExcess > 0 ? " The gain at 0 Hz is held at 1 unless a stage sets dc_gain." : "";
        return new RequirementException(
            $"The whole filter does not meet [require], even with its stages' tolerances tightened:\n{figures}",
            $"{place}, {Wording.List([.. shares])}.{ranOut}{dc} Each stage must still meet its own spec, so move an "
                + "edge, give a stage pass, stop and tolerances in place of a size, or ask for less."
        )
        {
            Missed = MissedLimits.Among(nearest.Findings.Select(finding => finding.Check)),
        };
    }
}
