using NanoFilter.Emulator;
using NanoFilter.Firmware;
using NanoFilter.Formats.Documents;
using NanoFilter.StandIns;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Deploy;

/// <summary>The steps after the build, against the stand-in nanoff.</summary>
public sealed class DeploymentTests(StandInFeed feed) : IClassFixture<StandInFeed>, IDisposable
{
    private readonly Workspace _workspace = new();
    private readonly List<string> _questions = [];
    private readonly List<DeployProgress> _progress = [];
    private readonly List<string> _warnings = [];

    private string Port => _workspace.PathOf("usb");

    private StandInBoard Board => StandInBoard.Load(Port);

    private DeployRequest Request =>
        new(Port, Config("adc_zero = 1400\nbaud = 57600"), Boards.Lowpass)
        {
            LinkPort = "link",
            OpenPort = WithLink(() =>
                Board.Target is null ? throw new DeviceException("No adapter.", "") : new EmulatorWire(Board.Boot())
            ),
            MayErase = loss =>
            {
                _questions.Add(loss);
                return true;
            },
            Progress = _progress.Add,
        };

    [Fact]
    public void ABlankBoard_EndsUpRunningTheBuiltInFilter_AndASecondRunErasesNothing()
    {
        new StandInBoard().Save(Port);
        BoardInfo info = Deploy(Request)!;

        Assert.Equal(("lowpass", KernelKind.Compiled), (info.Name, info.Kernel));
        Assert.Equal((1400, 57600), (info.AdcZero, info.Settings.Baud));
        Assert.Equal(("ESP32_REV0", false, true), (Board.Target, Board.IsWifiOn, Board.WasFullyRebooted));
        Assert.Equal(Enum.GetValues<DeployStep>()[1..], _progress.Select(step => step.Step).Distinct());

        info = Deploy(Request with { Config = Config(""), Filter = null })!;
        Assert.Equal(("lowpass", 1400, 1), (info.Name, info.AdcZero, Board.Erasures));
        Assert.Contains("erases its whole flash", Assert.Single(_questions));
    }

    [Theory]
    [InlineData("ESP32_REV3", "1.17.0.400", "", false, null)]
    [InlineData("ESP32_PSRAM_REV0", "1.17.0.12", "", false, null)]
    [InlineData("ESP32_PICO", "1.17.0.339", "", false, null)]
    [InlineData("ESP32_REV3", "1.17.0.400", "target = 'esp32_rev0'", false, "ESP32_REV0")]
    [InlineData("ESP32_PICO", "1.17.0.12", "", true, "ESP32_PICO")]
    [InlineData("ESP32_BLE_REV0", "1.18.0.1", "", false, "ESP32_REV0")]
    public void NanoFramework_IsReplacedOnlyIfItWillNotDo(
        string target,
        string version,
        string config,
        bool isOld,
        string? installed
    )
    {
        new StandInBoard { Target = target, ClrVersion = version, HasOldFileCommand = isOld }.Save(Port);

        Assert.Null(Deploy(Request with { Config = Config(config), LinkPort = null }));
        int erasures = installed is null ? 0 : 1;
        Assert.Equal((installed ?? target, erasures, erasures), (Board.Target, Board.Erasures, _questions.Count));
    }

    [Theory]
    [InlineData(LineFault.None)]
    [InlineData(LineFault.LostRequests)]
    [InlineData(LineFault.LostReplies)]
    [InlineData(LineFault.LateReplies)]
    [InlineData(LineFault.WrongBytes)]
    internal void OverLongerFiles_AndAFlakyLine_ItAsksNothing_AndWritesAllWhole(LineFault line)
    {
        Filter filter = Boards.Average(700, 1);
        var board = new StandInBoard { Target = "ESP32_REV0", Deployment = feed.Image.ToBytes(), Line = line };
        (board.Files["filter0.bin"], board.Files["filter1.bin"]) = (new byte[3000], new byte[1200]);
        board.IsMissedByNanoff = true;
        board.Save(Port);

        Deploy(Request with { Filter = filter, Config = Config(""), LinkPort = null });
        byte[] expected = Words.ToBytes(BoardImage.Of(filter).Content);
        Assert.Equal([expected, expected], Board.Files.Values);
        Assert.Equal(feed.Image.ToBytes(), Board.Deployment);
        Assert.Equal([.. board.Wifi[..^1], 1], Board.Wifi);
        Assert.True(Board.WasFullyRebooted);
        Assert.Empty(_questions);
    }

