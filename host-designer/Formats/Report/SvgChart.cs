using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace NanoFilter.Formats.Report;

/// <summary>One chart as a static SVG, drawn by OxyPlot.</summary>
internal static class SvgChart
{
    public const string Font = "Helvetica, Arial, sans-serif";

    private const int MostStems = 200,
        CirclePoints = 180;
    private static readonly OxyColor Soft = OxyColor.Parse("#566270"),
        Grid = OxyColor.Parse("#e8ecf0");

    public static XElement Draw(Chart chart, int width, int height)
    {
        bool isPlane = chart.Shape == ChartShape.ComplexPlane;
        Axis x = chart.X.IsLog ? chart.X with { Min = Math.Max(chart.X.Min, chart.X.LogMin!.Value) } : chart.X;
        var model = new PlotModel
        {
            Title = SvgReport.Legal(chart.Title),
            TitleFontSize = 13,
            DefaultFont = Font,
            DefaultFontSize = 11,
            Culture = CultureInfo.InvariantCulture,
            Background = OxyColors.White,
            PlotAreaBorderColor = Grid,
            PlotType = isPlane ? PlotType.Cartesian : PlotType.XY,
            PlotMargins = new OxyThickness(66, 0, 12, 46),
            Axes = { ToAxis(x, AxisPosition.Bottom), ToAxis(chart.Y, AxisPosition.Left) },
            Legends =
            {
                new Legend
                {
                    LegendPlacement = LegendPlacement.Outside,
                    LegendPosition = LegendPosition.BottomCenter,
                    LegendOrientation = LegendOrientation.Horizontal,
                    LegendMargin = 0,
                    LegendPadding = 6,
                },
            },
        };
        Frame frame = chart.Frames[^1];
        chart
            .Masks.Select(mask => Shade(mask, x, chart.Y))
            .SelectMany(parts => parts)
            .ToList()
            .ForEach(model.Annotations.Add);
        IEnumerable<Series> series =
        [
            .. isPlane ? [UnitCircle()] : Array.Empty<Series>(),
            .. frame
                .Curves.OrderBy(curve => curve.Style != CurveStyle.Backdrop)
                .Select(curve => Line(frame.X, curve, x)),
            .. frame.Markers.Select(Scatter),
        ];
        series.ToList().ForEach(model.Series.Add);

        // Some viewers ignore dominant-baseline, and would cut off the text.
        return XElement.Parse(
            SvgExporter.ExportToString(
                model,
                width,
                height,
                isDocument: false,
                useVerticalTextAlignmentWorkaround: true
            )
        );
    }

    private static OxyPlot.Axes.Axis ToAxis(Axis axis, AxisPosition position)
    {
        OxyPlot.Axes.Axis drawn = axis.IsLog ? new LogarithmicAxis() : new LinearAxis();
        (drawn.Position, drawn.Title, drawn.Minimum, drawn.Maximum) = (position, axis.Label, axis.Min, axis.Max);
        (drawn.TextColor, drawn.TitleColor, drawn.TicklineColor, drawn.MinorTickSize) = (Soft, Soft, Grid, 0);
        (drawn.MajorGridlineStyle, drawn.MajorGridlineColor) = (LineStyle.Solid, Grid);
        drawn.AxisTitleDistance = 12;
        drawn.IntervalLength = position == AxisPosition.Left ? 36 : 60;
        return drawn;
    }

    private static LineSeries Line(double[] xs, Curve curve, Axis x)
    {
        DataPoint[] points =
        [
            .. xs.Zip(curve.Y, (at, y) => new DataPoint(at, double.IsFinite(y) ? y : double.NaN))
                .Where(point => point.X >= x.Min && point.X <= x.Max),
        ];
        bool stems = curve.Style == CurveStyle.Stems && points.Length <= MostStems;
        LineSeries line = stems ? new StemSeries { MarkerType = MarkerType.Circle, MarkerSize = 2 } : new LineSeries();
        line.Title = LegendEntry(curve.Label);
        line.Color = line.MarkerFill = OxyColor.Parse(curve.Color);
        (line.StrokeThickness, line.MinimumSegmentLength) = (
            stems ? 1
            : curve.Style == CurveStyle.Backdrop ? 4
            : 1.4,
            1
        );
        line.Points.AddRange(points);
        return line;
    }

    private static ScatterSeries Scatter(Markers markers)
    {
        var color = OxyColor.Parse(markers.Color);
        var scatter = new ScatterSeries
        {
            Title = LegendEntry(markers.Label),
            MarkerType = markers.Shape == MarkerShape.Cross ? MarkerType.Cross : MarkerType.Circle,
            MarkerSize = markers.Shape == MarkerShape.Dot ? 2 : 4,
            MarkerStroke = color,
            MarkerFill = markers.Shape == MarkerShape.Dot ? color : OxyColors.Transparent,
        };
        scatter.Points.AddRange(markers.Points.Select(point => new ScatterPoint(point.X, point.Y)));
        return scatter;
    }

    // OxyPlot guesses the width of text and clips the legend to that guess.
    private static string LegendEntry(string label) => SvgReport.Legal(label).PadRight(label.Length * 3 / 2 + 2);

    private static FunctionSeries UnitCircle() =>
        new(Math.Cos, Math.Sin, 0, 2 * Math.PI, CirclePoints)
        {
            Color = OxyColor.Parse(Palette.Before),
            StrokeThickness = 1,
        };

    private static Annotation[] Shade(Mask mask, Axis x, Axis y)
    {
        var color = OxyColor.Parse(Palette.Limit);
        DataPoint[] limit =
        [
            .. mask.Limit.Select(point => new DataPoint(Math.Max(point.X, x.Min), Math.Clamp(point.Y, y.Min, y.Max))),
        ];
        double far = mask.IsAbove ? y.Max : y.Min;
        var area = new PolygonAnnotation
        {
            Fill = OxyColor.FromAColor(31, color),
            StrokeThickness = 0,
            Layer = AnnotationLayer.BelowSeries,
        };
        area.Points.AddRange([.. limit, new(limit[^1].X, far), new(limit[0].X, far)]);
        var edge = new PolylineAnnotation
        {
            Color = color,
            LineStyle = LineStyle.Solid,
            Layer = AnnotationLayer.BelowSeries,
        };
        edge.Points.AddRange(limit);
        return [area, edge];
    }
}
