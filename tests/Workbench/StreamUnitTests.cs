using System.Globalization;
using NanoFilter.Tests.Compiler;

namespace NanoFilter.Tests.Workbench;

/// <summary>What a running board's outputs are written as.</summary>
public sealed class StreamUnitTests : IDisposable
{
    private const string Pressure = "rate = 50;unit = 'kPa';range = [0, 100];";

    private readonly Workspace _workspace = new();

    private string[] Board => ["--port", "emulator", "--flash-dir", _workspace.PathOf("flash")];

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData(Pressure + "type = 'gain';gain = -0.5", "step:75", "ch6 (kPa)", "-37.5")]
    [InlineData(Pressure + "type = 'coefficients';b = [0.5, -0.5]", "step:75", "ch6 (kPa)", "0")]
    [InlineData(Pressure + "type = 'threshold';on = 70", "step:75", "ch6", "1")]
    [InlineData("rate = 50;type = 'threshold';on = 0.4", "step:0.5", "ch6", "1")]
    [InlineData("rate = 50;type = 'gain';gain = 0.5", "step:0.5", "ch6", "8192")]
    [InlineData("rate = 50;range = [0, 4095];type = 'median';taps = 3", "step:3000", "ch6", "3000")]
    [InlineData("rate = 50;unit = '\",µ';range = [-1, 1];type = 'rectify'", "step:-0.5", "\"ch6 (\"\",µ)\"", "0.5")]
    public void AStream_IsInTheUnit_WithTheOffsetThatGetsThrough(string spec, string input, string heading, string cell)
    {
        Flash(spec);
        string[] rows = Rows("stream", input).Out.Split('\n', StringSplitOptions.RemoveEmptyEntries);

        Assert.Equal($"time_s,{heading},gap", rows[0]);
        Assert.Equal(cell, rows[^1].Split(',')[1]);
    }

    [Fact]
    public void ACapture_KeepsItsCodes_AndIsNotTakenForValuesInTheUnit()
    {
        string spec = Flash(Pressure + "type = 'gain';gain = 1"),
            table = Rows("capture", "step:75+tone:5,1").Expect(0, "2048 stands for 50 kPa", "0.0244141 kPa").Out,
            path = _workspace.Write("pins.csv", table);

        Assert.StartsWith("time_s,adc,dac,gap\n", table);
        _workspace.Run("run", spec, path, "-o", "-").Expect(2, "adc", "far outside", "--range");
        _workspace.Run("run", spec, path, "--channel", "adc", "--range", "0:4095", "-o", "-").Expect(0);
    }

    [Fact]
    public void ChannelNames_HeadAStream_ARunOfUnnamedColumns_AndAnExport()
    {
        _workspace.Write("nf.config", "input_adc_channels = [6, 3]\nchannel_names = ['inlet', 'outlet']");
        string spec = Flash(Pressure + "type = 'gain';gain = 1"),
            table = _workspace.Write("in.csv", "10.5 20.5\n30.5 20.5\n11.5 21.5\n");
        _workspace.Run("export", spec, "--to", "csharp", "-o", _workspace.PathOf("cs")).Expect(0);

        Assert.Contains("inlet (kPa),outlet (kPa)", _workspace.Run("run", spec, table, "-o", "-").Expect(0).Out);
        Assert.Contains("\"outlet\"", File.ReadAllText(Directory.GetFiles(_workspace.PathOf("cs"), "*.cs").Single()));
        File.Delete(_workspace.PathOf("nf.config"));
        Assert.StartsWith("time_s,inlet (kPa),outlet (kPa),gap", Rows("stream", "step:75").Out);
    }

    [Fact]
    public void Counts_OnBothSidesOfTheRange_AreRefused_AndOneStrayValueIsNot()
    {
        string spec = Flash(Pressure + "type = 'gain';gain = 1");
        Outcome Run(string values) =>
            _workspace.Run("run", spec, _workspace.Write("in.csv", $"p\n{values.Replace(' ', '\n')}"), "-o", "-");

        Run("-155706 12 88000").Expect(2, "far outside", "--range");
        Run("20 65535 21").Expect(0, "1 input sample");
    }

    [Fact]
    public void Hil_FailsABoard_WithTheSameIntegersOnAnotherRange()
    {
        string stored = Flash(Pressure + "type = 'median';taps = 3"),
            other = _workspace.Write("other.toml", File.ReadAllText(stored).Replace("[0, 100]", "[1, 101]"));

        _workspace.Run(["hil", stored, .. Board]).Expect(0);
        Assert.Contains("another range or unit", _workspace.Run(["hil", other, .. Board]).Expect(1).Out);
    }

    [Theory]
    [InlineData("type = 'threshold';on = -0.5", false)]
    [InlineData("type = 'coefficients';b = [1.9]", true)]
    public void AThresholdsHighs_AreNoClipping(string stage, bool clips)
    {
        Flash($"rate = 1000;{stage}");
        var port = BoardPort.Of(new() { FlashFolder = Board[^1] }, BoardConfig.None, new Work("."));
        port = port with { Virtual = port.Virtual! with { Input = _ => 30_000 } };
        var status = BoardStatus.Read(port, new Work("."));

        Assert.Equal(clips, status.Lines().Single(line => line.Label == "Clipping").Text != "0 in, 0 out");
    }

    /// <summary>Follows the example's own commands. Each lead is a tone, and hum that must go.</summary>
    [Fact]
    public void ThreeLeads_BuiltIn_StreamInMillivolts_WithNoGap_OnATimedBoard()
    {
        string example = Repository.PathOf("examples/ecg-leads");
        foreach (string file in Directory.GetFiles(example))
        {
            File.Copy(file, _workspace.PathOf(Path.GetFileName(file)));
        }

        double[] millivolts = [1, 2.5, 0.2];
        IEnumerable<string> lines =
            from n in Enumerable.Range(0, 500)
            let volts = millivolts.Select(mV => (mV * Math.Sin(Math.Tau * n / 50) + Math.Sin(Math.Tau * n / 10)) / 1e3)
            select string.Join(',', volts.Prepend(n / 500.0).Select(x => FormattableString.Invariant($"{x:F7}")));
        _workspace.Write("leads-in.csv", $"time_s,a (V),b (V),c (V)\n{string.Join('\n', lines)}\n");
        var firmware = new FirmwareFolder(_workspace);
        string tool = Path.Combine(AppContext.BaseDirectory, "nanofilter.dll");
        foreach (string[] words in File.ReadLines(_workspace.PathOf("README.md")).Select(line => line.Split(' ')))
        {
            if (words is ["dotnet", "build", "firmware/Emulated", "-o", var folder])
            {
                string built = firmware.Build();
                Directory.CreateDirectory(_workspace.PathOf(folder));
                File.Copy(built, _workspace.PathOf($"{folder}/{Path.GetFileName(built)}"));
            }
            else if (words is ["nanofilter", .. var args] && !args.Contains("PORT"))
            {
                ExternalProgram.Run("dotnet", _workspace.Folder, [tool, .. args]).Expect(0);
            }
        }

        string[] rows = File.ReadAllLines(_workspace.PathOf("leads.csv"));
        double[][] table = [.. rows.Skip(1).Select(row => Array.ConvertAll(row.Split(','), Number))];
        Assert.Equal("time_s,I (mV),II (mV),III (mV),gap", rows[0]);
        Assert.Equal((5000, 0), (table.Length, table.Sum(row => row[^1])));
        Assert.All(millivolts.Index(), lead =>
        {
            double rms = Math.Sqrt(table[^500..].Average(row => Math.Pow(row[1 + lead.Index], 2)));
            Assert.Equal(lead.Item, rms * Math.Sqrt(2), 0.005 * lead.Item);
        });
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private string Flash(string spec)
    {
        string path = _workspace.Write("spec.toml", spec.Replace(';', '\n'));
        _workspace.Run(["flash", path, .. Board]).Expect(0);
        return path;
    }

    private Outcome Rows(string command, string input) =>
        _workspace.Run([command, .. Board, "--input", input, "--seconds", "1", "-o", "-"]).Expect(0);
}