    [Fact]
    public void Settings_ThatNobodyStated_Stay()
    {
        var own = new Settings { TxPin = 18, AdcZero = 1111, InputAdcChannels = [3, 0], HeapBytes = 60 << 10 };
        byte[] file = Words.ToBytes(own.ToWords());
        new StandInBoard { Target = "ESP32_REV0", Files = { ["settings.bin"] = file } }.Save(Port);

        Settings has = Deploy(Request with { Config = Config("adc_zero = 1400") })!.Settings!;
        own.AdcZero = 1400;
        Assert.Equal(own.ToWords(), has.ToWords());
    }

    [Fact]
    public void WithOneCable_ABlankBoardGetsItsLinkOnTheConsole_AndKeepsItThere()
    {
        new StandInBoard().Save(Port);
        DeployRequest request = Request with { LinkPort = Port, Config = Config("") };
        for (int run = 0; run < 2; run++)
        {
            BoardInfo info = Deploy(request)!;
            Assert.Equal((1, 3, 921_600), (info.Settings.TxPin, info.Settings.RxPin, info.Settings.Baud));
            Assert.Equal(("lowpass", KernelKind.Compiled), (info.Name, info.Kernel));
        }

        Assert.Single(_questions);
        request = request with { Config = Config("baud = 115200") };
        new StandInBoard { Target = "ESP32_REV0" }.Save(Port);
        Assert.Contains("debugger's 921600 baud", Assert.Throws<InputException>(() => Deploy(request)).Message);
        Assert.Empty(Board.Files);
    }

    [Fact]
    public void ALink_LeavesItsPins_OnlyIfTheUserSaysSo()
    {
        new StandInBoard { Target = "ESP32_REV0", Deployment = feed.Image.ToBytes() }.Save(Port);
        DeployRequest adapter = Request with { Config = Config("") },
            oneCable = adapter with { LinkPort = Port };

        Assert.Throws<InputException>(() => Deploy(oneCable with { MayErase = _ => false }));
        Assert.Empty(Board.Files);
        Assert.Equal(32, Deploy(adapter)!.Settings.TxPin);
        Assert.Equal(1, Deploy(oneCable)!.Settings.TxPin);
        Assert.Contains("Deploying moves it here", Assert.Single(_questions));

        Assert.Equal(1, Deploy(adapter with { LinkPort = null })!.Settings.TxPin);
        Assert.Contains("cannot be on link", Assert.Throws<InputException>(() => Deploy(adapter)).Message);
        Settings back = Deploy(adapter with { Config = Config("tx_pin = 32\nrx_pin = 33") })!.Settings;
        Assert.Equal((32, 1), (back.TxPin, _questions.Count));
    }

    [Fact]
    public void ABoardWithAClockOnItsBootPin_IsRefusedOneCable()
    {
        new StandInBoard { Target = "ESP32_WT32_ETH01" }.Save(Port);
        DeployRequest request = Request with { LinkPort = Port, Config = Config("") };

        Assert.Contains("Use a USB-UART adapter", Assert.Throws<InputException>(() => Deploy(request)).Message);
        Assert.Empty(Board.Files);
    }

    [Fact]
    public void AWholeSetOfSettings_IsNotOverriddenByChangesThatWereLeftBehind()
    {
        byte[] left = Words.ToBytes(Config("adc_zero = 1111").Wanted.ToWords());
        new StandInBoard { Target = "ESP32_REV0", Files = { ["new-settings.bin"] = left } }.Save(Port);
        BoardConfig whole = Config(
            "baud = 57600\ntx_pin = 32\nrx_pin = 33\ninput_adc_channel = 6\noutput_dac_channel = 0\n"
                + "monitor_adc_channel = 7\ntest_dac_channel = 1\nadc_zero = 1400\nfilter_memory_kb = 48"
        );

        Assert.Equal(1400, Deploy(Request with { Config = whole })!.AdcZero);
    }

