using NanoFilter.Design.Analysis;
using NanoFilter.Design.Approximation;
using NanoFilter.Design.Quantization;
using NanoFilter.Design.Specs;
using NanoFilter.Design.Timing;

namespace NanoFilter.Design.Fir;

/// <summary>The shortest linear-phase FIR of one method that meets limits in time as well as its gains.</summary>
/// <remarks>More taps leave more margin, but settle later, so the lengths that will do have an upper end too.</remarks>
internal sealed class TimedFir
{
    private const double Stride = 1.12;
    private const int MaxIdleStrides = 3,
        MaxLengthsRounded = 8,
        MaxHalvings = 6;

    // A linear programme takes this much of a WorkBudget, times the cube of its free taps.
    private const double WorkPerCube = 3e-7;

    private readonly Target _target;
    private readonly FirMethod _method;
    private readonly DesignOptions _options;
    private readonly WorkBudget _work;
    private readonly IdealSearch _ideals;
    private readonly Dictionary<int, FirAttempt> _shaped = [];
    private readonly int _longest;

    private TimedFir(Target target, FirMethod method, DesignOptions options, WorkBudget work)
    {
        (_target, _method, _options, _work) = (target, method, options, work);
        _ideals = new IdealSearch(target, method, options, work);
        _longest = Math.Min(
            Longest(target),
            Math.Min(_ideals.Longest, IsShaped ? StepLimitedTaps.MaxTaps : int.MaxValue)
        );
    }

    private bool IsShaped => _method.Id == DesignMethod.Equiripple && StepLimitedTaps.Suits(_target);

    public static IEnumerable<TimedCandidate> TimedCandidates(Target target, FirMethod method, DesignOptions options)
    {
        // The design for the gains alone gives the least length, and may be all that is needed.
        if (
            (target.Spec.Taps ?? method.LeastSize(target)) > Longest(target)
            || TimedCandidate.OrNull(() => method.Run(target.WithoutTime(), options with { Ideal = true }))
                is not FirStage plain
        )
        {
            yield break;
        }

        var work = new WorkBudget();
        var search = new TimedFir(target, method, options, work);
        bool isMet = Judge.Of(target, plain).Met;
        if (isMet)
        {
            yield return new TimedCandidate(plain, () =>
                TimedCandidate.OfPlain(target, method, options).FirstOrDefault()?.Design
            );
        }

        if (target.Type.Shape is not { PassesDc: true } || search.Shortest(plain.Length) is not { } found)
        {
            yield break;
        }

        yield return search.ToCandidate(found);

        // A figure of the step is minimized by halving the range of its limit.
        if (target.Spec.Minimize is { } figure and not TimeFigure.Delay && method.Id == DesignMethod.Equiripple)
        {
            bool isSettling = figure == TimeFigure.Settling;
            (double missed, double met) = (isSettling ? plain.Length / 2.0 / target.RateHz : 0, Reached(found));
            for (int round = 0; round < MaxHalvings && met > missed && !work.IsSpent; round++)
            {
                double limit = round == 0 && !isSettling ? 0 : (missed + met) / 2;
                search = new(target.With(TimeKeys.LimitOn(figure).With(target.Spec, limit)), method, options, work);
                if (search.Shortest(plain.Length) is { } quicker)
                {
                    yield return search.ToCandidate(quicker);
                    met = Math.Min(limit, Reached(quicker));
                }
                else
                {
                    missed = limit;
                }
            }
        }

        double Reached(FirAttempt attempt) => new TimeChecks(target, attempt.Stage)[target.Spec.Minimize!.Value];
    }

    /// <summary>
    /// The longest filter that could meet the limits. Its delay is half its length, and by then a lowpass has done only
    /// half its step.
    /// </summary>
    private static int Longest(Target target)
    {
        double? settling = target.Type.Shape is { IsLowpass: true } ? target.Spec.MaxSettlingSeconds : null;
        double seconds = Math.Min(target.Spec.MaxDelaySeconds ?? double.MaxValue, settling ?? double.MaxValue);
        return (int)Math.Min(Limits.MaxTaps, 2 * seconds * target.RateHz + 1 + 1e-6);
    }

    private FirAttempt At(int length)
    {
        if (!IsShaped)
        {
            return _ideals.At(length);
        }

        if (!_shaped.TryGetValue(length, out FirAttempt? attempt))
        {
            SearchScope.Trying(SearchPhase.FloatingPoint, length);
            FirDraft draft = StepLimitedTaps.Of(_target, _ideals.Lengths.PhaseOf(length));
            _work.Add(WorkPerCube * Math.Pow(draft.Half.Length, 3));
            _shaped[length] = attempt = FirAttempt.Of(_target, draft, draft.ToStage());
        }

        return attempt;
    }

    /// <summary>The lengths that may be tried, from one upward.</summary>
    private IEnumerable<int> From(int length) =>
        Enumerable
            .Range(length, Math.Max(0, Math.Min(_longest, _target.Spec.Taps ?? _longest) - length + 1))
            .Where(_ideals.Lengths.Allows);

    /// <summary>Lengthens in large steps until the limits are met, and then bisects.</summary>
    private FirAttempt? Shortest(int least)
    {
        int[] lengths = [.. From(least)];
        (int missed, int met, int idle, double best) = (-1, -1, 0, double.MaxValue);
        for (int index = 0; met < 0; index = Math.Min(lengths.Length - 1, Next(index)))
        {
            if (missed >= lengths.Length - 1 || idle == MaxIdleStrides || _work.IsSpent)
            {
                return null;
            }

            FirAttempt attempt = At(lengths[index]);
            (missed, met) = attempt.Met ? (missed, index) : (index, met);
            (best, idle) = attempt.ErrorRatio < 0.97 * best ? (attempt.ErrorRatio, 0) : (best, idle + 1);
        }

        while (met - missed > 1 && !_work.IsSpent)
        {
            int middle = (missed + met) / 2;
            (missed, met) = At(lengths[middle]).Met ? (missed, middle) : (middle, met);
        }

        // Odd and even lengths are different types, so the one before a miss may still do.
        return At(lengths[met >= 2 && !_work.IsSpent && At(lengths[met - 2]).Met ? met - 2 : met]);

        int Next(int index) =>
            index
            + Math.Max(1, (int)(lengths[index] * (Stride - 1) / (lengths.Length > 1 ? lengths[1] - lengths[0] : 1)));
    }

    private TimedCandidate ToCandidate(FirAttempt ideal) =>
        new(ideal.Stage, () =>
            (_options.Ideal ? ideal : Integers(ideal.Length))?.Stage is { } stage
                ? stage with
                {
                    Method = _method.Name,
                }
                : null
        );

    /// <summary>The first integers that will do, at lengths ever further above the least.</summary>
    private FirAttempt? Integers(int least)
    {
        var searcher = new TapSearcher(_target, _work);
        int[] lengths = [.. From(least)];
        return Enumerable
            .Range(0, MaxLengthsRounded)
            .Select(round => round + round * round * least / 150)
            .TakeWhile(index => index < lengths.Length && (index == 0 || !_work.IsSpent))
            .Select(index => At(lengths[index]))
            .Where(ideal => ideal.Met)
            .Select(ideal =>
                _target.HasTolerances
                    ? FirQuantizer.Meet(searcher, ideal.Draft, TapSearcher.Quick)
                    : searcher.Rounded(ideal.Draft)
            )
            .FirstOrDefault(attempt => attempt.Met);
    }
}
