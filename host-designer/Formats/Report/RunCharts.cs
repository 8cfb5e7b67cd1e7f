using System.Numerics;
using NanoFilter.Design;
using NanoFilter.Design.Signals;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Formats.Report;

/// <summary>A signal and its spectrum, before and after the filter.</summary>
internal static class RunCharts
{
    private const int MostDrawn = 1 << 15,
        FirstShown = 2048,
        LongestSegment = 4096,
        ShortestSegment = 16;
    private const double SilenceDb = -160;

    public static Chart[] Of(RunTrace trace, string before, string after)
    {
        (Trace input, Trace output) = (
            new(before, [.. trace.Before.Where(double.IsFinite)], Palette.Before),
            new(after, [.. trace.After.Where(double.IsFinite)], Palette.Result)
        );

        // Signals at two rates share no frequency axis.
        (string Title, double RateHz, Trace[] Traces)[] spectra =
            trace.GivesEvents ? [($"Spectrum of the {before}", trace.RateHz, [input])]
            : trace.Decimation == 1 ? [("Spectrum", trace.RateHz, [input, output])]
            :
            [
                ($"Spectrum of the {before}", trace.RateHz, [input]),
                ($"Spectrum of the {after}", trace.RateHz / trace.Decimation, [output]),
            ];
        return
        [
            .. trace.Decibels is { } scale ? [Level(trace, scale, after)] : (Chart[])[],
            Signal(trace, before, trace is { GivesEvents: true, Bits: null } ? $"{after}, 0 or 1" : after),
            .. from spectrum in spectra
            where spectrum.Traces.All(one => one.Samples.Length >= ShortestSegment)
            select Spectra(trace, spectrum.Title, spectrum.RateHz, spectrum.Traces),
        ];
    }

    /// <summary>In dB against a full-scale sine.</summary>
    public static double[] SpectrumDb(IEnumerable<int> samples, int segment, int bits) =>
        LevelsDb([.. samples.Select(sample => Math.ScaleB(sample, 1 - bits))], segment, SilenceDbAt(bits));

    private static double SilenceDbAt(int bits) => SilenceDb - 6 * (bits - Limits.NarrowSampleBits);

    private static double[] LevelsDb(double[] values, int segment, double floorDb) =>
        Array.ConvertAll(Spectrum.Welch(values, rateHz: 1, segment).Amplitudes, amplitude =>
            Math.Max(floorDb, Decibels.FromGain(amplitude))
        );

    /// <summary>All of the trace, with as many of its outputs as a chart holds.</summary>
    private static Chart Level(RunTrace trace, DecibelScale scale, string name)
    {
        int stride = 1 + trace.After.Count / MostDrawn;
        double[] levelsDb = [.. trace.After.Chunk(stride).Select(levels => scale.Of(levels.Max()))],
            timesS = [.. levelsDb.Select((_, k) => ((k + 1.0) * stride * trace.Decimation - 1) / trace.RateHz)];
        return new Chart(
            "Level",
            new Axis("Time (s)", 0, trace.Before.Count / trace.RateHz),
            Axis.Around($"Level ({scale.Unit})", levelsDb, leastSpan: 10),
            new Frame(timesS, new Curve(name, levelsDb, Palette.Result))
        )
        {
            Shape = ChartShape.Wide,
            IsSummary = true,
            Caption =
                $"{Share(trace.Before.Count, trace.Count)} in the chart."
                + (stride > 1 ? $" Each point is the highest of {stride} outputs." : ""),
        };
    }

    private static Chart Signal(RunTrace trace, string before, string after)
    {
        // An output is held until the next, and there is none before the first.
        int factor = trace.Decimation;
        double scale = trace.Bits is { } bits ? 1 << (bits - 1) : 1;
        double[] input = [.. trace.Before.Take(MostDrawn).Select(value => scale * value)],
            output =
            [
                .. input.Select((_, n) => n + 1 < factor ? double.NaN : scale * trace.After[(n + 1) / factor - 1]),
            ];
        int shown = (int)Math.Min(MostDrawn, (long)FirstShown * factor);
        return new Chart(
            "Signal",
            new Axis("Time (s)", 0, Math.Clamp(input.Length - 1, 1, shown) / trace.RateHz),
            Axis.Around(
                trace.Bits is not null ? $"Sample (Q{trace.Bits - 1})"
                    : trace.Unit is "" ? trace.Name
                    : $"{trace.Name} ({trace.Unit})",
                input.Take(shown).Concat(output.Take(shown).Where(double.IsFinite)),
                leastSpan: trace.Bits is null ? 1e-12 : 2
            ),
            new Frame(
                [.. input.Select((_, n) => n / trace.RateHz)],
                new Curve(before, input, Palette.Before),
                new Curve(after, output, Palette.Result)
            )
        )
        {
            Shape = ChartShape.Wide,
            IsSummary = true,
            Caption =
                (trace.Bits is null ? "" : $"Full scale is ±{scale}. ")
                + $"{Share(input.Length, trace.Count)} in the chart, and \"All\" shows them.",
        };
    }

    private static Chart Spectra(RunTrace run, string title, double rateHz, Trace[] traces)
    {
        int count = traces[0].Samples.Length,
            segment = Math.Clamp(1 << BitOperations.Log2((uint)count / 2), ShortestSegment, LongestSegment);
        double floorDb = run.Bits is { } bits
            ? SilenceDbAt(bits)
            : SilenceDb + Decibels.FromGain(Math.Max(traces[0].Samples.Max(Math.Abs), 1e-12));
        double[][] levelsDb = [.. traces.Select(trace => LevelsDb(trace.Samples, segment, floorDb))];
        string unit = $"1 {run.Unit}".TrimEnd();
        double binHz = rateHz / segment;
        long total = rateHz == run.RateHz ? run.Count : run.Count / run.Decimation;
        return new Chart(
            title,
            new Axis("Frequency (Hz)", 0, rateHz / 2) { LogMin = binHz },
            Axis.Around(
                run.Bits is null ? $"Amplitude (dB of {unit})" : "Level (dBFS)",
                levelsDb.SelectMany(levels => levels),
                leastSpan: 20
            ),
            new Frame(
                [.. levelsDb[0].Select((_, k) => k * binHz)],
                [.. traces.Zip(levelsDb, (trace, levels) => new Curve(trace.Name, levels, trace.Colour))]
            )
        )
        {
            Shape = ChartShape.Wide,
            IsSummary = true,
            Caption =
                (run.Bits is null ? "A sine reads its amplitude. " : "A full-scale sine reads 0 dB. ")
                + $"{Share(count, total)} averaged, in Hann windows of {segment}.",
        };
    }

    private static string Share(int count, long total) =>
        count < total ? $"The first {count} of {total} samples are" : $"All {count} samples are";

    private sealed record Trace(string Name, double[] Samples, string Colour);
}
