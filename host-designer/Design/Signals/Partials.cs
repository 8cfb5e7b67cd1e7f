namespace NanoFilter.Design.Signals;

/// <summary>Tells whether a tone belongs with others, as the partials of a beat, a note or a square wave do.</summary>
internal static class Partials
{
    public static bool IsMultipleOf(this Tone tone, Tone fundamental) =>
        Order(tone, fundamental) is >= 2 and var order
        && Math.Abs(tone.Hz - order * fundamental.Hz)
            <= Math.Min(fundamental.Hz / 5, tone.ErrorHz + order * fundamental.ErrorHz);

    /// <summary>Whether it is a multiple of another tone, with a multiple of like size beside it.</summary>
    public static bool IsOvertoneAmong(this Tone tone, IEnumerable<Tone> tones) =>
        (
            from fundamental in tones
            where tone.IsMultipleOf(fundamental) && 3 * fundamental.Amplitude > tone.Amplitude
            let order = Order(tone, fundamental)
            from other in tones
            where 3.5 * other.Amplitude > tone.Amplitude && other.IsMultipleOf(fundamental)
            select Order(other, fundamental) is var beside && beside % order != 0 && Math.Abs(beside - order) <= 2
        ).Contains(true);

    /// <summary>Whether tones of its size lie near it, as among a beat's high harmonics or a tune's notes.</summary>
    public static bool IsCrowdedAmong(this Tone tone, IEnumerable<Tone> tones) =>
        tones.Count(other =>
            other != tone && Math.Abs(other.Hz / tone.Hz - 1) < 0.25 && 2 * other.Amplitude > tone.Amplitude
        ) >= 2;

    /// <summary>Whether it is one of the first multiples of a tone that is not far smaller.</summary>
    public static bool HasFundamentalAmong(this Tone tone, IEnumerable<Tone> tones) =>
        tones
            .Where(other =>
                10 * other.Amplitude > tone.Amplitude && tone.IsMultipleOf(other) && Order(tone, other) <= 4
            )
            // In a dense comb some tone always fits by chance.
            .Any(other => !other.IsCrowdedAmong(tones));

    private static int Order(Tone tone, Tone fundamental) => (int)Math.Round(tone.Hz / fundamental.Hz);
}
