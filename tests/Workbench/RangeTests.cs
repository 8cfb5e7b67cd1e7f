using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Tests.Workbench;

/// <summary>A spec's unit and range, on their way through every file and command.</summary>
public sealed class RangeTests : IDisposable
{
    private const string Pressure = "rate = 50;unit = 'kPa';range = [0, 100];",
        Halve = "type = 'gain';gain = 0.5";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void TheRange_IsKept_ByTheSpecTheFilterFileAndTheImage()
    {
        FilterSpec spec = SpecFiles.Load(Spec("rate = 50;unit = 'µ\"Ω';range = [-0.1, 0.7];" + Halve));
        Filter filter = Designer.Design(spec);

        Assert.Equal(new SignalRange(-0.1, 0.7, "µ\"Ω"), filter.Range);
        Assert.Equal(spec, SpecFiles.Parse(SpecFiles.ToText(spec)));
        Assert.Equal(filter, FilterFiles.Parse(FilterFiles.ToText(filter)));
        Assert.Equal(filter.Range, BoardImage.ToFilter(BoardImage.Of(filter)).Range);
        Assert.Equal(BoardImage.KernelChecksum(filter with { Range = null }), BoardImage.KernelChecksum(filter));

        // The middle, 0.3, is halved, and a step keeps its size.
        Assert.Equal(0.15 - 0.4, filter.OutputRange!.Low, 1e-12);
        Assert.Equal(0.15 + 0.4, filter.OutputRange.High, 1e-12);
    }

    [Theory]
    [InlineData("unit = 'V'", "without a range")]
    [InlineData("range = [5, -5]", "does not rise")]
    [InlineData("range = 5", "two numbers")]
    [InlineData("range = [0, 1e300]", "too wide")]
    [InlineData("range = [0, 1];unit = \"m\\nV\"", "unit's symbol")]
    public void ABadRange_IsRefusedAtItsLine(string keys, string words) =>
        _workspace
            .Run("design", Spec($"rate = 50;{keys};{Halve}"))
            .Expect(2, words, $"spec.toml:{1 + keys.Split(';').Length}");

    [Fact]
    public void AnOffset_MayNotReachAStageThatNeedsTheTrueZero()
    {
        const string Rms = "[[stage]];type = 'rms';taps = 4";
        _workspace.Run("design", Spec(Pressure + Rms)).Expect(2, "spec.toml:3", "true zero", "50 kPa");
        _workspace.Run("design", Spec($"{Pressure}[[stage]];type = 'highpass';cutoff = 1;order = 2;{Rms}")).Expect(0);
    }

    [Theory]
    [InlineData("p", 1)]
    [InlineData("p (kPa)", 1)]
    [InlineData("p (Pa)", 1000)]
    public void Text_RunsInIntegers_AndComesOutInTheUnit(string heading, double perKilopascal)
    {
        double[] values = [60, 12.345, 99.9, 0];
        string[] rows = Run(Pressure + Halve, Table(heading, values.Select(value => value * perKilopascal)));

        // Half of each sample, rounded half up, about half of the middle.
        static double Sample(double value) => Math.Floor((value - 50) * 655.36 + 0.5);
        Assert.Equal("time_s,p (kPa)", rows[0]);
        Assert.All(values.Zip(Column(rows)), pair =>
            Assert.Equal(25 + Math.Floor(Sample(pair.First) / 2 + 0.5) / 655.36, pair.Second, 1e-9)
        );
    }

    [Fact]
    public void AChannelInAnotherUnit_IsRefused_UnlessItsOwnRangeIsGiven()
    {
        string counts = Table("p (counts)", [1024, 4000]);
        _workspace.Run("run", Spec(Pressure + Halve), counts, "-o", "-").Expect(2, "counts", "kPa", "--range");
        Assert.Equal([512, 2000], Column(Run(Pressure + Halve, counts, "--range", "0:4095")));
    }

    [Theory]
    [InlineData("V", "mV", 1e3)]
    [InlineData("uV", "µV", 1.0)]
    [InlineData("microvolts", "mV", 1e-3)]
    [InlineData("mv", "mV", 1.0)]
    [InlineData("MV", "mV", 1e9)]
    [InlineData("mm/s^2", "m/s²", 1e-3)]
    [InlineData("mm^2", "m^2", null)]
    [InlineData("g", "m/s^2", null)]
    public void Units_ConvertOnlyByTheirPrefix(string from, string to, double? factor) =>
        Assert.Equal(factor, UnitFactor.Between(from, to));

