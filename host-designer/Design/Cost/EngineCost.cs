namespace NanoFilter.Design;

/// <summary>Estimates for the native engine on an ESP32, where it has never run.</summary>
internal static class EngineCost
{
    /// <summary>Of all channels together. A conversion takes about 10 µs.</summary>
    public const double MaxConversionsHz = 48_000;

    /// <summary>A guess, for short loops that stay in the cache.</summary>
    private const double CyclesPerInstruction = 1.5;

    /// <summary>A guess at the share of its core that the timer's interrupt takes at the highest rate.</summary>
    private const double InterruptShare = 0.4;

    /// <summary>The worker's own instructions for a sample: scaling, clipping and records.</summary>
    private const int Keeping = 150;

    /// <summary>The Xtensa instructions for an input sample, from the counts of benchmark xtensa.</summary>
    public static double CoreInstructions(IReadOnlyList<Stage> stages)
    {
        double total = 0,
            share = 1;
        foreach (Stage stage in stages)
        {
            total += share * stage.Match(
                fir => 25 + (60 + fir.Length * (TablePrice.MirrorSign(fir) > 0 ? 4.5 : 7)) / fir.Decimation,
                iir => 45 + 90.0 * iir.Values().Length,
                other => other.MatchOperation(_ => 20, median => 90 + 4 * median.Length, _ => 350)
            );
            share /= stage.Factor;
        }

        return total;
    }

    /// <summary>The worker's time for a sample of every channel, with the interrupts that fall into it.</summary>
    public static double SampleMicros(IReadOnlyList<Stage> stages, int channels) =>
        LoopPrice.Micros(channels * (CoreInstructions(stages) + Keeping), CyclesPerInstruction) / (1 - InterruptShare);

    /// <summary>
    /// A further sentence for a rate beyond the interpreter, or nothing if the engine would not reach it.
    /// </summary>
    public static string WayOut(double rateHz, double engineRateHz) =>
        rateHz > engineRateHz
            ? ""
            : $" The native engine should reach {engineRateHz:0} Hz, an estimate, as its ESP32 port has never been "
                + $"linked or run: see {Control.Native}.";

    /// <summary>The highest rate that `flash` would accept.</summary>
    public static double MaxRateHz(IReadOnlyList<Stage> stages, int channels) =>
        Math.Min(MaxConversionsHz / channels, 1e6 * Limits.SafeBoardLoad / SampleMicros(stages, channels));
}
