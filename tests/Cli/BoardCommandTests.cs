using System.Text.Json.Nodes;
using System.Xml.Linq;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Cli;

public sealed class BoardCommandTests : IDisposable
{
    private readonly Workspace _workspace = new();

    private string[] Board => ["--port", "emulator", "--flash-dir", _workspace.PathOf("flash"), "--model", "timing"];

    [Fact]
    public void AFlashedFilter_IsThereForTheCommandsThatFollow()
    {
        Filter filter = Boards.Lowpass with { Name = "Grüße \"1\"", RateHz = 333.25 };
        string path = _workspace.Write(filter),
            junit = _workspace.PathOf("hil.xml");
        string csv = _workspace.PathOf("pins.csv");
        Assert.Null(Json("status")["name"]);
        Run("hil", path).Expect(1, "no filter");
        Run("flash", path).Expect(0);

        JsonNode status = Json("status");
        Assert.Equal(
            (filter.Name, 333.25, 0),
            ((string)status["name"]!, (double)status["rate"]!, (int)status["overruns"]!)
        );
        Assert.Equal(333.25, (double)status["measured_rate"]!, tolerance: 0.1);
        Assert.Equal(BoardSpeed.Estimate.Micros(LoopPrice.AdcRead), (double)Json("bench")["adc_us"]!, tolerance: 1);
        Assert.Contains("Highest safe rate", Run("bench", path).Expect(0, "estimates").Out);
        Assert.Contains("PASS", Run("hil", path).Expect(0).Out);

        Run("hil", _workspace.Write(Boards.Average(3), "other.json"), "--junit", junit).Expect(1, "other coefficients");
        Assert.NotEmpty(XDocument.Load(junit).Descendants("failure"));

        Run("capture", "--input", "tone:5", "--seconds", "4", "-o", csv).Expect(0);
        string[] rows = File.ReadAllLines(csv);
        Assert.Equal(("time_s,adc,dac,gap", 1 + 1333), (rows[0], rows.Length));
        Assert.True(rows.Select(row => row.Split(',')[2]).Distinct().Count() > 30);
    }

    [Fact]
    public void Flash_RefusesWhatABoardCannotHoldOrKeepUpWith()
    {
        Run("flash", _workspace.Write(Boards.Average(2000, 1))).Expect(1, "48 KiB", "filter_memory_kb");
        Run("flash", _workspace.Write(Boards.Average(63, 8000))).Expect(1, "highest safe rate", "--force");
        Assert.Null(Json("status")["name"]);
        Run("flash", _workspace.Write(Boards.Average(63, 8000)), "--force").Expect(0, "cannot keep up");
        Assert.True((int)Json("status")["overruns"]! > 0);
    }

    [Fact]
    public void AVirtualBoardWithNoFolder_SaysThatItForgets_AndHilGivesItTheFilter()
    {
        string path = _workspace.Write(Boards.Average(63, 8000));

        _workspace.Run("flash", path, "--port", "emulator").Expect(0, "--flash-dir", "estimate");
        _workspace.Run("hil", path, "--port", "emulator", "--seconds", "0.2").Expect(0, "starts with");
    }

    [Fact]
    public void APortThatIsMissingOrIsNoPort_IsExit3()
    {
        _workspace.Run("status", "--port", _workspace.PathOf("ttyAbsent")).Expect(3, "no serial port", "cable");
        _workspace.Run("status", "--port", _workspace.Write("plain.txt", "text")).Expect(3, "plain.txt", "serial port");
        _workspace.Run("status", "--port", _workspace.PathOf("ttyAbsent"), "--realistic").Expect(2, "virtual board");
        Assert.Contains("emulator", _workspace.Run("ports").Expect(0).Out);
    }

    [Fact]
    public void Init_StartsAFolderThatWorks_AndReplacesNothing()
    {
        _workspace.Run("init").Expect(0);
        Assert.Equal(1371, BoardConfig.Find(_workspace.Folder).Settings.AdcZero);
        Outcome hil = _workspace.Run(
            "hil",
            _workspace.PathOf("filter.toml"),
            "--port",
            "emulator",
            "--realistic",
            "--analog"
        );
        Assert.DoesNotContain("warning", hil.Expect(0).Out);

        _workspace.Run("init", "--firmware").Expect(0);
        string[] edited =
        [
            _workspace.Write("filter.toml", "mine"),
            _workspace.Write("firmware/Esp32/Program.cs", "mine"),
        ];
        _workspace.Run("init", _workspace.Folder, "--firmware").Expect(0, "Program.cs differs");
        Assert.All(edited, path => Assert.Equal("mine", File.ReadAllText(path)));
        _workspace.Run("init", edited[0]).Expect(2, "not a folder");
    }

    [Fact]
    public void InitFirmware_WritesAProjectThatBuildsAndBoots()
    {
        _workspace.Run("init", "--firmware").Expect(0);
        ExternalProgram
            .Run(
                ExternalProgram.Require("dotnet"),
                _workspace.Folder,
                "build",
                "firmware/Emulated",
                "-warnaserror",
                "--disable-build-servers"
            )
            .Expect(0);
        string built = _workspace.PathOf("firmware/Emulated/bin/Debug/net10.0/NanoFilter.Firmware.dll");
        Run("flash", _workspace.Write(Boards.Lowpass), "--firmware", built).Expect(0);
    }

    public void Dispose() => _workspace.Dispose();

    private Outcome Run(params string[] args) => _workspace.Run([.. args, .. Board]);

    private JsonNode Json(string command) => JsonNode.Parse(Run(command, "--json").Expect(0).Out)!;
}
