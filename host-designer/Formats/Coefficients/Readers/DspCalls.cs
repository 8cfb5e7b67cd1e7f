using System.Text.RegularExpressions;
using NanoFilter.Design;
using static NanoFilter.Formats.Coefficients.CoefficientLayout;

namespace NanoFilter.Formats.Coefficients.Readers;

/// <summary>The calls that hand an array to CMSIS-DSP or ESP-DSP, and so give its order, length and scale.</summary>
internal sealed partial class DspCalls(string code, CConstants constants)
{
    private readonly (string Function, string[] Arguments)[] _calls =
    [
        .. from call in Call().Matches(code)
        select (call.Groups["function"].Value, call.Groups["arguments"].Value.Split(',')),
    ];

    /// <summary>The array as its call takes it, or null if there is no call that is understood.</summary>
    public CoefficientBlock? AsCalled(CoefficientBlock array)
    {
        var name = new Regex($@"\b{Regex.Escape(array.Label)}\b");
        foreach ((string function, string[] arguments) in _calls.Where(call => call.Arguments.Any(name.IsMatch)))
        {
            // In an instance's initializer the count comes first. In an init call the instance precedes it.
            int countAt = function.Contains("_init_") ? function.Contains("interpolate") ? 2 : 1
                : function.Contains("interpolate") ? -1
                : function.Contains("decimate") ? 1
                : 0;
            int bits = function.EndsWith("q15", StringComparison.Ordinal) ? 16
                : function.EndsWith("q31", StringComparison.Ordinal) ? 32
                : function.EndsWith("q7", StringComparison.Ordinal) ? 8
                : 0;
            return function switch
            {
                "dsps_fir_init_f32" or "dsps_fird_init_f32" => Taps(array, Argument(arguments, 3), 0),
                _ when function.StartsWith("dsps_", StringComparison.Ordinal) =>
                    array with { Layout = Biquads, IsSignOpen = false },
                _ when function.StartsWith("arm_fir", StringComparison.Ordinal) =>
                    Taps(array, Argument(arguments, countAt), bits),
                _ => Sections(array, Argument(arguments, countAt), bits, Argument(arguments, countAt + 3)),
            };
        }

        return null;
    }

    /// <summary>The call may leave out zeros at the end, which would otherwise turn into a delay.</summary>
    private static CoefficientBlock Taps(CoefficientBlock array, double? count, int bits)
    {
        double[] taps = array.Values;
        bool isPadded = count is > 0 && count <= taps.Length && taps[(int)count..].All(tap => tap == 0);
        return array with
        {
            Rows = [isPadded ? taps[..(int)count!] : taps],
            Layout = ReversedTaps,
            IsSignOpen = false,
            Divisor = bits > 0 ? Math.ScaleB(1, bits - 1) : null,
            Ambiguities =
                isPadded ? []
                : count is null ? array.Ambiguities
                : [LengthChecks.Mismatch($"The code runs {count} taps", taps.Length)],
        };
    }

    private static CoefficientBlock Sections(CoefficientBlock array, double? count, int bits, double? postShift)
    {
        int listed = array.Values.Length;
        return array with
        {
            Layout = bits == 16 ? CmsisQ15 : Cmsis,
            IsSignOpen = false,
            Divisor = bits > 0 && postShift is >= 0 and < 31 ? Math.ScaleB(1, bits - 1 - (int)postShift) : null,
            Ambiguities =
                count is null ? array.Ambiguities
                : count * (bits == 16 ? 6 : 5) == listed ? []
                : [LengthChecks.Mismatch($"The code runs {Wording.Count((long)count, "section")}", listed)],
        };
    }

    private double? Argument(string[] arguments, int index) =>
        constants.ValuesOf(arguments.ElementAtOrDefault(index) ?? "") is [var only] ? only : null;

    // A function that sets a filter up, or an instance with its fields in order.
    [GeneratedRegex(
        """
            \b(?<function>arm_(fir(_decimate|_interpolate)?|biquad_cas\w*)_init_\w+
                | dsps_fird?_init_f32 | dsps_biquad_f32\w*)
                \s*\((?<arguments>[^;{}]{1,400}?)\)\s*(;|\)\s*\{|[!=]=)
            | \b(?<function>arm_(fir(_decimate|_interpolate)?|biquad_cas\w*)_ins(t|tance)?_\w+)
                \s+\w+\s*=\s*\{(?<arguments>[^;{}]{1,400})\}
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Call();
}