    [Fact]
    public void ValuesThatNameNoUnit_AndDoNotSuitTheRange_AreNotRunInSilence()
    {
        string spec = Spec("rate = 50;unit = 'mV';range = [-5, 5];" + Halve);
        _workspace.Run("run", spec, Table("p", [0.001, -0.002]), "-o", "-").Expect(0, "names no unit", "--range");
        _workspace.Run("run", spec, Table("p", [900, 1100]), "-o", "-").Expect(2, "far outside", "-5:5 mV");
        _workspace.Run("run", spec, Table("p", [1, 6]), "-o", "-").Expect(0, "1 input sample", "range in the spec");
    }

    [Theory]
    [InlineData("p", 1, "0:200", 2)]
    [InlineData("p (Pa)", 1000, "0:100", 2)]
    [InlineData("p (Pa)", 1000, "0:100000", 0)]
    [InlineData("p (counts)", 40.96, "0:4095", 0)]
    [InlineData("adc", 40.96, "0:4095", 0)]
    public void AnotherRange_NeverMovesALevel(string heading, double perKilopascal, string range, int exitCode)
    {
        string spec = Spec(Pressure + "type = 'threshold';on = 60"),
            input = Table(heading, [59 * perKilopascal, 61 * perKilopascal]);
        _workspace.Run("emulate", spec, "--input", input, "--range", range, "-o", "-").Expect(exitCode);
        Outcome run = _workspace.Run("run", spec, input, "--range", range, "-o", "-").Expect(exitCode);
        Assert.Contains(exitCode == 0 ? "0,0\n0.02,1\n" : "would move the threshold's levels", run.Out + run.Error);
    }

    [Fact]
    public void AnEmulationsReport_IsInTheUnit()
    {
        string report = _workspace.PathOf("pins.html"),
            input = Table("p (Pa)", [75_000, 75_000, 75_000]);
        _workspace.Run("emulate", Spec(Pressure + Halve), "--input", input, "-o", "-", "--report", report).Expect(0);
        Assert.Contains("\"p (kPa)\"", File.ReadAllText(report));
    }

    [Fact]
    public void Samples_AreNotScaled_AndInTextAreWhatTheyStandFor()
    {
        string input = _workspace.Write("in.s16", MemoryMarshal.AsBytes<short>([16384, -32768]).ToArray()),
            output = _workspace.PathOf("out.s16");
        _workspace.Run("run", Spec(Pressure + Halve), input, "-o", output).Expect(0);

        Assert.Equal([8192, -16384], MemoryMarshal.Cast<byte, short>(File.ReadAllBytes(output)).ToArray());
        Assert.Equal([75 / 2.0, 0], Column(Run(Pressure + Halve, input)));
    }

    [Fact]
    public void NoiseAndHeadroom_AreGivenInTheUnit()
    {
        string spec = Spec(Pressure + "type = 'gain';gain = 2.5");
        JsonNode json = JsonNode.Parse(_workspace.Run("analyze", spec, "--json").Expect(0).Out)!;

        Assert.Equal(50 / 2.5, (double)json["safe_input"]!["steady_sine_amplitude"]!, 1e-4);
        JsonNode noise = json["noise"]!;
        Assert.Equal((double)noise["rounding_lsb"]! * 100 / 65536, (double)noise["rounding_rms"]!, 1e-8);
        Assert.Contains("30 to 70 kPa", _workspace.Run("analyze", spec).Out);
    }

    [Fact]
    public void AUnit_StaysText_InATableAndInAPage()
    {
        const string Odd = "rate = 50;unit = '<b>,\"x';range = [0, 100];" + Halve;
        string report = _workspace.PathOf("run.html");
        Assert.Equal("time_s,\"p (<b>,\"\"x)\"", Run(Odd, Table("p", [1, 2]), "--report", report)[0]);
        Assert.DoesNotContain("<b>,", File.ReadAllText(report));
    }

    private static double[] Column(string[] rows) =>
        [.. rows.Skip(1).Select(row => double.Parse(row.Split(',')[1], CultureInfo.InvariantCulture))];

    private string Spec(string text) => _workspace.Write("spec.toml", text.Replace(';', '\n'));

    private string Table(string heading, IEnumerable<double> values) =>
        _workspace.Write(
            "in.csv",
            $"time_s,{heading}\n"
                + string.Concat(values.Select((value, n) => FormattableString.Invariant($"{n / 50.0:F2},{value:F3}\n")))
        );

    private string[] Run(string spec, string input, params string[] flags)
    {
        string output = _workspace.PathOf("out.csv");
        _workspace.Run(["run", Spec(spec), input, "-o", output, .. flags]).Expect(0);
        return File.ReadAllLines(output);
    }
}
