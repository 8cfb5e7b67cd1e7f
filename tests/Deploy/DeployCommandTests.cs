using NanoFilter.Emulator;
using NanoFilter.Firmware;
using NanoFilter.StandIns;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Deploy;

public sealed class DeployCommandTests(StandInFeed feed) : IClassFixture<StandInFeed>, IDisposable
{
    private readonly Workspace _workspace = new() { OpenPort = UsbBoard.Open };

    private string Filter => _workspace.Write(Boards.Lowpass);

    private string Port => _workspace.PathOf("usb");

    [Fact]
    public void Deploy_AsksBeforeErasing_AndThenWorksOffline()
    {
        new StandInBoard().Save(Port);
        Deploy(feed.Folder, Filter, "--usb", Port).Expect(2, "erases its whole flash", "[y/N]", "--yes");
        Assert.Equal(0, StandInBoard.Load(Port).Erasures);

        Outcome done = Deploy(_workspace.PathOf("no feed"), Filter, "--usb", Port, "--yes", "--adc-zero", "1300");
        Assert.Contains("says the debugger", done.Expect(0, "1. Build", "4. Confirm").Out);
        using BoardClient board = StandInBoard.Load(Port).Boot().Connect();
        Assert.Equal((KernelKind.Compiled, 1300), (board.ReadInfo().Kernel, board.ReadInfo().AdcZero));
        Assert.Empty(Directory.GetDirectories(feed.Cache, "scratch*"));
    }

    [Fact]
    public void WithNoSettingsAtAll_ABlankC3_RunsTheFilter_OverItsOneCable()
    {
        new StandInBoard { Chip = "ESP32-C3 (ESP32-C3 (QFN32) (revision v0.4))" }.Save(Port);

        Outcome done = Deploy(feed.Folder, Filter, "--port", Port, "--yes").Expect(0, "Installing the newest ESP32_C3");
        Assert.Contains("answers on the link", done.Out);
        Assert.DoesNotContain(
            StandInAssembly.AllIn(StandInBoard.Load(Port).Deployment),
            part => part.Name.EndsWith("Dac", StringComparison.Ordinal)
        );
        using BoardClient board = StandInBoard.Load(Port).Boot().Connect();
        BoardInfo info = board.RequireRunning();
        Assert.Equal((Chip.C3, OutputKind.Pwm, KernelKind.Compiled), (info.Chip, info.Output, info.Kernel));
        Assert.Equal((21, 20), (info.Settings.TxPin, info.Settings.RxPin));
    }

    [Fact]
    public void InAFirmwareFolder_ItBuildsThoseSources_AndLeavesThemAlone()
    {
        _workspace.Run("init", "--firmware").Expect(0);
        string program = _workspace.PathOf("firmware/Device/Controller.cs"),
            image = _workspace.PathOf("image.bin");
        File.WriteAllText(program, File.ReadAllText(program).Replace("0x00_04_00", "0x00_04_07"));
        string[] before = Directory.GetFiles(_workspace.PathOf("firmware"), "*", SearchOption.AllDirectories);
        Deploy(feed.Folder, Filter, "-o", image).Expect(0);

        var built = FirmwareBuild.Load(image, new MemoryStream(UsbBoard.FirmwareIn(File.ReadAllBytes(image))));
        using BoardClient board = new BoardOptions { Firmware = built }.Holding(Boards.Lowpass).Connect();
        Assert.Equal(("0.4.7", KernelKind.Compiled), (board.ReadInfo().FirmwareVersion, board.ReadInfo().Kernel));
        Assert.Equal(before, Directory.GetFiles(_workspace.PathOf("firmware"), "*", SearchOption.AllDirectories));
        Assert.Contains("=> null", File.ReadAllText(_workspace.PathOf(BuiltInSlot.RelativePath)));

        File.AppendAllText(program, "oops");
        Deploy(feed.Folder, "-o", image).Expect(3, "does not build", "  firmware", "Controller.cs(");
    }

