namespace NanoFilter.Formats.Recordings;

/// <summary>Converts between units that differ by an SI prefix.</summary>
internal static class UnitFactor
{
    /// <summary>What a value is multiplied by. Null if they are different units; 1 if either is not known.</summary>
    public static double? Between(string from, string to)
    {
        (from, to) = (Symbol(from), Symbol(to));
        return from is "" || to is "" ? 1
            : Units.Exponent(from, to) is { } exponent ? Quantity.Shift(1, exponent)
            : from.Equals(to, StringComparison.OrdinalIgnoreCase) ? 1
            : null;
    }

    private static string Symbol(string unit) =>
        unit.ToLowerInvariant() switch
        {
            "volt" or "volts" => "V",
            "amp" or "amps" or "ampere" => "A",
            _ => unit,
        };
}