    [Theory]
    [InlineData(null, "no nanoFramework answers")]
    [InlineData("ESP32_REV0", "has no native engine")]
    public void WhereNfConfigNamesTheEngine_ABoardWithoutIt_IsLeftAlone(string? target, string cause)
    {
        new StandInBoard { Target = target }.Save(Port);
        string before = File.ReadAllText(Port);

        Assert.Contains(cause, Failure(Request with { Config = Config("native = true"), LinkPort = null }));
        Assert.Equal(before, File.ReadAllText(Port));
    }

    [Fact]
    public void FirmwareThatReadsBackWrong_IsWrittenAgain_AndAtLastByNanoff()
    {
        byte[] dll = UsbBoard.FirmwareIn(feed.Image.ToBytes()),
            old = new StandInAssembly("NanoFilter.Firmware", 0, new Version(0, 1, 0, 0), dll).ToBytes();
        var board = new StandInBoard { Target = "ESP32_REV0", Deployment = old, IsMissedByNanoff = true };
        (board with { FailedErasures = 3 }).Save(Port);
        Assert.Contains("(Missing details from", Failure(Request with { LinkPort = null }));
        Assert.Contains(_progress, step => step.Note?.Contains("held something else") == true);

        (board with { FailedErasures = 1 }).Save(Port);
        Assert.Equal(("lowpass", 0), (Deploy(Request)!.Name, Board.Erasures));

        (board with { FailedErasures = 3, IsMissedByNanoff = false }).Save(Port);
        Assert.Equal(("lowpass", 0), (Deploy(Request)!.Name, Board.Erasures));
    }

    [Fact]
    public void AHungBoard_IsRestarted_AndNotErased()
    {
        new StandInBoard { Target = "ESP32_REV0", IsHung = true, Wifi = [] }.Save(Port);

        Deploy(Request with { LinkPort = null });
        Assert.Equal((0, 0), (Board.Erasures, _questions.Count));
    }

    [Theory]
    [InlineData("garbled", "has nanoFramework, but no whole answer")]
    [InlineData("slow cable", "answers at 115200 baud but not at 921600")]
    [InlineData("other board", "the firmware answers on link")]
    public void WithoutEvidenceOfABlankBoard_NothingIsErased_EvenWithConsent(string fault, string cause)
    {
        StandInBoard board = fault switch
        {
            "garbled" => new() { Target = "ESP32_REV0", Line = LineFault.CutReplies },
            "slow cable" => new() { Target = "ESP32_REV0", BridgeMaxBaud = 460_800 },
            _ => new(),
        };
        board.Save(Port);

        DeployRequest request = Request with { OpenPort = WithLink(() => new EmulatorWire(new())) };
        Assert.Contains(cause, Failure(fault == "other board" ? request : request with { LinkPort = null }));
        Assert.Equal((0, 0), (Board.Erasures, _questions.Count));
    }

    [Fact]
    public void AUsersImage_FromAnOldCheckout_IsNamed()
    {
        var engine = new EngineImage(_workspace.Write("nanoCLR.bin", "old checkout"));
        new StandInBoard { Target = "ESP32_REV0" }.Save(Port);

        Assert.Contains("older than pull request 3502", Failure(Request with { Engine = engine, LinkPort = null }));
        Assert.Empty(Board.Deployment);
    }

    [Fact]
    public void AnInstallationThatBreaksOff_IsRepeatedSlowly()
    {
        new StandInBoard { SteadyBaud = 115_200 }.Save(Port);

        Deploy(Request with { LinkPort = null });
        Assert.Equal(("ESP32_REV0", 1), (Board.Target, _questions.Count));
    }

    [Theory]
    [InlineData("ESP32 (ESP32-D0WD-V3 (revision v3.1))", 40, "ESP32_REV0", "1.17.0.339")]
    [InlineData("ESP32 (ESP32-D0WD (revision v1.0))", 26, "ESP32_PSRAM_XTAL26_REV0", "1.17.0.339")]
    [InlineData("ESP32-S3 (ESP32-S3 (QFN56) (revision v0.2))", 40, "ESP32_S3_QUAD", null)]
    [InlineData("ESP32-C3 (ESP32-C3 (QFN32) (revision v0.4))", 40, "ESP32_C3", null)]
    [InlineData("ESP32-C3 (ESP32-C3 (QFN32) (revision v0.2))", 40, "ESP32_C3_BETA", "1.17.0.339")]
    [InlineData("ESP32-C6 (ESP32-C6FH4 (QFN32) (revision v0.1))", 40, "ESP32_C6_THREAD", null)]
    public void ABlankChip_GetsAnImageThatBootsOnIt(string description, int mhz, string target, string? version)
    {
        var rom = new RomChip(description, mhz, 921_600);
        var image = NanoTarget.For(rom);
        image.RequireFit(rom);

        Assert.Equal((target, version), (image.Name, image.VersionFor(named: null)?.ToString()));
    }