    [Fact]
    public void AnImageWithTheEngine_IsInstalled_KeptByALaterDeploy_AndGivenUpOnlyOnRequest()
    {
        (int Erasures, bool UsesEngine) State() =>
            (
                StandInBoard.Load(Port).Erasures,
                StandInAssembly
                    .AllIn(StandInBoard.Load(Port).Deployment)
                    .Any(assembly => assembly.Name == StandInBoard.Engine)
            );
        new StandInBoard { Target = "ESP32_REV0" }.Save(Port);

        Outcome done = Deploy(feed.Folder, Filter, "--usb", Port, "--native", Image("nanoCLR.bin"), "--yes");
        Assert.Contains("Add native = true", done.Expect(0, "Installing nanoCLR.bin").Out);
        Assert.Equal((1, true), State());
        Assert.Contains("filter0.bin", StandInBoard.Load(Port).Files);

        // The rate is beyond stock firmware, and is not refused.
        Deploy(feed.Folder, _workspace.Write(Boards.Average(4, 16_000)), "--usb", Port).Expect(0, "built for that");
        Assert.Equal((1, true), State());

        string[] toStock = ["--usb", Port, "--nanoframework", "1.17.0.339", "--yes"];
        Deploy(feed.Folder, [.. toStock, "--config", _workspace.Write("engine.config", "native = true")])
            .Expect(2, "give up the engine");
        Deploy(feed.Folder, toStock).Expect(0);
        Assert.Equal((2, false), State());
    }

    [Fact]
    public void WhereNfConfigNamesTheEngine_TheImageIsBuiltForIt()
    {
        _workspace.Write("nf.config", "native = true");
        string image = _workspace.PathOf("image.bin");

        Deploy(feed.Folder, _workspace.Write(Boards.Average(4, 16_000)), "-o", image).Expect(0);
        Assert.Contains(StandInAssembly.AllIn(File.ReadAllBytes(image)), part => part.Name == StandInBoard.Engine);
        Assert.DoesNotContain("--update", Deploy(feed.Folder, "--usb", Port, "--dry-run").Expect(0).Out);
    }

    [Fact]
    public void AnImageThatCannotServe_IsRefused()
    {
        Outcome Try(string image, string? filter = null) =>
            Deploy(feed.Folder, filter ?? Filter, "--usb", Port, "--native", image, "--yes");
        new StandInBoard().Save(Port);

        Try(Filter).Expect(2, "no image for the original ESP32");
        Try(Image("stock.bin", module: "mscorlib")).Expect(2, "without the native engine");
        Try(Image("nanoCLR.img")).Expect(2, ".bin");
        Try(Image("nanoCLR.bin"), _workspace.Write(Boards.Average(4, 96_000))).Expect(1, "at most 48000");
        Assert.Equal(0, StandInBoard.Load(Port).Erasures);

        Try(Image("old.bin", checksum: 7))
            .Expect(3, "NanoFilter.Native needs 0xA7B48D3A, and the board has 0x00000007");
        Assert.Empty(StandInBoard.Load(Port).Deployment);
    }

    [Theory]
    [InlineData("", 1111, new[] { 3, 0 })]
    [InlineData("adc_zero = 1400", 1400, new[] { 3, 0 })]
    [InlineData("input_adc_channel = 6", 1111, new[] { 6 })]
    [InlineData("input_adc_channels = [6, 3, 0]", 1111, new[] { 6, 3, 0 })]
    public void AnExportedImage_Boots_OverLongerFiles_AndKeepsUnstatedSettings(string config, int zero, int[] inputs)
    {
        var own = new Settings { RxPin = 19, AdcZero = 1111, InputAdcChannels = [3, 0] };
        var old = new FilterImage(BoardImage.Of(Boards.Average(900, 1)).Content);
        old.Renumber(7);
        var usb = new StandInBoard { Target = "ESP32_REV0" };
        usb.Files["filter0.bin"] = usb.Files["filter1.bin"] = Words.ToBytes(old.Content);
        usb.Files["settings.bin"] = Words.ToBytes(own.ToWords());
        usb.Save(Port);
        _workspace.Write("nf.config", config);
        Filter filter = Boards.Average(600, 1);
        _workspace.Run("export", _workspace.Write(filter), "--to", "image", "-o", _workspace.PathOf("image")).Expect(0);

        string[] nanoff = ["exec", typeof(StandInBoard).Assembly.Location, "--serialport", Port];
        Toolchain
            .Dotnet([.. nanoff, "--filedeployment", "deploy.json"])
            .Run(_workspace.PathOf("image"), null, TestContext.Current.CancellationToken);
        var flash = new VirtualFlash();
        StandInBoard.Load(Port).Files.ToList().ForEach(file => flash.Write(file.Key, file.Value));
        using BoardClient board = new BoardOptions { Flash = flash }.Connect();

        (own.AdcZero, own.InputAdcChannels) = (zero, inputs);
        Assert.Equal(BoardImage.KernelChecksum(filter), board.ReadInfo().KernelChecksum);
        Assert.Equal(own.ToWords(), Words.FromBytes(flash.Read("settings.bin")!));
        Assert.Null(flash.Read("new-settings.bin"));
    }

