using System.Globalization;

namespace NanoFilter.Tests.Recordings;

/// <summary>A made-up file in the layout of some instrument or program, and how it must be read.</summary>
/// <param name="Source">What writes such files.</param>
/// <param name="RateHz">Its rate.</param>
/// <param name="Names">Its channels, with their units in brackets.</param>
/// <param name="Head">The lines before the data.</param>
/// <param name="Row">
/// A composite format for a row: {0} is its index, {1} the time in seconds, {2} in milliseconds, {3} a date and time,
/// {4} the first channel's value and {5} the second's.
/// </param>
internal sealed record TextSample(string Source, double? RateHz, string Names, string Head, string Row)
{
    private static readonly double[] Cycle = [1.25, -0.5, 2.75, 0, 1.5, -1.25, 0.05];

    /// <summary>The lines after the data.</summary>
    public string Tail { get; init; } = "";

    /// <summary>What stands before each of the first rows, in place of the row format's "{6}".</summary>
    public string[] Beside { get; init; } = [""];

    public bool HasDecimalCommas { get; init; }

    /// <summary>Words of the one warning that is due.</summary>
    public string? Warning { get; init; }

    public static IReadOnlyList<TextSample> All { get; } =
    [.. OscilloscopeSamples.All, .. SoftwareSamples.All, .. MonitorSamples.All];

    public static double Value(int row, int channel) => Cycle[(row + 3 * channel) % Cycle.Length];

    public string Text(int rowCount)
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = HasDecimalCommas ? "," : ".";

        // Two rows before midnight at the end of a month, where day and month cannot be told apart afterwards.
        double rateHz = RateHz ?? 1;
        DateTime midnight = new(2024, 2, 1, 0, 0, 0, DateTimeKind.Unspecified);
        IEnumerable<string> rows = Enumerable
            .Range(0, rowCount)
            .Select(n =>
                string.Format(
                    culture,
                    Row,
                    n,
                    n / rateHz,
                    1000 * n / rateHz,
                    midnight.AddTicks((long)Math.Round(1e7 * (n - 2) / rateHz)),
                    Value(n, 0),
                    Value(n, 1),
                    Beside[Math.Min(n, Beside.Length - 1)]
                )
            );
        string head = Head.Replace("COUNT", $"{rowCount}", StringComparison.Ordinal);
        return string.Concat(
            rows.Prepend(head).Append(Tail).Where(line => line.Length > 0).Select(line => $"{line}\n")
        );
    }
}
