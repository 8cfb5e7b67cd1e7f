using NanoFilter.Design.Approximation;
using NanoFilter.Design.Quantization;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Fir;

/// <summary>Says what a FIR design reached when it missed its spec, and what to change.</summary>
internal static class FirShortfall
{
    // Tolerances under this are beyond 16-bit taps, whatever else is changed.
    private const double BeyondIntegers = 1e-6;

    private const string RanOut =
        "The search reached its limit of work, so a longer filter may still meet the spec: set taps to try one. ";

    public static RequirementException InFloatingPoint(Target target, DesignMethod method, FirAttempt best, bool ranOut)
    {
        StageSpec spec = target.Spec;
        int estimate = LengthEstimate.Taps(target);
        List<string> fixes = [];
        if (Jump(target) is { } hz)
        {
            fixes.Add($"leave a gap between the bands at {hz:G6} Hz, where the gain jumps by more than they allow");
        }
        else if (!target.HasTolerances && best.Verdict is { HasPeak: true, PeakDb.Omega: var omega })
        {
            fixes.Add($"cover the peak at {target.HzText(omega)} Hz with a band, or make the transitions equally wide");
        }
        else if (estimate > Limits.MaxTaps)
        {
            fixes.Add(
                $"widen the narrowest transition or lower the rate (it would take about {estimate} taps, and the "
                    + $"limit is {Limits.MaxTaps})"
            );
        }
        else if (spec.Taps is not null)
        {
            string about = estimate > spec.Taps ? $" (about {estimate} or more)" : "";
            fixes.Add($"leave out taps to get the fewest that will do{about}");
        }

        if (spec.Window is not (null or WindowKind.Kaiser or WindowKind.Dpss) || (spec.Beta ?? spec.Nw) is not null)
        {
            fixes.Add("leave the window and its shape to the search");
        }

        string less = target.Bands.Any(band => band.Tolerance < BeyondIntegers)
            ? "ask for less: 16-bit taps reach about 100 dB"
            : "ask for less";
        return best.Verdict.Shortfall(
            $"{best.Stage.SizeText}, even in floating point",
            (ranOut ? RanOut : "") + Sentence([.. fixes, .. OtherMethods(spec, method)], less)
        );
    }

    public static RequirementException InIntegers(Target target, DesignMethod method, FirAttempt best, bool ranOut)
    {
        StageSpec spec = target.Spec;
        List<string> fixes = [];
        if (spec.Bits < TapFormat.WidestBits)
        {
            fixes.Add("use more bits");
        }

        int shift = TapFormat.For(spec with { Shift = null }, best.Draft.Half).Shift;
        if (shift != (spec.Shift ?? shift))
        {
            fixes.Add($"leave out shift (these taps are best held at {shift})");
        }

        if (spec.Taps is not null && target.HasTolerances)
        {
            fixes.Add("leave out taps, as a few more give rounding more room");
        }

        if (spec.IsSelective && target.HasTolerances)
        {
            fixes.Add("share the attenuation between two stages");
        }

        return best.Verdict.Shortfall(
            $"{best.Stage.SizeText} of {spec.Bits ?? TapFormat.WidestBits} bits, though it is in floating point",
            (ranOut ? RanOut : "")
                + Sentence([.. fixes, .. OtherMethods(spec, method)], "ask for no more than was reached")
        );
    }

    private static IEnumerable<string> OtherMethods(StageSpec spec, DesignMethod method) =>
        [
            .. method == DesignMethod.Equiripple ? [] : (string[])["use method = \"equiripple\""],
            .. spec is { IsSelective: true, Taps: null, Method: not DesignMethod.Auto }
                ? (string[])["use method = \"elliptic\" if the phase need not be linear"]
                : [],
        ];

    /// <summary>Where two bands touch and no gain can satisfy both.</summary>
    private static double? Jump(Target target) =>
        target
            .Bands.Zip(target.Bands.Skip(1))
            .Where(pair =>
                pair.First.High == pair.Second.Low
                && Math.Abs(pair.First.GainAtHigh - pair.Second.GainAtLow)
                    > pair.First.Tolerance + pair.Second.Tolerance
            )
            .Select(pair => (double?)target.ToHz(pair.First.High))
            .FirstOrDefault();

    private static string Sentence(string[] fixes, string lastResort)
    {
        string text = string.Join("; ", [.. fixes, (fixes.Length > 0 ? "or " : "") + lastResort]);
        return $"{char.ToUpperInvariant(text[0])}{text[1..]}.";
    }
}