    [Fact]
    public void WithoutThePackages_ItSaysWhatIsMissing()
    {
        string[] args = ["deploy", "-o", _workspace.PathOf("image.bin"), "--cache", _workspace.PathOf("cache")];

        _workspace.Run([.. args, "--source", _workspace.Folder]).Expect(3, "nanoFramework.CoreLibrary", "feed lacks");
        _workspace.Run([.. args, "--source", _workspace.PathOf("gone")]).Expect(3, "needs the network");
    }

    [Fact]
    public void ADryRun_PrintsPinnedCommands_AndWritesNothing()
    {
        string cache = _workspace.PathOf("cache");
        string[] plan = _workspace
            .Run("deploy", Filter, "--usb", "COM3", "--dry-run", "--cache", cache)
            .Expect(0)
            .Out.Split('\n');

        Assert.Contains("--nanodevice", Assert.Single(plan, line => line.Contains("--deploy ")));
        Assert.Contains("--fwversion 1.17.0.339", Assert.Single(plan, line => line.Contains("--update ")));
        Assert.Contains("--version 2.5.162", Assert.Single(plan, line => line.Contains("tool install")));
        Assert.Equal([Filter], Directory.GetFileSystemEntries(_workspace.Folder));
    }

    [Fact]
    public void ABadRequest_FailsBeforeAnyWork()
    {
        _workspace.Run("deploy", Filter).Expect(2, "--port");
        _workspace.Run("deploy", Filter, "-o", Filter).Expect(2, "would replace");
        string adapter = _workspace.Write("adapter.config", "tx_pin = 32\nrx_pin = 33"),
            console = _workspace.Write("console.config", "tx_pin = 1\nrx_pin = 3");
        _workspace.Run("deploy", "--port", "COM3", "--config", adapter).Expect(2, "on an adapter", "--usb");
        _workspace.Run("deploy", "--usb", "COM3", "--port", "COM4", "--config", console).Expect(2, "cannot be on COM4");
        _workspace.Run("deploy", "--usb", "COM3", "--nanoframework", "1.17").Expect(2, "four numbers");
        _workspace.Run("deploy", "--usb", "COM3", "--nanoframework", "1.16.0.563", "--dry-run").Expect(2, "too old");
        _workspace.Run("deploy", _workspace.Write(Boards.Average(4, 40_000)), "-o", Port).Expect(1, "--force");
        _workspace.Run("deploy", _workspace.Write(Boards.Average(2000, 1)), "--usb", "COM3").Expect(1, "48 KiB");
        Assert.DoesNotContain("1. Build", _workspace.Run("deploy", "--usb", Port).Expect(3, "no serial port").Error);
    }

    public void Dispose() => _workspace.Dispose();

    private string Image(string name, string module = StandInBoard.Engine, uint checksum = StandInBoard.EngineChecksum)
    {
        File.WriteAllBytes(
            _workspace.PathOf(name),
            [0xE9, .. new byte[23], .. System.Text.Encoding.ASCII.GetBytes(module), .. BitConverter.GetBytes(checksum)]
        );
        return _workspace.PathOf(name);
    }

    private Outcome Deploy(string source, params string[] args) =>
        _workspace.Run(["deploy", .. args, "--source", source, "--cache", feed.Cache]);
}
