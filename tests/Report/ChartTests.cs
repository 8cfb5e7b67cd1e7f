using System.Numerics;
using System.Text.Json.Nodes;

namespace NanoFilter.Tests.Report;

/// <summary>Holds what the charts show to closed forms.</summary>
public sealed class ChartTests
{
    [Fact]
    public void AMovingAverage_ShowsItsKnownResponses()
    {
        Dictionary<string, JsonNode> charts = Analyze("rate = 100\ntype = 'moving-average'\ntaps = 8");
        static double Amplitude(double hz) => hz == 0 ? 1 : double.SinPi(8 * hz / 100) / (8 * double.SinPi(hz / 100));

        Assert.All(charts["Amplitude"].Curve("integer"), point => Assert.Equal(Amplitude(point.X), point.Y, 1e-6));
        Assert.All(charts["Magnitude"].Curve("ideal"), point =>
            Assert.Equal(Math.Abs(Amplitude(point.X)), Math.Pow(10, point.Y / 20), 1e-6)
        );
        Assert.All(charts["Group delay"].Curve("integer"), point => Assert.Equal(3.5, point.Y, 1e-6));
        Assert.All(charts["Phase"].Curve("integer"), point =>
            Assert.Equal(-3.5 * 3.6 * point.X + 180 * Math.Floor(point.X / 12.5), point.Y, 1e-3)
        );
        Assert.All(charts["Impulse response"].Curve("integer"), point =>
            Assert.Equal(point.X < 8 ? 0.125 : 0, point.Y)
        );
        Assert.All(charts["Step response"].Curve("integer"), point =>
            Assert.Equal(Math.Min(1, (point.X + 1) / 8), point.Y)
        );
        Assert.Equal(
            7,
            charts["Poles and zeros"]
                .Markers(0)
                .Count(zero => (Complex.Pow(new Complex(zero.X, zero.Y), 8) - 1).Magnitude < 1e-9)
        );
    }

    [Fact]
    public void ANarrowResonance_IsNotLostBetweenThePoints()
    {
        Dictionary<string, JsonNode> charts = Analyze("rate = 48000\ntype = 'notch'\nat = 50\nwidth = 0.5");
        (double X, double Y)[] gain = charts["Magnitude"].Curve("integer");

        Assert.True((bool)charts["Magnitude"]["x"]!["isLog"]!);
        Assert.Equal(50, gain.MinBy(point => point.Y).X, 0.001);
        Assert.Equal(0.5, gain.Last(point => point.Y < -3).X - gain.First(point => point.Y < -3).X, 0.03);
        Assert.All(charts["Poles and zeros"].Markers(1), pole =>
            Assert.Equal(1 - Math.PI * 0.5 / 48000, double.Hypot(pole.X, pole.Y), 1e-6)
        );
    }

    [Theory]
    [InlineData(Pages.Lowpass, 3)]
    [InlineData(
        "rate = 1000\ntype = 'bandpass'\nmethod = 'elliptic'\npass = [100, 200]\n"
            + "stop = [60, 260]\nripple_db = 1\nattenuation_db = 40",
        4
    )]
    [InlineData(
        "rate = 2\ntype = 'differentiator'\nmethod = 'equiripple'\npass = [0.05, 0.6]\npass_tolerance = 0.01",
        2
    )]
    [InlineData(
        "rate = 2\ntype = 'multiband'\nmethod = 'equiripple'\n"
            + "bands = [{from = 0, to = 0.4, gain = [1, 0.5], tolerance = 0.02}]",
        2
    )]
    public void AFilterThatMeetsItsSpec_StaysOutOfItsMask_AndComesCloseToIt(string spec, int limits)
    {
        JsonNode chart = Analyze(spec)["Magnitude"];
        (double X, double Y)[] gain = chart.Curve("integer");

        double[] clearances =
        [
            .. chart["masks"]!
                .AsArray()
                .Select(mask =>
                {
                    (double X, double Y)[] limit = Pages.Points(mask!["limit"]!);
                    return limit
                        .Zip(limit.Skip(1))
                        .SelectMany(side =>
                            gain.Where(point => point.X >= side.First.X && point.X <= side.Second.X)
                                .Select(point =>
                                    double.Lerp(
                                        side.First.Y,
                                        side.Second.Y,
                                        (point.X - side.First.X) / (side.Second.X - side.First.X)
                                    ) - point.Y
                                )
                        )
                        .Min(over => (bool)mask["isAbove"]! ? over : -over);
                }),
        ];

        Assert.Equal(limits, clearances.Length);
        Assert.InRange(clearances.Min(), -0.01, 0.5);
    }

