namespace NanoFilter.Formats.Report;

/// <summary>A chart as data. The HTML page and the static SVG draw the same description.</summary>
/// <param name="Title">What it shows.</param>
/// <param name="X">The horizontal axis.</param>
/// <param name="Y">The vertical axis.</param>
/// <param name="Frames">What is plotted: one frame, or several to step through. The last is shown first.</param>
internal sealed record Chart(string Title, Axis X, Axis Y, params IReadOnlyList<Frame> Frames)
{
    /// <summary>How to read it.</summary>
    public string Caption { get; init; } = "";

    /// <summary>Regions that the curves must stay out of.</summary>
    public IReadOnlyList<Mask> Masks { get; init; } = [];

    /// <summary>The x values that a spec names, to which the cursor is drawn.</summary>
    public IReadOnlyList<double> Snaps { get; init; } = [];

    /// <summary>One curve on x values of its own, which is drawn filled, behind everything else.</summary>
    public Frame? Underlay { get; init; }

    /// <summary>The number of the stage that it shows at work on a signal, if it does.</summary>
    public int? Stage { get; init; }

    public ChartShape Shape { get; init; }

    /// <summary>Whether it belongs in the one-picture summary.</summary>
    public bool IsSummary { get; init; }
}

internal enum ChartShape
{
    Half,
    Wide,

    /// <summary>Both axes to one scale, with the unit circle.</summary>
    ComplexPlane,
}

/// <summary>An axis, and the range that it first shows.</summary>
internal sealed record Axis(string Label, double Min, double Max)
{
    /// <summary>Where a logarithmic scale starts, or null if the axis cannot have one.</summary>
    public double? LogMin { get; init; }

    public bool IsLog { get; init; }

    /// <summary>The value that stands for any lower one, if there is one.</summary>
    public double? Floor { get; init; }

    /// <summary>Holds every finite value with a little to spare, however close together they lie.</summary>
    public static Axis Around(string label, IEnumerable<double> values, double leastSpan = 1e-9)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        double low = finite.Min(),
            high = finite.Max(),
            middle = (low + high) / 2;
        double half = 0.58 * Math.Max(high - low, Math.Max(leastSpan, 1e-4 * Math.Abs(middle)));
        return new Axis(label, middle - half, middle + half);
    }
}

/// <summary>Curves over shared, rising x values. A y that is not finite leaves a gap.</summary>
internal sealed record Frame(double[] X, params IReadOnlyList<Curve> Curves)
{
    public string Label { get; init; } = "";

    public IReadOnlyList<Markers> Markers { get; init; } = [];
}

internal sealed record Curve(string Label, double[] Y, string Color, CurveStyle Style = CurveStyle.Line);

internal enum CurveStyle
{
    Line,

    /// <summary>Broad and behind the others, so that it shows even where they cover it.</summary>
    Backdrop,

    /// <summary>A dot on a stalk for each sample.</summary>
    Stems,
}

internal sealed record Markers(
    string Label,
    IReadOnlyList<(double X, double Y)> Points,
    string Color,
    MarkerShape Shape
);

internal enum MarkerShape
{
    Dot,
    Ring,
    Cross,
}

/// <summary>Everything above, or below, a limit that runs through the points.</summary>
internal sealed record Mask(IReadOnlyList<(double X, double Y)> Limit, bool IsAbove);

/// <summary>Colours that stay distinct with the common kinds of colour blindness.</summary>
internal static class Palette
{
    public const string Result = "#0b62b8",
        Reference = "#e08a00",
        Ideal = "#f8cf94";
    public const string Before = "#9aa5b1",
        Limit = "#c23b32",
        Passed = "#00916e";

    private static readonly string[] Many =
    [
        Result,
        Reference,
        Passed,
        "#c2519c",
        "#4fb0e8",
        "#5c4a32",
        "#7a5fd0",
        "#8a9a00",
        "#1c2530",
        Before,
    ];

    public static string Nth(int index) => Many[index % Many.Length];
}
