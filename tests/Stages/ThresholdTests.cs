using System.Text.Json.Nodes;

namespace NanoFilter.Tests.Stages;

/// <summary>A threshold as a user meets it: in a spec's unit, through run, analyze and the report.</summary>
public sealed class ThresholdTests : IDisposable
{
    private const string Pressure = "unit = 'kPa'\nrange = [0, 100]\n",
        Threshold = "[[stage]]\ntype = 'threshold'\n",
        Lowpass = "[[stage]]\ntype = 'lowpass'\nmethod = 'butterworth'\norder = 2\ncutoff = 5\n",
        Rectify = "[[stage]]\ntype = 'rectify'\n";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData(Pressure + Threshold + "on = 80\noff = 70", "75 80 75 70 75 79.99 90", "0110001")]
    [InlineData(Pressure + Threshold + "on = 20\noff = 30", "25 20 25 30 25 20.01 5", "0110001")]
    [InlineData(Pressure + Threshold + "on = 20", "19 20 20 19.99 20", "01101")]
    [InlineData(Pressure + Threshold + "on = 20\noff = 20", "19 20 20 19.99 20", "01101")]
    [InlineData(Pressure + Threshold + "on = 20\noff = 20.00001", "21 20 20 20.01 20", "01101")]
    [InlineData(Pressure + Threshold + "on = 100\noff = 0", "99 100 1 0", "0110")]
    [InlineData(Pressure + Threshold + "on = 60\nholdoff = '30 ms'", "70 0 70 70 0 0 70 70", "10010011")]
    [InlineData(Pressure + "[[stage]]\ntype = 'gain'\ngain = -0.5\n" + Threshold + "on = -10", "30 20 21", "010")]
    [InlineData("sample_bits = 24\n" + Pressure + Threshold + "on = 80", "79.9999 80 79.9999", "010")]
    [InlineData(Threshold + "on = 0.15\noff = -0.3", "0.1 0.15 -0.29 -0.3 7", "01101")]
    [InlineData(Rectify + Threshold + "on = 0\noff = 0.5", "0.1 0 -0.4 -0.5", "0110")]
    public void ItRisesAtOn_AndFallsAtOff(string spec, string values, string wanted)
    {
        string said = Run(spec, values.Split(' ')).Expect(0).Out;

        Assert.Equal(wanted, string.Concat(Outputs()));
        Assert.Contains($"x: {Wording.Count($"0{wanted}".Split("01").Length - 1, "event")} in", said);
    }

    /// <summary>At rest the stages stand at the middle of the range, or at a level of 0, which is past on.</summary>
    [Theory]
    [InlineData(Pressure + "[[stage]]\ntype = 'moving-average'\ntaps = 8\n", "on = 30\noff = 25", "10", "31", 7)]
    [InlineData(Pressure + Lowpass, "on = 30\noff = 25", "29.9", "31", 38)]
    [InlineData(Pressure + Lowpass, "on = 70\noff = 75", "70.1", "60", 38)]
    [InlineData("[[stage]]\ntype = 'rms'\ntime_constant = 0.1\n", "on = 0.2\noff = 0.3", "0.201", "0.1", 70)]
    public void AStart_IsNoEvent_YetASignalThatIsPastOnRisesOnceSettled(
        string before,
        string levels,
        string quiet,
        string past,
        int settled
    )
    {
        Run(before + Threshold + levels, Enumerable.Repeat(quiet, 100)).Expect(0);
        Assert.Equal(["0"], Outputs().Distinct());

        Run(before + Threshold + levels, Enumerable.Repeat(past, 100)).Expect(0);
        Assert.InRange(string.Concat(Outputs()).IndexOf('1'), settled, settled + 1);

        Run(before + Threshold + levels, Enumerable.Repeat(past, 100), "--start", "steady").Expect(0);
        Assert.Equal(["1"], Outputs().Distinct());
    }

    [Theory]
    [InlineData(Threshold + "off = 0.5", "Add on")]
    [InlineData(Threshold + "on = 80", "shares of full scale")]
    [InlineData(Pressure + Threshold + "on = 101", "between 0 kPa and 99.998 kPa")]
    [InlineData(Pressure + Threshold + "on = 50\noff = -1", "off = -1 is out of reach")]
    [InlineData(Pressure + Threshold + "on = 0", "never fall")]
    [InlineData(Rectify + Threshold + "on = 0.1\noff = -0.1", "between 0 and")]
    [InlineData(Rectify + Threshold + "on = 1e-9", "never fall")]
    [InlineData(Threshold + "on = nan", "on")]
    [InlineData(Threshold + "on = 0.5\nholdoff = -1", "from 0 to 10000000")]
    [InlineData(Threshold + "on = 0.5\nholdoff = 1e8", "from 0 to 10000000")]
    public void ABadLevelOrTime_IsRefused_AtItsLine(string spec, string advice) =>
        _workspace.Run("analyze", Write(spec)).Expect(2, "s.toml:", advice);

    /// <summary>An average is half way up in the middle of its window, and an rms at τ·ln(4/3).</summary>
    [Theory]
    [InlineData("", 0, 0)]
    [InlineData("[[stage]]\ntype = 'moving-average'\ntaps = 21\n", 0.10, 0.19)]
    [InlineData("[[stage]]\ntype = 'rms'\ntime_constant = 2\n", 0.575, 3.503)]
    [InlineData("[[stage]]\ntype = 'downsample'\nfactor = 5\n", 0.04, 0.04)]
    public void TheEventDelay_IsThatOfTheStagesBefore(string before, double clearS, double faintS)
    {
        string json = _workspace.Run("analyze", Write($"{before}{Threshold}on = 0.25"), "--json").Expect(0).Out;
        JsonNode delay = JsonNode.Parse(json)!["stages"]!.AsArray()[^1]!["event_delay"]!;

        Assert.Equal(clearS, (double)delay["clear_s"]!, 0.011);
        Assert.Equal(faintS, (double)delay["faint_s"]!, 0.011);
    }

    [Fact]
    public void TheReport_DrawsTheLevelsOnWhatReachesThem_AndGivesTheRate()
    {
        string report = _workspace.PathOf("run.html"),
            spec = $"{Pressure}[[stage]]\ntype = 'moving-average'\ntaps = 2\n{Threshold}on = 80\noff = 70";
        Run(spec, Enumerable.Range(0, 200).Select(n => n % 50 < 5 ? "90" : "60"), "--report", report).Expect(0);
        string page = File.ReadAllText(report);

        Assert.Contains("x: 4 events in 2 s: 2 a second, or 120 a minute.", page);
        Assert.Contains("The chart holds 4 events in 2 s", page);
        Assert.All(["on = 80 kPa", "off = 70 kPa", "[70,90,90,90,90,75,60,"], words => Assert.Contains(words, page));
    }

    private string Write(string spec) => _workspace.Write("s.toml", $"rate = 100\n{spec}");

    private Outcome Run(string spec, IEnumerable<string> values, params string[] flags)
    {
        IEnumerable<string> rows = values.Select((x, n) => FormattableString.Invariant($"{n / 100.0},{x}"));
        string input = _workspace.Write("in.csv", $"time_s,x\n{string.Join('\n', rows)}\n");
        return _workspace.Run(["run", Write(spec), input, "-o", _workspace.PathOf("out.csv"), .. flags]);
    }

    private IEnumerable<string> Outputs() =>
        File.ReadLines(_workspace.PathOf("out.csv")).Skip(1).Select(row => row.Split(',')[1]);
}
