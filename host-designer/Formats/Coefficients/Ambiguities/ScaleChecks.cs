using System.Text.RegularExpressions;
using NanoFilter.Design;

namespace NanoFilter.Formats.Coefficients;

/// <summary>Checks a fixed-point scale by the resulting gain, which should be near 1 by default.</summary>
internal static partial class ScaleChecks
{
    /// <summary>A gain in this range is probably intended, as with the taps 1, 2, 1.</summary>
    private const double LeastPlainGain = 1 / 16.0,
        MostPlainGain = 4.01;

    /// <summary>An IIR may resonate by 20 dB, unless numerators that start with 1 suggest a lost gain.</summary>
    private const double MostResonance = 10;

    /// <summary>An equalizer may boost by up to 40 dB, and leaves an end of the spectrum alone.</summary>
    private const double MostBoost = 100;

    private const int MostCommentedGains = 8;

    /// <summary>Whether the gain is near enough to 1 to confirm a scale that the file only hints at.</summary>
    public static bool IsNearOne(GivenCoefficients given) => given.Gain is { Peak: > 0.8 and < 1.25 };

    /// <summary>The value of 1.0 in the only fixed-point format that a text names: Q15, Q2.13, or a shift.</summary>
    public static double? HintIn(string text) =>
        Format().Matches(text).Select(match => match.Groups["bits"].Value).Distinct().ToArray() is [var bits]
            ? Math.ScaleB(1, (int)CoefficientText.Parse(bits))
            : null;

    /// <summary>A gain in a comment may describe the coefficients, or be a factor to divide them by.</summary>
    public static IEnumerable<Ambiguity> AboutComments(string text, GivenCoefficients given, double one) =>
        from match in CommentedGain().Matches(text).Take(MostCommentedGains)
        let gain = new SeparateGain(match.Groups["name"].Value, CoefficientText.Parse(match.Groups["value"].Value))
        where gain.Value > 0 && !IsNearOne(given)
        where IsNearOne(given.Times(gain, 1)) || IsNearOne(given.Times(gain, -1))
        select About(gain, given, one);

    /// <summary>Without an a0, the integers are also stable at half the scale, with 2 dB less gain.</summary>
    public static IEnumerable<Ambiguity> AboutHintedA0(GivenCoefficients given, double one) =>
        given.Gain is { Peak: > 0.88 and < 1.13 }
            ? []
            :
            [
                new Ambiguity(
                    $"The file suggests that {Wording.Number(one, digits: 10)} stands for 1, but the sections' gain "
                        + "does not confirm that.",
                    "Set divide_by to the word that does. In CMSIS-DSP each step of postShift halves it.",
                    CoefficientKeys.DivideBy
                ),
            ];

    /// <summary>For coefficients with no stated scale.</summary>
    public static IEnumerable<Ambiguity> Of(GivenCoefficients given)
    {
        bool mayResonate =
            (given.A.Length > 1 && given.B is [var b0, ..] && b0 != given.A[0])
            || given.Gains is [_, ..]
            || given.Sections.Any(row => row[0] != row[3]);
        double most = mayResonate ? MostResonance : MostPlainGain;
        if (given.Gain is not var (peak, atZero, atHalfRate) || (peak >= LeastPlainGain && peak <= most))
        {
            yield break;
        }

        bool isEqualizer =
            peak is > 1 and <= MostBoost
            && !(given.IsTaps && given.B.All(double.IsInteger))
            && (atZero is > 0.9 and < 1.1 || atHalfRate is > 0.9 and < 1.1);
        if (!isEqualizer)
        {
            double power = Math.Pow(2, Math.Round(Math.Log2(peak)));
            string divisor = DivisorFor(given, Math.Abs(peak / power - 1) < 0.35 && peak > 100 ? power : peak);
            yield return new Ambiguity(
                $"The coefficients have a peak gain of {Wording.Number(peak)}, and nothing states their scale.",
                given.Leads.All(lead => lead == 1)
                    ? $"Set divide_by to the value that stands for 1, such as {divisor}. divide_by = 1 keeps the gain."
                    : "Write b and a in one scale. divide_by = 1 keeps the gain.",
                CoefficientKeys.DivideBy
            );
        }
    }

    /// <summary>For a separate gain factor, where it is unclear whether to multiply or divide by it.</summary>
    /// <param name="gain">The factor.</param>
    /// <param name="given">The coefficients, without it.</param>
    /// <param name="one">What they have been divided by.</param>
    public static Ambiguity About(SeparateGain gain, GivenCoefficients given, double one) =>
        new(
            $"The file has {Wording.Excerpt(gain.Name)} = {Wording.Number(gain.Value, digits: 10)} beside its "
                + "coefficients, and it is unclear whether that gain belongs to them."
                + (given.Gain is { } own ? $" Without it their peak gain is {Wording.Number(own.Peak)}." : ""),
            $"Set divide_by = {DivisorFor(given, one * gain.Value)} to divide by it, "
                + $"{DivisorFor(given, one / gain.Value)} to multiply, or {DivisorFor(given, one)} to leave it out.",
            CoefficientKeys.DivideBy
        );

    // divide_by acts on each section.
    private static string DivisorFor(GivenCoefficients given, double whole) =>
        Wording.Number(Math.Pow(Math.Abs(whole), 1.0 / Math.Max(1, given.Sections.Length)), digits: 10);

    // Not one in decibels.
    [GeneratedRegex(
        $$"""
            (?imx) (?<=(\#|%|//|/\*|^[\ \t]*\*).{0,80}) \b(?<name>gain|scale(\ factor)?) [\ \t]*[:=]?[\ \t]*
            (?<value>(?>{{CoefficientText.NumberPattern}})) (?![\ \t]*dB)
            """
    )]
    private static partial Regex CommentedGain();

    [GeneratedRegex(
        """
            (?ix) (?<![a-z0-9])Q([0-9]{1,2}\.)?(?<bits>[0-9]{1,2})(?![0-9.]?[0-9]|_t)
            | (times|by)\ 2\^(?<bits>[0-9]{1,2})
            | (shift|frac(tion(al)?)?[_\ ]?bits)[\ \t]*[:=\ \t][\ \t(]*(?<bits>[7-9]|[12][0-9]|3[01])(?![0-9])
            """
    )]
    private static partial Regex Format();
}
