using System.Text.RegularExpressions;
using NanoFilter.Design;

namespace NanoFilter.Formats.Coefficients;

/// <summary>Finds truncated lists, by a stated length or by their broken symmetry.</summary>
internal static partial class LengthChecks
{
    private const int FewestMirroredPairs = 3;

    /// <summary>For a list of another length than the file states.</summary>
    public static Ambiguity Mismatch(string statement, int listed) =>
        new(
            $"{statement}, but the list has {Wording.Count(listed, "value")}.",
            $"Copy it again, whole. If nothing is missing, set length = {listed}.",
            CoefficientKeys.Length
        );

    /// <param name="given">How the list was read.</param>
    /// <param name="listed">How many values it has.</param>
    /// <param name="context">The text that speaks of it.</param>
    public static IEnumerable<Ambiguity> Of(GivenCoefficients given, int listed, string context)
    {
        // A comment may give the order, or several lengths, so suspect only a list shorter than all of them.
        (Regex Statement, int Found, string Noun)[] counts =
        [
            (TapCount(), given.IsTaps ? given.B.Length : 0, "taps"),
            (Order(), given.IsTaps ? given.B.Length : 0, "as its order"),
            (NumeratorCount(), given.B.Length, "values in the numerator"),
            (DenominatorCount(), given.A.Length, "values in the denominator"),
            (SectionCount(), given.Sections.Length, "sections"),
        ];
        foreach ((Regex statement, int found, string noun) in counts.Where(count => count.Found > 0))
        {
            double stated = statement.Matches(context).Select(match => CoefficientText.Parse(match.Groups["n"].Value))
                .DefaultIfEmpty()
                .Min();
            if (stated > found)
            {
                yield return Mismatch("", listed) with
                {
                    Problem = $"The file gives {stated} {noun}, but has only {found}.",
                };
            }
        }

        if (given.IsTaps && SymmetricLength(given.B) is { } whole)
        {
            yield return Mismatch($"The taps mirror each other like those of a filter with {whole}", listed);
        }
    }

    /// <summary>The full length, if these taps look like a truncated symmetric filter.</summary>
    private static int? SymmetricLength(double[] padded)
    {
        double[] taps = padded.AsSpan().Trim(0.0).ToArray();
        if (taps.Length == 0 || Symmetry.Of(taps, toleranceShare: 1e-4) != 0)
        {
            return null;
        }

        // Twice the middle's index: it lies at the largest tap, or beside it.
        int peak = Array.IndexOf(taps, taps.MaxBy(Math.Abs)),
            last = taps.Length - 1;
        return Enumerable
            .Range(2 * peak, 3)
            .Where(middle => Mirrors(middle, 1) || Mirrors(middle, -1))
            .Select(middle => (int?)Math.Max(middle, 2 * last - middle) + 1)
            .FirstOrDefault(length => length > taps.Length);

        // The last value may differ, since the cut may have gone through it.
        bool Mirrors(int middle, int sign)
        {
            ILookup<bool, int> byMatch = Enumerable
                .Range(0, (middle + 1) / 2)
                .Where(i => middle - i <= last)
                .ToLookup(i => Math.Abs(taps[i] - sign * taps[middle - i]) <= 1e-6 * Math.Abs(taps[i]));
            return byMatch[false].All(i => middle - i == last)
                && byMatch[true].DistinctBy(i => taps[i]).Count() >= FewestMirroredPairs;
        }
    }

    [GeneratedRegex(
        """
            (?ix) ( (?<![a-z])(n|num|number\ of)[_\ ]?taps | taps?_?(num|count) | \bBL\b | \bn(um)?_?coef+(icient)?s?
                    | (filter[_\ ]?|(?<![a-z])(fir|h|taps?|coef+(icient)?s?)_?)(len(gth)?|size|count) )
                    ["\ \t]*[:=,;]?[\ \t(]* (?<n>[0-9]{1,6})(?![0-9.])
                | (?<![\w.-])(?<n>[0-9]{1,6})[\ -]taps?\b
                | (\#|%|//)[\ \t]*(taps|length|N)[\ \t]*[:=][\ \t]*(?<n>[0-9]{1,6})(?![0-9.])
                | \b1×(?<n>[0-9]{1,6}) | \b(?<n>[0-9]{1,6})×1\b
            """
    )]
    private static partial Regex TapCount();

    [GeneratedRegex(@"(?i)(?<![a-z]|(st|nd|rd|th)[ -])order[ \t]*[:=]?[ \t]*(?<n>[0-9]{1,6})(?![0-9]| ?k?Hz)")]
    private static partial Regex Order();

    [GeneratedRegex(@"Numerator Length[ \t]*: *(?<n>[0-9]{1,6})")]
    private static partial Regex NumeratorCount();

    [GeneratedRegex(@"Denominator Length[ \t]*: *(?<n>[0-9]{1,6})")]
    private static partial Regex DenominatorCount();

    [GeneratedRegex(@"(?i)(?:number of |(?<![a-z])n(?:um)?_?)(?:sections|stages)[ \t]*[:=]?[ \t]*(?<n>[0-9]{1,6})")]
    private static partial Regex SectionCount();
}
