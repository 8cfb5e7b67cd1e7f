using NanoFilter.Design.Analysis;
using NanoFilter.Design.Cascades;
using NanoFilter.Design.Numerics;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Quantization;

/// <summary>
/// Finds the lowest order, and then the narrowest coefficients, at which an IIR stage meets its target.
/// </summary>
internal sealed class IirSearch
{
    // Past this share of the allowed error, other floating-point designs of the same order will not help.
    private const double HopelessRatio = 6;
    private const int MaxOrdersQuantized = 4;

    private readonly Target _target;
    private readonly DesignOptions _options;
    private IirAttempt? _bestIdeal,
        _bestIntegers,
        _bestButForTone;

    private IirSearch(Target target, DesignOptions options) => (_target, _options) = (target, options);

    /// <param name="target">What to meet.</param>
    /// <param name="method">The method's name.</param>
    /// <param name="designsByOrder">
    /// For each order in turn, floating-point designs to try, the preferred one first.
    /// </param>
    /// <param name="fix">What to change if no floating-point design meets the target.</param>
    /// <param name="options">The designer's options.</param>
    public static IirStage Smallest(
        Target target,
        string method,
        IEnumerable<IEnumerable<Biquad[]>> designsByOrder,
        string fix,
        DesignOptions options
    )
    {
        var search = new IirSearch(target, options);
        int ordersQuantized = 0;
        foreach (IEnumerable<Biquad[]> designs in designsByOrder)
        {
            if (search.AtOneOrder(designs.Select(design => search.AtHeldGain(method, design))) is { } stage)
            {
                return stage;
            }

            bool isLast = search._bestIntegers is not null && ++ordersQuantized == MaxOrdersQuantized;
            if (isLast || SearchScope.IsOutOfWork)
            {
                break;
            }
        }

        throw search.Shortfall(fix);
    }

    /// <summary>The same, where there is only one floating-point design.</summary>
    public static IirStage Only(Target target, string method, Biquad[] design, string fix, DesignOptions options) =>
        Smallest(target, method, [[design]], fix, options);

    private IirStage AtHeldGain(string method, Biquad[] design)
    {
        var stage = new IirStage { Method = method, Ideal = [.. design] };
        double factor = _target.Spec is { DcGain: null, PassCentre: { } centre } && IsAboutOne(stage, centre)
            ? centre
            : DcGainKey.Factor(_target.Spec, stage.DcGain);
        Biquad[] scaled = [.. design[..^1], design[^1].Times(factor)];
        return factor == 1
            ? stage
            : stage with { Ideal = [.. Cascade.IsWellScaled(scaled) ? scaled : Cascade.Of(scaled)] };
    }

    /// <summary>A classical prototype passes at a gain of 1, while a fit to the bands has their gain already.</summary>
    private bool IsAboutOne(IirStage stage, double centre) =>
        Judge.Of(_target, new IirResponse([.. stage.Ideal[..^1], stage.Ideal[^1].Times(centre)])).ErrorRatio
        < Judge.Of(_target, Response.Of(stage)).ErrorRatio;

    private IirStage? AtOneOrder(IEnumerable<IirStage> designs)
    {
        IEnumerable<IirStage> feasible = designs
            .TakeWhile((_, index) => index == 0 || !SearchScope.IsOutOfWork)
            .Where(design => Keep(ref _bestIdeal, design).Verdict.Met);
        if (_options.Ideal)
        {
            return feasible.FirstOrDefault();
        }

        IirAttempt? narrow = _target.Spec.Bits == 32 ? null : Quantize(feasible, bits: 16);

        // With no attempt, even floating point misses at this order.
        if (_target.Spec.Bits != 32 && (narrow is null or { IsGood: true } || _target.Spec.Bits == 16))
        {
            return Finished(narrow);
        }

        IirStage? wide = Finished(Quantize(feasible, bits: 32));
        return wide is null ? Finished(narrow)
            : narrow is null || wide.Bits == 16 ? wide
            : wide with { Notes = [WhyWide(narrow)] };
    }