    [Fact]
    public void TheWeightedError_IsThatOfTheIdealTaps_AndAlternatesWhereMarked()
    {
        Dictionary<string, JsonNode> charts = Analyze(
            """
            rate = 2
            type = "multiband"
            method = "equiripple"
            taps = 21
            bands = [{from = 0, to = 0.3, gain = 1}, {from = 0.45, to = 1, gain = 0, weight = 4}]
            """
        );
        (double X, double Y)[] marked = charts["Weighted error"].Markers(0),
            amplitude = charts["Amplitude"].Curve("ideal");
        JsonArray steps = charts["The exchange, step by step"]["frames"]!.AsArray();

        Assert.Equal(12, marked.Length);
        Assert.All(marked.Zip(marked.Skip(1)), pair => Assert.Equal(-1, pair.First.Y / pair.Second.Y, 1e-3));
        Assert.Equal(
            4 * amplitude.Where(point => point.X >= 0.45).Max(point => Math.Abs(point.Y)),
            Math.Abs(marked[0].Y),
            1e-4
        );
        Assert.DoesNotContain(charts["Weighted error"].Curve("error"), point => point.X is > 0.3001 and < 0.4499);
        double[] levels = [.. steps.Select(step => Math.Abs((double)step!["markers"]![0]!["points"]![0]![1]!))];
        Assert.True(levels.Length > 1);
        Assert.Equal(levels.Order(), levels);
    }

    [Fact]
    public void AChain_MultipliesItsStages_AndMasksEachAlone()
    {
        Dictionary<string, JsonNode> charts = Analyze(File.ReadAllText(Repository.PathOf("examples/ecg.toml")));
        double At(string title, double hz) => charts[title].Curve("integer").MinBy(point => Math.Abs(point.X - hz)).Y;

        Assert.Equal(
            At("Stage 1, highpass", 90) + At("Stage 2, notch", 90) + At("Stage 3, lowpass", 90),
            At("Magnitude", 90),
            1e-4
        );
        Assert.Empty(charts["Magnitude"]["masks"]!.AsArray());
        Assert.Equal(
            [(100, -50), (180, -50)],
            Pages.Points(charts["Stage 3, lowpass"]["masks"]![2]!["limit"]!),
            (a, b) => double.Hypot(a.X - b.X, a.Y - b.Y) < 1e-9
        );
    }

    [Theory]
    [InlineData("run", "input", "output")]
    [InlineData("emulate", "ADC", "DAC")]
    public void ARun_ShowsEachToneBeforeAndAfter(string command, string before, string after)
    {
        using var workspace = new Workspace();
        string[] input = [.. command == "run" ? [] : new[] { "--input" }, "tone:62.5,0.5+tone:250,0.25"];

        Dictionary<string, JsonNode> charts = Pages.Charts(
            workspace.Report(command, Pages.Lowpass, [.. input, "--seconds", "2", "-o", workspace.PathOf("out.csv")])
        );

        double Level(string curve, double hz) => charts["Spectrum"].Curve(curve).Single(point => point.X == hz).Y;
        Assert.Equal(-6.02, Level(before, 62.5), 0.02);
        Assert.Equal(-12.04, Level(before, 250), 0.02);
        Assert.Equal(-6.02, Level(after, 62.5), 0.5);
        Assert.InRange(Level(after, 250), -160, -50);
        Assert.Equal(2000, charts["Signal"].Curve(after).Length);
        Assert.InRange(charts["Signal"].Curve(after).Max(point => point.Y), 15000, 19000);
    }

    private static Dictionary<string, JsonNode> Analyze(string spec)
    {
        using var workspace = new Workspace();
        return Pages.Charts(workspace.Report("analyze", spec));
    }
}
