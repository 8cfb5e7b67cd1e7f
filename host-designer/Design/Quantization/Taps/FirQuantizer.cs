using NanoFilter.Design.Fir;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Quantization.Taps;

/// <summary>Gives a floating-point design its integers, at its own length.</summary>
internal sealed class FirQuantizer(Target target, DesignOptions options, Workload work)
{
    public const double Quick = 1;
    public const double Thorough = 12;

    // With no spec to meet, an error this near the floating-point one is not worth a search.
    private const double NearlyIdeal = 1.002;
    private const int Rounds = 5;

    // A miss by less than this is reported as it is.
    private const double NearMiss = 1.1;

    // The most by which a search might lower the error of plain rounding.
    private const double MostGain = 100;

    /// <summary>The best integers for a stage's floating-point taps at another shift, whether or not they meet the target.</summary>
    public static FirStage Requantize(Target target, FirStage stage, int shift)
    {
        target = new Target(target.Spec with { Shift = shift }, target.RateHz);
        stage = stage with { Taps = [], Notes = [], Warnings = [] };
        if (target.Bands.IsEmpty)
        {
            return TapRounding.Round(stage, target.Spec);
        }

        TapRounding.Fitting(target.Spec, [.. stage.Ideal]);
        LinearPhase phase = new Lengths(target).PhaseOf(stage.Length);
        var draft = new Draft(phase, phase.Fold(stage.Ideal), Goal.Of(target))
        {
            IsEquiripple = stage.Method == Names.Of(DesignMethod.Equiripple),
        };
        var quantizer = new FirQuantizer(target, new DesignOptions(), new Workload());
        Attempt best = quantizer.Best(Attempt.Of(target, draft, stage));
        FirStage found = (best.Met ? best : quantizer.NearestMiss(best)).Stage;
        return stage with { Taps = found.Taps, Shift = found.Shift };
    }

    /// <summary>All that can be done at one length.</summary>
    public Attempt Best(Attempt ideal)
    {
        if (target.HasTolerances)
        {
            Attempt quick = Meet(ideal, Quick), found = quick.Met ? quick : Attempt.FirstMet([quick, Meet(ideal, 2 * Thorough)]);
            return found.Met ? WithExactDc(found) : found;
        }

        if (!ideal.Draft.IsEquiripple)
        {
            return Attempt.Of(target, ideal.Draft, TapRounding.Round(ideal.Stage, target.Spec));
        }

        bool mayTame = ideal is { Verdict.HasPeak: true, Draft.Minimax: not null };
        Attempt? best = mayTame && !TapFormat.For(target.Spec, ideal.Draft.Half).Holds(ideal.Draft.Half) ? null : LeastError(ideal.Draft);
        if (mayTame && !(best?.Verdict.WeightedError < 1.5 * ideal.Verdict.WeightedError))
        {
            Attempt tamed = LeastError(Equiripple.Tamed(target, ideal.Draft.Phase));
            return best?.Verdict.WeightedError <= tamed.Verdict.WeightedError ? best : tamed;
        }

        return best!;
    }

    /// <summary>Integers that meet the spec, or else the nearest miss. There is no search if rounding will do.</summary>
    public Attempt Meet(Attempt ideal, double effort)
    {
        Draft draft = ideal.Draft;
        TapGoal aim = Aim(draft, draft.Goal, level: 1);
        Attempt rounded = Judged(draft, aim.Format, aim.Round(draft.Half));
        if (rounded.Met)
        {
            return rounded;
        }

        options.Progress?.Invoke($"searching the integers of {draft.Phase.Length} taps");
        return Attempt.FirstMet(Searches().Prepend(rounded));

        IEnumerable<Attempt> Searches()
        {
            Attempt centred = Search(draft, aim, effort);
            yield return centred;
            if (draft.IsEquiripple && PassbandShift.Lowest(target, draft.Goal) is { } gain && centred.Usage < Math.Pow(gain, -2))
            {
                yield return Search(draft, Aim(draft, PassbandShift.Apply(draft.Goal, gain), level: 1), effort);
            }
        }
    }

    /// <summary>The same length with a DC gain of exactly 1 or 0, if that still meets the spec.</summary>
    public Attempt WithExactDc(Attempt met)
    {
        if (WantedDc(met.Draft) is not { } dc || met.Stage.DcGain == dc)
        {
            return met;
        }

        Draft draft = met.Draft;
        Attempt exact = Attempt.FirstMet(Candidates().Where(attempt => attempt.Stage.DcGain == dc).Append(met));
        return exact.Stage.DcGain == dc ? WithNote(exact, $"The gain at 0 Hz is exactly {dc}.") : met;

        IEnumerable<Attempt> Candidates()
        {
            // ripple_db leaves the gain free, so the whole response can be scaled to put 0 Hz at 0 dB.
            double scale = 1 / draft.Phase.Unfold(draft.Half).Sum();
            if (dc == 1 && draft.IsEquiripple && target.Spec.RippleDb is not null)
            {
                Draft scaled = draft with { Half = [.. draft.Half.Select(tap => tap * scale)], Goal = PassbandShift.Apply(draft.Goal, scale) };
                TapGoal aim = Aim(scaled, scaled.Goal, level: 1) with { DcGain = dc };
                Attempt found = Search(scaled, aim, Quick);
                yield return found with { Draft = draft, Stage = found.Stage with { Ideal = met.Stage.Ideal } };
            }

            Attempt pinned = Search(draft, Aim(draft, draft.Goal, level: 1) with { DcGain = dc }, Quick);
            yield return pinned;
            if (pinned.Usage < 1.05)
            {
                yield return Search(draft, Aim(draft, draft.Goal, level: 1) with { DcGain = dc }, Thorough);
            }
        }
    }

