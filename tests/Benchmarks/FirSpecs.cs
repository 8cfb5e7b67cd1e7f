using System.Diagnostics;

namespace NanoFilter.Benchmarks;

/// <summary>What the FIR benchmarks share. The rate is 2 Hz, so that a frequency is a share of half the rate.</summary>
internal static class FirSpecs
{
    public const double RateHz = 2;

    public static (FirStage Stage, double Seconds) Make(StageSpec spec, bool ideal = false)
    {
        long start = Stopwatch.GetTimestamp();
        Filter filter = Designer.Design(
            new FilterSpec("benchmark", RateHz, [spec]),
            new DesignOptions { Ideal = ideal }
        );
        return ((FirStage)filter.Stages[0], Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    public static StageSpec Selective(FilterType type, double[] pass, double[] stop, double rippleDb, double db) =>
        new(type)
        {
            Method = DesignMethod.Equiripple,
            PassHz = [.. pass],
            StopHz = [.. stop],
            RippleDb = rippleDb,
            AttenuationDb = db,
        };

    /// <summary>An equiripple stage from four numbers a band: from, to, gain and weight.</summary>
    public static StageSpec Bands(int taps, params double[] numbers) =>
        new(FilterType.Multiband)
        {
            Method = DesignMethod.Equiripple,
            Taps = taps,
            Bands = [.. numbers.Chunk(4).Select(n => new BandSpec(n[0], n[1], n[2], n[2]) { Weight = n[3] })],
        };

    /// <summary>Each floating-point tap rounded alone.</summary>
    public static FirStage Rounded(FirStage stage, int shift) =>
        stage with
        {
            Taps = [.. stage.Ideal.Select(tap => (short)Math.Round(Math.ScaleB(tap, shift)))],
            Shift = shift,
        };
}
