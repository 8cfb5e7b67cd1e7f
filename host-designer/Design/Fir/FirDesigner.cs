using NanoFilter.Design.Approximation;
using NanoFilter.Design.Quantization;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Fir;

/// <summary>Designs a FIR stage: its length, its floating-point taps and its integers.</summary>
internal static class FirDesigner
{
    /// <summary>The smallest stage that meets the target, or the one of the size that it fixes.</summary>
    public static FirStage Design(Target target, FirMethod method, DesignOptions options)
    {
        StageSpec spec = target.Spec;
        var work = new WorkBudget();
        var ideals = new IdealSearch(target, method, options, work);
        var searcher = new TapSearcher(target, work);
        bool RanOut(FirAttempt best) => spec.Taps is null && work.IsSpent && best.Length < Limits.MaxTaps - 1;
        FirAttempt ideal = spec.Taps is { } taps ? ideals.At(ideals.Lengths.Require(taps)) : ideals.Shortest();
        if (!ideal.Met)
        {
            throw FirShortfall.InFloatingPoint(target, method.Id, ideal, RanOut(ideal));
        }

        FirAttempt result =
            options.Ideal ? ideal
            : spec.Taps is null ? new IntegerSearch(target, ideals, searcher, work).Shortest(ideal.Length)
            : FirQuantizer.Best(searcher, ideal);
        if (!result.Met)
        {
            // With a cost ceiling, another method has already succeeded, so this failure will not be reported.
            bool isReported = !double.IsFinite(options.CostCeiling);
            bool ranOut = RanOut(result);
            result = isReported ? NearestMiss.From(searcher, result) : result;
            throw FirShortfall.InIntegers(target, method.Id, result, ranOut);
        }

        string longer =
            $"Floating point meets the spec with {ideal.Stage.SizeText}; the integers need {result.Length}.";
        const string CutShort = "the search reached its limit of work, so a shorter filter may also meet the spec.";
        FirStage stage = result.Stage;
        return stage with
        {
            Method = method.Name,
            Notes = result.Length > ideal.Length ? stage.Notes.Add(longer) : stage.Notes,
            Warnings = spec.Taps is null && work.IsSpent ? stage.Warnings.Add(CutShort) : stage.Warnings,
        };
    }
}
