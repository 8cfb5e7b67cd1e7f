using System.Text.RegularExpressions;
using NanoFilter.Design;

namespace NanoFilter.Formats.Coefficients;

/// <summary>Finds the sample rate that a file names, in a comment, a constant or a row of settings.</summary>
internal static partial class RateChecks
{
    /// <summary>Allows for a rate rounded to four digits. A larger error would detune a notch.</summary>
    private const double Tolerance = 5e-4;

    /// <summary>Every rate that the text names. A bare 1 or 2 is none: it stands for normalized frequencies.</summary>
    public static double[] RatesIn(string text) =>
        [
            .. from match in Statement().Matches(text)
            let number = CoefficientText.Parse(match.Groups["number"].Value.Replace(",", "").Replace(" ", ""))
            let unit = match.Groups["unit"].Value.ToUpperInvariant()
            where number > 0 && !(unit is "" && number is 1 or 2)
            select number * (unit is ['K', ..] ? 1e3 : unit is ['M', ..] ? 1e6 : 1),
        ];

    /// <param name="statedHz">The rates that the file names.</param>
    /// <param name="wantedHz">The stage's, or the one that the spec says the file is for.</param>
    public static IEnumerable<Ambiguity> Of(double[] statedHz, double wantedHz)
    {
        if (statedHz.Length > 0 && !statedHz.Any(hz => Math.Abs(hz / wantedHz - 1) <= Tolerance))
        {
            string theirs = Wording.Number(statedHz[^1], digits: 9);
            yield return new Ambiguity(
                $"The file is for a sample rate of {theirs} Hz, not {Wording.Number(wantedHz, digits: 9)} Hz.",
                $"Set rate = {theirs}. To use it at another rate, where each of its frequencies moves in proportion, "
                    + $"set file_rate = {theirs}.",
                Key: null
            );
        }
    }

    [GeneratedRegex(
        """
            (?ix) ( (?<![a-z]{2})samp(le|ling)?[_\ -]?(rate|freq(uency)?) | (?<![a-z])f_?s(amp(le)?)?
                | (?<![a-z][_\ ]?)rate(?=(_hz)?"?[\ \t]*[:=]) )
                ([_\ ]?[(\[]?(?<unit>[km]?hz)[)\]]?)? ["\ \t]*([:=,;\ \t]|\bof|\bis)["\ \t(]*
                (?<number>[0-9]{1,3}([,\ ][0-9]{3})+(?![0-9])(\.[0-9]+)? | (?>[0-9]+\.?[0-9]*)(e[+-]?[0-9]{1,2})?)
                ([\ \t]*(?<unit>[km]?(hz|sps|s/s)|k\b))?
            | (?<![\w.,])(?<number>[0-9]+\.?[0-9]*)[\ \t]*(?<unit>[km]?hz)\ sampl(e|ing)\ (rate|freq)
            | (sampled\ at\ | hz\ ?@\ ?) (?<number>[0-9]+\.?[0-9]*)[\ \t]*(?<unit>[km]?hz)
            | (?<![\w.,])(?<number>[0-9]+\.?[0-9]*)[\ \t]*(?<unit>ksps|(?<=[0-9]{3}\ ?)sps|samples/s)\b
            | designed\ for\ (?![56]0\ ?hz)(?<number>[0-9]+\.?[0-9]*)\ ?(?<unit>k?hz)(?!\ ?[a-z])
            """
    )]
    private static partial Regex Statement();
}
