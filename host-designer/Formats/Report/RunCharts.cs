using System.Numerics;
using NanoFilter.Design;
using NanoFilter.Design.Signals;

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
            new(before, trace.Before, Palette.Before),
            new(after, trace.After, Palette.Result)
        );

        // Signals at two rates share no frequency axis.
        (string Title, double RateHz, Trace[] Traces)[] spectra =
            trace.Decimation == 1
                ? [("Spectrum", trace.RateHz, [input, output])]
                :
                [
                    ($"Spectrum of the {before}", trace.RateHz, [input]),
                    ($"Spectrum of the {after}", trace.RateHz / trace.Decimation, [output]),
                ];
        return
        [
            Signal(trace, before, after),
            .. from spectrum in spectra
            where spectrum.Traces[0].Samples.Count >= ShortestSegment
            select Spectra(trace, spectrum.Title, spectrum.RateHz, spectrum.Traces),
        ];
    }

    /// <summary>In dB against a full-scale sine.</summary>
    public static double[] SpectrumDb(IEnumerable<int> samples, int segment, int bits)
    {
        double fullScale = 1 << (bits - 1),
            floorDb = SilenceDb - 6 * (bits - Limits.NarrowSampleBits);
        var spectrum = Spectrum.Welch([.. samples.Select(sample => sample / fullScale)], rateHz: 1, segment);
        return [.. spectrum.Amplitudes.Select(amplitude => Math.Max(floorDb, Decibels.FromGain(amplitude)))];
    }

    private static Chart Signal(RunTrace trace, string before, string after)
    {
        // An output is held until the next, and there is none before the first.
        int factor = trace.Decimation;
        double[] input = [.. trace.Before.Take(MostDrawn).Select(sample => (double)sample)],
            output = [.. input.Select((_, n) => n + 1 < factor ? double.NaN : trace.After[(n + 1) / factor - 1])];
        int shown = (int)Math.Min(MostDrawn, (long)FirstShown * factor);
        return new Chart(
            "Signal",
            new Axis("Time (s)", 0, Math.Clamp(input.Length - 1, 1, shown) / trace.RateHz),
            Axis.Around(
                $"Sample (Q{trace.Bits - 1})",
                input.Take(shown).Concat(output.Take(shown).Where(double.IsFinite)),
                leastSpan: 2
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
                $"Full scale is ±{1 << (trace.Bits - 1)}. "
                + $"{Share(input.Length, trace.Count)} in the chart, and \"All\" shows them.",
        };
    }

    private static Chart Spectra(RunTrace run, string title, double rateHz, Trace[] traces)
    {
        int count = traces[0].Samples.Count,
            segment = Math.Clamp(1 << BitOperations.Log2((uint)count / 2), ShortestSegment, LongestSegment);
        double[][] levelsDb = [.. traces.Select(trace => SpectrumDb(trace.Samples, segment, run.Bits))];
        double binHz = rateHz / segment;
        long total = rateHz == run.RateHz ? run.Count : run.Count / run.Decimation;
        return new Chart(
            title,
            new Axis("Frequency (Hz)", 0, rateHz / 2) { LogMin = binHz },
            Axis.Around("Level (dBFS)", levelsDb.SelectMany(levels => levels), leastSpan: 20),
            new Frame(
                [.. levelsDb[0].Select((_, k) => k * binHz)],
                [.. traces.Zip(levelsDb, (trace, levels) => new Curve(trace.Name, levels, trace.Colour))]
            )
        )
        {
            Shape = ChartShape.Wide,
            IsSummary = true,
            Caption = $"A full-scale sine reads 0 dB. {Share(count, total)} averaged, in Hann windows of {segment}.",
        };
    }

    private static string Share(int count, long total) =>
        count < total ? $"The first {count} of {total} samples are" : $"All {count} samples are";

    private sealed record Trace(string Name, IReadOnlyList<int> Samples, string Colour);
}
