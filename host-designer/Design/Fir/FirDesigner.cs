using NanoFilter.Design.Quantization.Taps;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Fir;

/// <summary>Designs a FIR stage: its length, its floating-point taps and its integers.</summary>
internal static class FirDesigner
{
    /// <summary>The smallest stage that meets the target, or the one of the size that it fixes.</summary>
    public static FirStage Design(Target target, DesignMethod method, DesignOptions options)
    {
        StageSpec spec = target.Spec;
        if (spec.Type is FilterType.MovingAverage or FilterType.Coefficients)
        {
            FirStage given = Given(spec);
            return options.Ideal ? given : TapRounding.Round(given, spec);
        }

        var work = new Workload();
        var ideals = new IdealSearch(target, FirMethod.Of(method), options, work);
        var quantizer = new FirQuantizer(target, options, work);
        Attempt ideal = spec.Taps is { } taps ? ideals.At(ideals.Lengths.Require(taps)) : ideals.Shortest();
        if (!ideal.Met)
        {
            throw FirShortfall.InFloatingPoint(target, method, ideal);
        }

        Attempt result = options.Ideal ? ideal
            : spec.Taps is null ? new IntegerSearch(target, ideals, quantizer, work).Shortest(ideal.Length)
            : quantizer.Best(ideal);
        if (!result.Met)
        {
            throw FirShortfall.InIntegers(target, method, quantizer.NearestMiss(result));
        }

        FirStage stage = result.Stage with { Method = Names.Of(method) };
        return stage with
        {
            Notes = result.Length > ideal.Length
                ? stage.Notes.Add($"Floating point meets the spec with {ideal.Length} taps; the integers need {result.Length}.")
                : stage.Notes,
            Warnings = spec.Taps is null && work.IsSpent
                ? stage.Warnings.Add("the search reached its limit of work, so a slightly shorter filter may also meet the spec.")
                : stage.Warnings,
        };
    }

    /// <summary>A rough length for a target with tolerances, at no cost.</summary>
    public static int EstimateTaps(Target target) => LengthEstimate.Taps(target);

    private static FirStage Given(StageSpec spec) => new()
    {
        Method = Names.Of(spec.Type),
        Ideal = spec.Type == FilterType.MovingAverage
            ? [.. Enumerable.Repeat(1.0 / spec.Taps!.Value, spec.Taps.Value)]
            : [.. spec.B.Select(tap => tap / spec.A.FirstOrDefault(1))],
    };
}
