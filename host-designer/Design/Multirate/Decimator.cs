using NanoFilter.Design.Analysis;
using NanoFilter.Design.Fir;
using NanoFilter.Design.Specs;
using NanoFilter.Design.Timing;

namespace NanoFilter.Design.Multirate;

/// <summary>Chooses the split of a decimator that takes the fewest multiplications.</summary>
/// <remarks>
/// Formulas rank the splits, floating point ranks the likely ones, and the best of those get integers.
/// </remarks>
internal static class Decimator
{
    /// <summary>The longest impulse response of all the stages together, which judging must transform.</summary>
    public const int MostWholeTaps = 1 << 18;

    private const int MaxDrafts = 16;

    // How far a formula may overstate one split's cost against another's.
    private const double EstimateError = 1.25;

    // In the units of WorkBudget: no further split is begun after so much.
    private const double DraftWork = 1.5,
        IntegerWork = 3;

    public static StageGroup Design(Target target, DesignOptions options)
    {
        SearchScope.Using(StageGroup.PartMethod, isFir: true);
        return Best(target, Candidates(target, options), options);
    }

    private static Split[] Candidates(Target target, DesignOptions options)
    {
        Split[] likely = Split.Likely(target, Math.Min(options.MostParts, target.Spec.MaxParts ?? Split.MostStages)),
            fitting = [.. likely.Where(split => split.WholeTaps <= MostWholeTaps)];
        return fitting.Length > 0 && (fitting[0].Overrun == 1 || likely[0].Overrun > 1)
            ? fitting
            : throw SpecKey.Error(
                "factor",
                $"This decimator's response would be about {likely[0].WholeTaps:N0} input samples long, and the limit "
                    + $"is {MostWholeTaps:N0}.",
                "Widen the transition, or share the factor between two decimate stages, the first with a wide one."
            );
    }

    private static StageGroup Best(Target target, Split[] splits, DesignOptions options)
    {
        var work = new WorkBudget();
        var drafts = new List<(JointDesign Design, SplitResult Ideal)>();

        // Fewer stages have less delay, so under limits in time the more expensive splits have a chance too.
        bool isTimed = target.Spec.IsTimed;
        foreach (Split split in splits.Take(MaxDrafts).Union(isTimed ? splits.DistinctBy(s => s.Factors.Length) : []))
        {
            bool isLikely = isTimed || split.Cost < EstimateError * splits[0].Cost;
            if (drafts.Count == 0 || (work.Done < DraftWork && split.Overrun == 1 && isLikely))
            {
                var design = new JointDesign(target, split, work);
                drafts.Add((design, isTimed ? Judged(target, design.Ideal()) : design.Ideal()));
            }
        }

        SplitResult? best = null;
        foreach ((JointDesign design, SplitResult ideal) in drafts.OrderBy(draft => Rank(draft.Ideal)))
        {
            if (best is not null && (work.Done > IntegerWork || !ideal.Met || (best.Met && ideal.Cost >= best.Cost)))
            {
                break;
            }

            SplitResult result = options.Ideal ? ideal : design.Integers();
            if (best is null || Rank(result).CompareTo(Rank(best)) < 0)
            {
                result = Judged(target, result);
                best = best is null || Rank(result).CompareTo(Rank(best)) < 0 ? result : best;
            }
        }

        return best!.Met
            ? Grouped(target, best.Parts)
            : OneShapedFir(target, options) ?? throw Shortfall(target, best, options);
    }

    /// <summary>
    /// The parts of a split are designed for the gains alone. A single FIR costs more, but its taps can be shaped for
    /// the step response too.
    /// </summary>
    private static StageGroup? OneShapedFir(Target target, DesignOptions options)
    {
        StageSpec spec = target.Spec;
        StageSpec lowpass = spec with
        {
            Factor = null,
            MaxParts = null,
            MaxSettlingSeconds = spec.MaxSettlingSeconds - (spec.Factor - 1) / target.RateHz,
        };
        if (!spec.IsTimed || lowpass.MaxSettlingSeconds <= 0)
        {
            return null;
        }

        return TimedChoice.Best(target.With(lowpass), [Equiripple.Method], options) is FirStage fir
            ? Grouped(target, [fir with { Method = StageGroup.PartMethod, Decimation = spec.Factor!.Value }])
            : null;
    }

    private static RequirementException Shortfall(Target target, SplitResult nearest, DesignOptions options)
    {
        Stage whole = Grouped(target, nearest.Parts).Whole;
        string fix =
            Judge.Of(target.WithoutTime(), whole).Met
                ? "A decimator has linear phase, so its transition sets its delay and its step, and settling includes "
                    + "the wait for the next output. Widen the transition, lower factor, or give the decimator the "
                    + "widest transition and put the sharp edge in a lowpass stage after it."
            : options.Ideal ? "Widen the transition, or loosen the tolerances."
            : "Loosen the tolerances, or widen the transition. Past about 100 dB, 16-bit taps run short of bits.";
        string taps = Wording.List([.. nearest.Parts.Select(part => $"{part.Length}")]);
        return Judge.Of(target, whole).Shortfall($"{taps} taps, decimating by {nearest.Split}", fix);
    }

    /// <summary>The result with the judge's error ratio for the whole decimator, in place of the parts' own.</summary>
    private static SplitResult Judged(Target target, SplitResult result) =>
        result with
        {
            ErrorRatio = Judge.Of(target, Grouped(target, result.Parts).Whole) is { Met: false } miss
                ? miss.ErrorRatio
                : 0,
        };

    private static (double Miss, double Cost, int Stages) Rank(SplitResult result) =>
        (Math.Max(result.ErrorRatio, 1), result.Cost, result.Parts.Length);

    private static StageGroup Grouped(Target target, IEnumerable<FirStage> parts) =>
        new(0, new Filter("", target.RateHz, [.. parts]).Stages);
}