    [Theory]
    [InlineData("target = 'ESP32_REV0'", "The board is an ESP32-C3")]
    [InlineData("output = 'dac'", "needs a DAC")]
    [InlineData("input_adc_channel = 6", "not an ADC channel of an ESP32-C3")]
    public void SettingsForAnotherChip_AreRefused_BeforeAnythingIsErased(string config, string cause)
    {
        new StandInBoard { Chip = "ESP32-C3 (ESP32-C3 (QFN32) (revision v0.4))" }.Save(Port);
        DeployRequest request = Request with { Config = Config(config), LinkPort = Port };

        Assert.Contains(cause, Assert.Throws<InputException>(() => Deploy(request)).Message);
        Assert.Equal((0, 0), (Board.Erasures, _questions.Count));
    }

    [Theory]
    [InlineData("ESP32_PSRAM_REV3", "v1.0", 40, "target = \"ESP32_REV0\"")]
    [InlineData("M5Core2", "v1.0", 40, "target = \"ESP32_REV0\"")]
    [InlineData("ESP32_PICO", "v0.0", 40, "target = \"ESP32_REV0\"")]
    [InlineData("ESP32_PSRAM_XTAL26_REV0", "v3.1", 40, "target = \"ESP32_REV0\"")]
    [InlineData("ESP32_ETHERNET_KIT_1.2", "v3.1", 26, "target = \"ESP32_PSRAM_XTAL26_REV0\"")]
    public void AnImageThatWouldNotBoot_GetsAdviceThatThePinCovers(string target, string revision, int mhz, string fix)
    {
        var chip = new RomChip($"ESP32 (ESP32-D0WD (revision {revision}))", mhz, 921_600);
        var image = new NanoTarget(Config($"target = '{target}'").Target!);

        Assert.Contains(fix, Assert.Throws<DeviceException>(() => image.RequireFit(chip)).Message);
        Assert.True(new NanoTarget(fix.Split('"')[1]).HasPinnedVersion);
    }

    /// <summary>The catalogue's check value for CRC-32/CKSUM, which is the same but for a final complement.</summary>
    [Fact]
    public void TheDebuggersCrc_IsThatOfCksum() => Assert.Equal(0x765E7680, ~DebuggerSession.CrcOf("123456789"u8));

    [Fact]
    public void AFilterThatIsTooFast_IsRefusedByTheEstimate_AndByTheBoardsOwnTiming()
    {
        new StandInBoard { Target = "ESP32_REV0" }.Save(Port);
        DeployRequest fast = Request with { Filter = Boards.Average(4, 40_000), LinkPort = null };
        Assert.Contains("out of", Assert.Throws<RequirementException>(() => Deploy(fast)).Message);
        Assert.Empty(Board.Files);

        Deploy(fast with { Force = true });
        Assert.Contains("out of", Assert.Single(_warnings));

        // By a clock that runs thirty times too fast, everything takes that much longer.
        IWire Slow() => new EmulatorWire(Board.Boot() with { Realism = Realism.Timing, ClockPpm = 29e6 });
        DeployRequest slow = Request with { OpenPort = WithLink(Slow) };
        Assert.Contains("cannot keep up", Assert.Throws<RequirementException>(() => Deploy(slow)).Message);
        slow = slow with { Filter = null };
        Assert.Contains("its stored \"lowpass\"", Assert.Throws<RequirementException>(() => Deploy(slow)).Message);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("ESP32_REV0")]
    public void WithoutConsent_AnotherProgramStays(string? target)
    {
        byte[] program = new StandInAssembly("Blinky", 0, new Version(1, 0, 0, 0), []).ToBytes();
        new StandInBoard { Target = target, Deployment = program }.Save(Port);
        string before = File.ReadAllText(Port);

        Assert.Throws<InputException>(() => Deploy(Request with { MayErase = _ => false, LinkPort = null }));
        Assert.Equal(before, File.ReadAllText(Port));
    }

