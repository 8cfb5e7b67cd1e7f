using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Timing;

/// <summary>Says what can be had when the limits in time are out of reach, and which one to give up.</summary>
internal static class TimeShortfall
{
    // A limit that is suggested leaves a search this much room over the figure reached.
    private const double SuggestionMargin = 1.015;

    // The work for finding the best of each figure alone, when relaxing any one limit was not enough.
    private const double WorkPerLimitAlone = 1;

    /// <summary>Seeks the least of each figure under the other limits. Throws, unless that meets them all.</summary>
    /// <param name="target">What no method met.</param>
    /// <param name="plain">The stage that meets it but for time.</param>
    /// <param name="methods">The methods that were tried.</param>
    /// <param name="options">The designer's options.</param>
    public static Stage Resolve(Target target, Stage plain, Method[] methods, DesignOptions options)
    {
        StageSpec spec = target.Spec;
        TimeFigure[] limited = [.. spec.TimeLimits.Limited];
        if (spec.Shape is null)
        {
            throw Shortfall(target, plain, "Its other keys fix this filter: change them, or allow what it reaches.");
        }

        bool ranOut = false;
        Concession? Least(TimeFigure figure, StageSpec eased, double work)
        {
            using var _ = SearchScope.Work.Allow(work / limited.Length);
            Stage? stage = TimedChoice.Best(target.With(eased with { Minimize = figure }), methods, options);
            ranOut |= SearchScope.Work.Left < work / limited.Length / 10;
            return stage is null ? null : new Concession(figure, stage, new TimeChecks(target, stage)[figure]);
        }

        Concession[] Tried(Func<TimeFigure, StageSpec> loosen, double work) =>
            [.. limited.Select(figure => Least(figure, loosen(figure), work)).OfType<Concession>()];

        string Ending() =>
            (ranOut ? "The search reached its limit of work, so less may be possible. " : "") + Otherwise(target);

        Concession[] enough = Tried(figure => TimeKeys.LimitOn(figure).With(spec, null), TimedChoice.WorkToMinimize);
        if (enough.Length > 0)
        {
            enough = [.. enough.OrderBy(one => Judge.Of(target, one.Stage).ErrorRatio)];
            string choices = string.Join(", or with ", enough.Select(one => one.ToString()));
            return Judge.Of(target, enough[0].Stage).Met
                ? enough[0].Stage
                : throw Shortfall(target, enough[0].Stage, $"The rest is met with {choices}. {Ending()}");
        }

        Concession[] alone = limited.Length > 1 ? Tried(_ => spec.WithoutTime(), WorkPerLimitAlone) : [];
        string each = Wording.List([.. alone.Select(one => one.ToString())]);
        throw Shortfall(
            target,
            alone.Select(one => one.Stage).Append(plain).MinBy(stage => Judge.Of(target, stage).ErrorRatio)!,
            alone.Length > 0
                ? $"No filter was found by giving up one limit. Without the others, each can be {each}. {Ending()}"
                : $"Allow what was reached. {Ending()}"
        );
    }

    private static RequirementException Shortfall(Target target, Stage nearest, string fix) =>
        Judge.Of(target, nearest).Shortfall($"{nearest.Method}, {nearest.SizeText}", fix);

    private static string Otherwise(Target target)
    {
        StageSpec spec = target.Spec;
        string[] narrowing =
        [
            .. spec.Method == DesignMethod.Auto ? [] : (string[])["method"],
            .. from key in CommonKeys.Sizes
            where spec.CutoffHz.IsEmpty && key.ValueIn(spec) is not null
            select key.Name,
            .. spec.LinearPhase is true ? ["linear_phase"] : (string[])[],
        ];
        string remove = narrowing.Length > 0 && target.HasTolerances ? $"remove {Wording.List(narrowing)}, " : "";
        return target.HasTolerances
            ? $"Otherwise {remove}widen the transition, or loosen the tolerances."
            : "Otherwise give pass, stop and tolerances with no size, which leaves room to search.";
    }

    /// <summary>The least of one figure that was found, as the line of a spec that allows it.</summary>
    private sealed record Concession(TimeFigure Figure, Stage Stage, double Value)
    {
        public override string ToString()
        {
            double step = Value > 0 ? Math.Pow(10, Math.Floor(Math.Log10(Value)) - 2) : 1,
                limit = Math.Ceiling(Value * SuggestionMargin / step) * step;
            string text =
                Figure != TimeFigure.Overshoot ? $"\"{Seconds.Text(limit)}\""
                : $"{Math.Round(Math.Max(limit, Value < TimeChecks.UnseenOvershoot ? 0 : Value + 0.01), 3):G4}";
            return $"{TimeKeys.LimitOn(Figure)} = {text} ({Stage.Method}, {Stage.SizeText})";
        }
    }
}
