using System.Text.Json;

namespace NanoFilter.Design.Specs;

/// <summary>How specs spell choices, and which spelling a near miss meant.</summary>
internal static class Names
{
    private const int LongestCompared = 64;

    /// <summary>"least-squares" for <see cref="DesignMethod.LeastSquares"/>.</summary>
    public static string Of(Enum choice) => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    /// <summary>Drops letter case and separators, so that "Low-Pass" and "lowpass" are one name.</summary>
    public static string Fold(string name) =>
        name.Replace("-", "").Replace("_", "").Replace(" ", "").ToLowerInvariant();

    /// <summary>The nearest choice, if it is near enough to be a slip: a third of the letters, or a part.</summary>
    public static string? NearMiss(string name, IReadOnlyCollection<string> choices)
    {
        if (choices.Count == 0 || name.Length > LongestCompared)
        {
            return null;
        }

        string typed = Fold(name),
            nearest = choices.MinBy(one => EditDistance(typed, Fold(one)) * (AreNested(typed, Fold(one)) ? 0.25 : 1))!,
            known = Fold(nearest);
        bool isSlip = EditDistance(typed, known) <= Math.Max(typed.Length, known.Length) / 3;
        return isSlip || AreNested(typed, known) ? nearest : null;
    }

    /// <summary>"Did you mean x? ", or nothing if no choice is near.</summary>
    public static string Suggestion(string name, IReadOnlyCollection<string> choices, string quote = "") =>
        NearMiss(name, choices) is { } meant ? $"Did you mean {quote}{meant}{quote}? " : "";

    private static bool AreNested(string a, string b) =>
        Math.Min(a.Length, b.Length) >= 3 && (a.Contains(b) || b.Contains(a));

    // Swapping two neighbours counts as one edit.
    private static int EditDistance(string a, string b)
    {
        int[,] edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                edits[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                            edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