    [Theory]
    [InlineData("boot", "hold the BOOT button")]
    [InlineData("cable", "  Can't connect to ESP32 bootloader.")]
    [InlineData("chip", "wrong chip: the board has an ESP32-S2")]
    [InlineData("image", "wrong chip: the board runs ESP32_H2_THREAD")]
    [InlineData("network", "needs the network")]
    [InlineData("file", "would not take the file filter1.bin")]
    [InlineData("wifi", "would not turn its Wi-Fi off")]
    [InlineData("write", "(MD5 of file does not match data in flash.)")]
    [InlineData("crash", "does not run it")]
    [InlineData("lost", "has not loaded mscorlib")]
    public void AFailure_NamesItsCause_AndARerunCarriesOn(string fault, string cause)
    {
        var sound = new StandInBoard();
        StandInBoard faulty = fault switch
        {
            "boot" => sound with { NeedsBootButton = true },
            "cable" => sound with { BridgeMaxBaud = 57_600 },
            "chip" => sound with { Chip = "ESP32-S2 (ESP32-S2 (revision v1.0))" },
            "image" => sound with { Target = "ESP32_H2_THREAD" },
            "network" => sound with { IsOffline = true },
            "file" => sound with { RefusedFile = "filter1.bin" },
            "wifi" => sound with { RefusedFile = "wifi" },
            "write" => sound with { SteadyBaud = 0 },
            "crash" => sound with { Crashes = true },
            _ => sound with { LosesImage = true },
        };
        faulty.Save(Port);

        Assert.Contains(cause, Failure(Request with { LinkPort = null }));
        Assert.Equal(fault == "boot", _progress.Any(step => step.Note?.Contains("Hold down") == true));
        Assert.Equal(fault is "write" ? 2 : fault is "file" or "wifi" or "crash" or "lost" ? 1 : 0, Board.Erasures);
        if (fault is "file" or "lost")
        {
            (Board with { RefusedFile = null, LosesImage = false }).Save(Port);
            Assert.Equal(("lowpass", 1), (Deploy(Request)!.Name, Board.Erasures));
        }
    }

    [Fact]
    public void AnImageThatWouldNotLoad_IsNotWritten_AndTheBoardIsErasedOnlyOnce()
    {
        new StandInBoard().Save(Port);
        Assert.Contains("no such image", Failure(Request with { NanoFramework = new Version(9, 0, 0, 1) }));
        for (int run = 0; run < 2; run++)
        {
            Assert.Contains(
                "System.IO.Ports needs 0xB798CE30, and the board has 0x0BADC0DE",
                Failure(Request with { NanoFramework = new Version(1, 18, 0, 1) })
            );
        }

        Assert.Equal((1, 0), (Board.Erasures, Board.Deployment.Length));
    }

    [Fact]
    public void TheLink_MustShowWhatWasWritten()
    {
        new StandInBoard { Target = "ESP32_REV0" }.Save(Port);
        IWire Unwired()
        {
            var wire = new EmulatorWire(Board.Boot());
            wire.Board.Cable = new Cable(TxPin: 18);
            return wire;
        }

        Assert.Contains("is running, but the link failed", Failure(Request with { OpenPort = WithLink(Unwired) }));
        Assert.Contains("same board", Failure(Request with { OpenPort = WithLink(() => new EmulatorWire(new())) }));
        IWire WithDeadDac() => new EmulatorWire(Board.Boot() with { Faults = Fault.DeadDac });
        Assert.Contains("the output would not open", Failure(Request with { OpenPort = WithLink(WithDeadDac) }));
    }

    public void Dispose() => _workspace.Dispose();

    private static BoardConfig Config(string text) => BoardConfig.Of(TomlReader.Parse(text, "nf.config"));

    private static PortOpener WithLink(Func<IWire> link) =>
        (port, baud) => port == "link" ? link() : UsbBoard.Open(port, baud);

    private string Failure(DeployRequest request) => Assert.Throws<DeviceException>(() => Deploy(request)).Message;

    private BoardInfo? Deploy(DeployRequest request)
    {
        using Toolchain toolchain = feed.OpenToolchain();
        var work = new Work(_workspace.Folder) { OnNotice = notice => _warnings.Add(notice.Text) };
        return new Deployment(toolchain, request, work).Run((_, _) => feed.Image).Board;
    }
}
