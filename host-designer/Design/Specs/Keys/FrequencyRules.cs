using System.Collections.Immutable;

namespace NanoFilter.Design.Specs;

/// <summary>The rule that frequencies lie between 0 and half the rate.</summary>
internal static class FrequencyRules
{
    /// <summary>The key may be a path, such as "bands.2.from".</summary>
    public static void RequireInRange(string key, double hz, double rateHz, bool endsAllowed)
    {
        string given = $"{key.Split('.')[^1]} = {hz} Hz";
        if (!double.IsFinite(hz) || hz < 0 || (hz == 0 && !endsAllowed))
        {
            throw SpecKey.Error(key, $"{given} is out of range.", $"Give a frequency between 0 and {rateHz / 2} Hz.");
        }

        if (hz > rateHz / 2 || (hz == rateHz / 2 && !endsAllowed))
        {
            throw SpecKey.Error(
                key,
                $"{given} is {(hz > rateHz / 2 ? "above" : "not below")} half the sample rate ({rateHz / 2} Hz).",
                $"Lower it, or sample faster than {2 * hz} Hz."
            );
        }
    }

    public static string Show(ImmutableArray<double> hz) =>
        hz.Length == 1 ? $"{hz[0]}" : $"[{string.Join(", ", hz.Take(4))}{(hz.Length > 4 ? ", ..." : "")}]";
}
