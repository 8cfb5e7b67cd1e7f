namespace NanoFilter.Formats.Recordings;

/// <summary>Converts between units that differ by an SI prefix.</summary>
internal static class UnitFactor
{
    /// <summary>What a value is multiplied by. Null if they are different units; 1 if either is not known.</summary>
    public static double? Between(string from, string to)
    {
        (from, to) = (Symbol(from), Symbol(to));
        return from is "" || to is "" || from == to ? 1
            : Units.Exponent(from, to) is { } exponent && TakesPrefix(from.Length < to.Length ? from : to)
                ? Quantity.Shift(1, exponent)
            : from.Equals(to, StringComparison.OrdinalIgnoreCase) ? 1
            : null;
    }

    /// <summary>A prefix is raised to a power with its symbol, so m^2 is not 1000 mm^2.</summary>
    private static bool TakesPrefix(string unit) => !unit.Split('/')[0].Any(char.IsDigit);

    private static string Symbol(string unit) =>
        unit.ToLowerInvariant() switch
        {
            "volt" or "volts" => "V",
            "millivolt" or "millivolts" => "mV",
            "microvolt" or "microvolts" => "uV",
            "amp" or "amps" or "ampere" => "A",
            "degc" or "ºc" => "°C",
            "dps" or "deg/s" => "°/s",
            _ => unit.Replace("^", "").Replace('²', '2').Replace('³', '3'),
        };
}
