using System.Diagnostics;
using NanoFilter.Board.Hil;
using NanoFilter.Design;
using NanoFilter.Formats.Report;

namespace NanoFilter.Workbench;

/// <summary>What a running board has done since the last such news.</summary>
/// <param name="RateHz">The rate of its outputs.</param>
/// <param name="Channels">The names of its inputs.</param>
/// <param name="Samples">For each, its new outputs in Q15. Null stands for one that went missing.</param>
internal sealed record BoardNews(double RateHz, string[] Channels, int?[][] Samples)
{
    /// <summary>Whether the board runs the filter that the user has in view.</summary>
    public bool IsOfSpec { get; init; }

    /// <summary>Given a few times a second, once there are samples enough.</summary>
    public Chart? Spectrum { get; init; }

    /// <summary>Given with the spectrum.</summary>
    public ReportTable? Counters { get; init; }
}

/// <summary>Follows a running board until the job is cancelled or the board is lost, in fixed memory.</summary>
internal static class BoardWatch
{
    private const int MostKept = 4096,
        LongestSegment = 1024,
        ShortestSegment = 16;

    private static readonly TimeSpan CountersEvery = TimeSpan.FromMilliseconds(400);

    public static void Run(BoardPort port, Input? looped, Filter? inView, Work work, Action<BoardNews> tell)
    {
        port = Capturing.Fed(port, looped, work);
        using BoardClient board = port.Connect(work, out BoardInfo info);
        (_, double rateHz, int[] inputs) = Capturing.RequireStream(port, info, work);

        // Nothing is kept of a live view, and it shows its own gaps, so it is not refused as a recording is.
        work.Warn(new[] { new StreamBudget(inputs.Length, board.Wire.Baud).Shortfall(rateHz) }.OfType<string>());
        string[] names = [.. inputs.Select(channel => $"ADC channel {channel}")];
        bool isOfSpec = inView?.SampleBits == Limits.NarrowSampleBits
            && DigitalTest.Identify(info, inView).Verdict == HilVerdict.Passed;
        List<int[]?> fresh = [];
        Queue<int[]> unbroken = [];
        long lost = 0;
        TimeSpan start = board.Wire.Now,
            due = TimeSpan.Zero;
        var wall = Stopwatch.StartNew();
        var stream = new BoardStream(board, info.StreamForm()) { BetweenRequests = Report };
        foreach (StreamedRow row in stream.Read(long.MaxValue))
        {
            lost += row.Gap;
            fresh.AddRange([.. new int[]?[Math.Min(row.Gap, MostKept)], row.Outputs]);

            // A spectrum across a gap would show the jump, and not the signal.
            while (unbroken.Count >= (row.Gap > 0 ? 1 : MostKept))
            {
                unbroken.Dequeue();
            }

            unbroken.Enqueue(row.Outputs);
        }

        void Report()
        {
            // A virtual board's time runs as fast as the PC allows.
            if (port.IsVirtual && board.Wire.Now - start - wall.Elapsed is { Ticks: > 0 } ahead)
            {
                work.Cancellation.WaitHandle.WaitOne(ahead);
            }

            var news = new BoardNews(rateHz, names, [.. names.Select((_, k) => fresh.Select(r => r?[k]).ToArray())])
            {
                IsOfSpec = isOfSpec,
            };
            fresh.Clear();
            if (wall.Elapsed >= due)
            {
                due = wall.Elapsed + CountersEvery;
                IEnumerable<(string Label, string Text)> lines = new BoardStatus(info, board.ReadCounters())
                    .Lines()
                    .Append(("Lost on the way", Wording.Count(lost, "sample")));
                news = news with
                {
                    Spectrum = unbroken.Count >= 2 * ShortestSegment ? Spectrum(unbroken, names, rateHz) : null,
                    Counters = new([], [.. lines.Select(line => new ReportRow(line.Label, line.Text))]),
                };
            }

            tell(news);
        }
    }

    private static Chart Spectrum(Queue<int[]> rows, string[] names, double rateHz)
    {
        int segment = Math.Min(1 << int.Log2(rows.Count / 2), LongestSegment);
        Curve[] curves =
        [
            .. names.Select((name, k) => new Curve(
                name,
                RunCharts.SpectrumDb(rows.Select(row => row[k]), segment, Limits.NarrowSampleBits),
                Palette.Nth(k)
            )),
        ];
        return new Chart(
            "Spectrum",
            new Axis("Frequency (Hz)", 0, rateHz / 2) { LogMin = rateHz / segment },
            new Axis("Level (dBFS)", -130, 0),
            new Frame([.. curves[0].Y.Select((_, k) => k * rateHz / segment)], curves)
        )
        {
            Shape = ChartShape.Wide,
            Caption = $"Of the latest {Wording.Number(rows.Count / rateHz, 2)} s. A full-scale sine reads 0 dB.",
        };
    }
}