    /// <summary>What to report of a spec out of reach: the loose bands met, and the tight ones as nearly as can be.</summary>
    public Attempt NearestMiss(Attempt missed)
    {
        if (missed.Usage < NearMiss || double.IsFinite(options.CostCeiling))
        {
            return missed;
        }

        Draft draft = missed.Draft;
        Goal Loosened(double tolerance) =>
            missed.Draft.Goal.Select(band => band with { Weight = Math.Min(band.Weight, 1 / tolerance) });
        var format = TapFormat.For(target.Spec, draft.Half);
        Attempt best = Judged(draft, format, format.Round(draft.Half));
        double tightest = target.Bands.Min(band => band.Tolerance)!.Value;
        double high = best.Verdict.Bands.Where(reading => reading.Band.Tolerance == tightest).Max(reading => reading.Error.Value);
        bool isLong = draft.Half.Length > TapSearch.MostLatticeTerms;
        double low = Math.Max(tightest, high / (isLong ? Math.Sqrt(MostGain) : MostGain));
        draft = draft.IsEquiripple && low > tightest ? Equiripple.WithoutPeak(target, draft.Phase, Loosened(low)) : draft;
        for (int step = 0; step < (isLong ? 2 : 7) && high > low; step++)
        {
            double tolerance = double.Exp(double.Lerp(Math.Log(low), Math.Log(high), 0.5));
            FoundTaps found = Run(draft, Aim(draft, Loosened(tolerance), level: 1), Quick, goodEnough: 1);
            (low, high, best) = found.Error <= 1 ? (low, tolerance, Judged(draft, found.Format, found.Half)) : (tolerance, high, best);
        }

        return best;
    }

    private static Attempt WithNote(Attempt attempt, string note) =>
        attempt with { Stage = attempt.Stage with { Notes = attempt.Stage.Notes.Add(note) } };

    private static int? WantedDc(Draft draft) =>
        !draft.Phase.IsAntisymmetric && draft.Goal.Bands[0] is { Low: 0 } band && (band.GainAtLow == 0 || Math.Abs(band.GainAtLow - 1) <= (band.Tolerance ?? 0) * 1.001)
            ? band.GainAtLow == 0 ? 0 : 1
            : null;

    /// <summary>With no tolerances, each round aims at the best error so far.</summary>
    private Attempt LeastError(Draft draft)
    {
        TapRounding.Fitting(target.Spec, draft.Half);
        double floor = ErrorCurve.Largest(ErrorCurve.Of(draft.Goal, draft.Phase, draft.Half).Extrema());
        TapGoal aim = Aim(draft, draft.Goal, floor);
        int[] rounded = aim.Round(draft.Half);
        var best = new FoundTaps(aim.Format, rounded, (aim with { Goal = draft.Goal }).ErrorOf(rounded));
        for (int round = 0; round < Rounds && best.Error > floor * NearlyIdeal; round++)
        {
            options.Progress?.Invoke($"searching the integers of {draft.Phase.Length} taps");
            double effort = round < Rounds - 2 || best.Error < 1.02 * floor ? Quick : Thorough;
            FoundTaps found = Run(draft, Aim(draft, draft.Goal, double.Lerp(floor, best.Error, round == 0 ? 0.5 : 0.8)), effort, floor * NearlyIdeal);
            best = found.Error < best.Error ? found : best;
        }

        if (WantedDc(draft) is { } dc && best.Error > 0)
        {
            FoundTaps exact = Run(draft, Aim(draft, draft.Goal, best.Error) with { DcGain = dc }, Quick, best.Error);
            best = exact.Error <= best.Error ? exact : best;
        }

        return Judged(draft, best.Format, best.Half);
    }

    private TapGoal Aim(Draft draft, Goal goal, double level) => new(
        goal.Guarded(target.HasTolerances ? Peaks.LimitUnderSpec(draft, goal) : Peaks.LimitWithoutSpec(draft, level)),
        draft.Phase, TapFormat.For(target.Spec, draft.Half), level)
    {
        StaysNear = !draft.IsEquiripple,
    };

    private FoundTaps Run(Draft draft, TapGoal aim, double effort, double goodEnough)
    {
        work.Add(TapSearch.Work(draft.Half.Length, effort));
        return TapSearch.Run(aim, draft.Half, effort, goodEnough, mayRescale: target.Spec.Shift is null);
    }

    private Attempt Search(Draft draft, TapGoal aim, double effort)
    {
        FoundTaps found = Run(draft, aim, effort, goodEnough: 1 - 1e-5);
        return Judged(draft, found.Format, found.Half);
    }

    private Attempt Judged(Draft draft, TapFormat format, int[] half) =>
        Attempt.Of(target, draft, format.Apply(draft.ToStage(), draft.Phase.Unfold(half), target.Spec));
}