    /// <summary>The stage if it meets the target, with a warning if it strays from its design.</summary>
    private IirStage? Finished(IirAttempt? attempt)
    {
        if (attempt is not { Verdict.Met: true, Stage: var stage })
        {
            return null;
        }

        string fix =
            _target.Spec.Bits == 16
                ? "Remove bits: 32-bit coefficients run just as fast."
                : "The poles or zeros lie too close together even for 32 bits: lower the sample rate.";
        return attempt.IsGood
            ? stage
            : stage with { Warnings = [$"the integers stray from the design: {DeviationText(attempt)}. {fix}"] };
    }

    private string DeviationText(IirAttempt attempt) =>
        new ResponseDeviation(attempt.Stage).Describe(_target, attempt.Deviation.Omega);

    private IirAttempt? Quantize(IEnumerable<IirStage> designs, int bits)
    {
        IirAttempt? best = null;
        foreach (IirStage design in designs)
        {
            SearchScope.Trying(SearchPhase.Integers, design.Order, bits);
            foreach (Section[] sections in IirQuantizer.Candidates(_target, [.. design.Ideal], bits))
            {
                IirAttempt attempt = Keep(ref _bestIntegers, design with { Sections = [.. sections] });
                best = Better(best, attempt);
                if (attempt.IsGood)
                {
                    return attempt;
                }
            }

            if (best?.Verdict.ErrorRatio > HopelessRatio || SearchScope.IsOutOfWork)
            {
                break;
            }
        }

        return best;
    }

    private IirAttempt Keep(ref IirAttempt? best, IirStage stage)
    {
        Verdict verdict = Judge.Of(_target, stage);
        bool mustFollow = verdict.Met && stage.IsQuantized && ResponseDeviation.IsRequired(_target);
        var attempt = new IirAttempt(stage, verdict, mustFollow ? new ResponseDeviation(stage).Worst() : default);
        best = Better(best, attempt);
        _bestButForTone = verdict.Misses(LimitCycle.Name) ? Better(_bestButForTone, attempt) : _bestButForTone;
        return attempt;
    }

    private static IirAttempt Better(IirAttempt? first, IirAttempt second) =>
        first is null ? second
        : first.Verdict.Met && second.Verdict.Met ? (first.Deviation.Value <= second.Deviation.Value ? first : second)
        : first.Verdict.ErrorRatio <= second.Verdict.ErrorRatio ? first
        : second;

    private string WhyWide(IirAttempt narrow) =>
        "The coefficients are 32-bit, as the best 16-bit ones found "
        + (
            narrow.Verdict.Checks.Where(check => !check.Met).MaxBy(check => check.ErrorRatio) is { } missed
                ? $"miss the {missed.Name}: {missed.AchievedText}, against {missed.AskedText}."
                : $"stray from the design: {DeviationText(narrow)}."
        );

    private RequirementException Shortfall(string fix)
    {
        // Integers that meet all else show the cause, though others may miss a tolerance by less.
        if ((_bestButForTone ?? _bestIntegers) is not { } best)
        {
            return _bestIdeal!.Verdict.Shortfall($"{_bestIdeal.Stage.Method}, {_bestIdeal.Stage.SizeText}", fix);
        }

        return best.Verdict.Shortfall(
            $"{best.Stage.Method}, {best.Stage.SizeText}, {_target.Spec.Bits ?? 32}-bit coefficients",
            _bestButForTone is not null
                ? "Rounding errors can lock into a tone that outlasts the input, above the stopband's level. Move the "
                    + "edges away from 0 Hz and half the rate, widen the transition, or use a FIR."
            : _target.Spec.Bits == 16 ? "Use bits = 32, or remove the key: 32-bit coefficients run just as fast."
            : "The poles lie too close to the unit circle for 32 bits: lower the sample rate, or loosen the spec."
        );
    }

    /// <param name="Stage">The stage.</param>
    /// <param name="Verdict">What the judge says of it.</param>
    /// <param name="Deviation"><see cref="ResponseDeviation.Worst"/>, if it is met and must follow its design.</param>
    private sealed record IirAttempt(IirStage Stage, Verdict Verdict, Extremum Deviation)
    {
        public bool IsGood => Verdict.Met && Deviation.Value <= 1;
    }
}
