namespace NanoFilter.Formats.Recordings;

/// <summary>Knows a unit from other text.</summary>
internal static class Units
{
    private static readonly HashSet<string> Symbols = new(
        (
            "V Vpp Vrms Vdc Vac A W s Hz degC degF g Pa bar T m Ω ohm ohms F H N J K C % dB dBm dBV ppm ppb "
            + "lx lux rpm bpm psi rad deg "
            + "Sa Sa/s S/s m/s m/s2 m/s^2 m/s² rad/s deg/s dps LSB mmHg hPa cm volt volts amp amps ampere watt "
            + "counts sequence samples"
        ).Split(' '),
        StringComparer.OrdinalIgnoreCase
    );

    public static bool IsUnit(string text) =>
        Symbols.Contains(text)
        || TicksPerSecond(text) is not null
        || text is ['°' or 'º', ..] and { Length: <= 4 }
        || (text.Length > 1 && Quantity.PrefixExponent(text[0]) is not null && Symbols.Contains(text[1..]));

    /// <summary>
    /// The power of ten that takes a value from one unit to the other, if only their prefixes differ.
    /// </summary>
    public static int? Exponent(ReadOnlySpan<char> from, ReadOnlySpan<char> to)
    {
        if (from.SequenceEqual(to))
        {
            return 0;
        }

        int common = Math.Max(from.Length, to.Length) - 1;
        return common == 0 || Math.Min(from.Length, to.Length) < common || !from[^common..].SequenceEqual(to[^common..])
            ? null
            : (from.Length > common ? Quantity.PrefixExponent(from[0]) : 0)
                - (to.Length > common ? Quantity.PrefixExponent(to[0]) : 0);
    }

    /// <summary>How many of the unit make a second, if it is a unit of time.</summary>
    public static double? TicksPerSecond(string unit) =>
        unit.ToLowerInvariant() switch
        {
            "s" or "sec" or "secs" or "second" or "seconds" or "sekunden" => 1,
            "ms" or "msec" or "msecs" or "millis" or "millisecond" or "milliseconds" => 1e3,
            "us" or "µs" or "μs" or "usec" or "usecs" or "µsec" or "micros" or "microsecond" or "microseconds" => 1e6,
            "ns" or "nsec" or "nanos" or "nanosecond" or "nanoseconds" => 1e9,
            "ps" => 1e12,
            "min" or "mins" or "minute" or "minutes" => 1 / 60.0,
            "h" or "hour" or "hours" => 1 / 3600.0,
            "day" or "days" => 1 / 86400.0,
            _ => null,
        };
}
