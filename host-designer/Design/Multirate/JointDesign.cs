using System.Collections.Immutable;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Multirate;

/// <summary>A split's stages, and the worst share of an allowed error that any of them uses.</summary>
internal sealed record SplitResult(Split Split, ImmutableArray<FirStage> Parts, double ErrorRatio)
{
    public bool Met => ErrorRatio <= 1;

    /// <summary>Non-zero multiplications an input sample.</summary>
    public double Cost =>
        Parts.Reverse().Aggregate(0.0, (later, part) => (later + part.Values().Count(tap => tap != 0)) / part.Factor);
}

/// <summary>
/// Designs the stages of one split in turn, each against the others, until all of them hold together.
/// </summary>
internal sealed class JointDesign(Target target, Split split, WorkBudget work)
{
    private const int MaxRounds = 6;

    // A margin on the envelope, so that a slight change in the last stage does not force another round.
    private const double Margin = 1.01;

    private readonly Target? _chain = split.Halfband is { } plan ? plan.Front : target;
    private readonly int[] _sizes = [.. split.Taps.Select(taps => (int)Math.Min(Math.Round(taps), Limits.MaxTaps))];
    private readonly bool[] _limitsDroop = new bool[split.Factors.Length];
    private int? _halfbandSize;
    private GainEnvelope? _envelope;

    /// <summary>The shortest stages in floating point.</summary>
    public SplitResult Ideal() => Design(inIntegers: false);

    /// <summary>The shortest stages in integers. It starts from what <see cref="Ideal"/> found.</summary>
    public SplitResult Integers() => Design(inIntegers: true);

    private SplitResult Design(bool inIntegers)
    {
        (FirStage[] parts, double ratio) = _chain is null ? ([], 0) : Chain(_chain, inIntegers);
        if (split.Halfband is { } plan)
        {
            var goal = new HalfbandGoal(plan, target.Spec, work);
            int size = _halfbandSize ?? (_sizes[^1] + 1) / 4;
            PartTaps taps = Shortest(goal, ref size, (1, (Limits.MaxTaps + 1) / 4), inIntegers);
            (parts, ratio, _halfbandSize) = ([.. parts, goal.ToStage(taps, 2)], Math.Max(ratio, taps.ErrorRatio), size);
        }

        return new SplitResult(split, [.. parts], ratio);
    }

    private (FirStage[] Parts, double ErrorRatio) Chain(Target chain, bool inIntegers)
    {
        int count = split.Factors.Length - (split.Halfband is null ? 1 : 2);
        for (int round = 1; ; round++)
        {
            GainEnvelope assumed = _envelope ?? GainEnvelope.Typical(chain);
            List<Upstream> before = [Upstream.None];
            var early = new PartTaps[count];
            EarlyGoal Early(int k, GainEnvelope whole) =>
                new(chain, before[k], split.Factors[k], whole, _limitsDroop[k], work);
            for (int k = 0; k < count; k++)
            {
                early[k] = Shortest(Early(k, assumed), ref _sizes[k], (2, Limits.MaxTaps), inIntegers);
                before.Add(before[k].Then(early[k], split.Factors[k]));
                double edge = before[^1].Direct(chain.Bands[0].High * before[^1].Factor);
                if (edge < SplitEstimate.DeepestDroop && !_limitsDroop[k])
                {
                    _limitsDroop[k--] = true;
                    before.RemoveAt(before.Count - 1);
                }
            }

            var goal = new LastGoal(chain, before[^1], work);
            PartTaps last = Shortest(goal, ref _sizes[count], (2, Limits.MaxTaps), inIntegers);
            GainEnvelope found = goal.EnvelopeOf(last);
            double ratio = early.Select((taps, k) => Early(k, found).ErrorRatioOf(taps)).Append(last.ErrorRatio).Max();

            // The first round assumes a typical envelope, which may have been too strict, so it is repeated with the
            // measured one. After that the envelope only grows, so the rounds converge.
            bool mayShrink = _envelope is null && count > 0 && !work.IsSpent,
                mayMend = ratio > 1 && last.Met && early.All(taps => taps.Met);
            _envelope = ratio > 1 || _envelope is null ? found.Over(_envelope ?? found, Margin) : _envelope;
            if (round == MaxRounds || !(mayMend || (mayShrink && ratio <= 1)))
            {
                last =
                    inIntegers && count > 0 ? last with { Ideal = IdealLast(chain, early, last.Phase.Length) } : last;
                IEnumerable<FirStage> parts = early
                    .Append(last)
                    .Select((taps, k) => goal.ToStage(taps, split.Factors[k]));
                return ([.. parts], ratio);
            }
        }
    }

    /// <summary>
    /// The last stage's floating-point taps, designed against the floating-point versions of the earlier stages.
    /// </summary>
    private double[] IdealLast(Target chain, PartTaps[] early, int length)
    {
        Upstream before = early.Index().Aggregate(Upstream.None, (stages, next) =>
            stages.Then(next.Item.WithoutIntegers(), split.Factors[next.Index]));
        return new LastGoal(chain, before, work).Ideal(length).Half;
    }

    /// <summary>
    /// The shortest taps. The size comes in as the first guess, and goes out as the least that floating point needs.
    /// </summary>
    private PartTaps Shortest(PartGoal goal, ref int size, (int Least, int Most) sizes, bool inIntegers)
    {
        (size, PartTaps ideal) = SizeSearch.Least(goal.Ideal, goal.GainPerStep, size, sizes, () => work.IsSpent);

        // Integers that miss with twice the taps are short of bits.
        sizes = (size, ideal.Met ? Math.Min(2 * size + 16, sizes.Most) : size);
        return inIntegers
            ? SizeSearch.Least(goal.Integers, goal.GainPerStep, size, sizes, () => work.IsSpent).Taps
            : ideal;
    }
}
