using NanoFilter.Design.Quantization;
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

        var search = new IdealSearch(target, FirMethod.Of(method), options);
        if (spec.Taps is { } taps)
        {
            search.Lengths.Require(taps);
        }

        Attempt attempt = spec.Taps is null ? search.Shortest() : search.At(spec.Taps.Value);
        Attempt ideal = attempt;
        for (int length = ideal.Length; !options.Ideal && ideal.Met && length < (spec.Taps + 1 ?? ideal.Length + 20); length++)
        {
            if (search.Lengths.Allows(length))
            {
                attempt = Attempt.Of(target, search.At(length).Draft, TapRounding.Round(search.At(length).Stage, spec));
                if (attempt.Met)
                {
                    break;
                }
            }
        }

        return attempt.Met
            ? attempt.Stage with { Method = Names.Of(method) }
            : throw attempt.Verdict.Shortfall($"{attempt.Length} taps", "Use more taps, or ask for less.");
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
