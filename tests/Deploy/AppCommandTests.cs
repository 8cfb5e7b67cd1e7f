using System.Globalization;
using System.IO.Compression;
using NanoFilter.StandIns;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Deploy;

/// <summary>A user's own program, from `init --app` to a virtual board and to a deployment.</summary>
public sealed class AppCommandTests(StandInFeed feed) : IClassFixture<StandInFeed>, IDisposable
{
    /// <summary>What the example uses of its driver. Native methods throw on the desktop, like real ones.</summary>
    private const string Adxl343 = """
        using System.Runtime.CompilerServices;
        namespace nanoFramework.Hardware.Esp32
        {
            public enum DeviceFunction { I2C1_DATA, I2C1_CLOCK }
            public static class Configuration
            {
                [MethodImpl(MethodImplOptions.InternalCall)]
                public static extern void SetPinFunction(int pin, DeviceFunction function);
            }
        }
        namespace System.Numerics { public struct Vector3 { public double X, Y, Z; } }
        namespace System.Device.I2c
        {
            public enum I2cTransferStatus { FullTransfer }
            public struct I2cTransferResult { public I2cTransferStatus Status; }
            public class I2cConnectionSettings { public I2cConnectionSettings(int bus, int address) { } }
            public class I2cDevice
            {
                public I2cDevice(I2cConnectionSettings settings) { }
                public I2cTransferResult Write(SpanByte bytes) => default;
            }
        }
        namespace Iot.Device.Adxl343Lib
        {
            public enum GravityRange { Range16 }
            public enum OutputDataRate { Frequency100Hz }
            public class Adxl343
            {
                public Adxl343(System.Device.I2c.I2cDevice bus, GravityRange range) { }
                public bool TryGetDeviceId(ref int id) => false;
                public bool TrySetBWRates(bool lowPower, OutputDataRate rate) => false;
                public bool TryGetFifoStatus(ref bool isTriggered, ref int entries) => false;
                public bool TryGetAcceleration(ref System.Numerics.Vector3 counts) => false;
            }
        }
        """;

    private readonly Workspace _workspace = new() { OpenPort = UsbBoard.Open };

    private string Spec => _workspace.PathOf("filter.toml");

    private string Program => _workspace.PathOf("app/Program.cs");

    private string[] Virtual => ["--port", "emulator", "--flash-dir", _workspace.PathOf("flash")];

    [Fact]
    public void ANewApp_RunsOnAVirtualBoard_AndIsBuiltAgainOnlyWhenItChanges()
    {
        Init(samples: "samples[0] = ++Count % 100 * 90_000 - 4_000_000; samples[1] = -Count;");
        Run(["flash", Spec, .. Virtual]).Expect(0, "Building the app");
        Assert.DoesNotContain("Building", Run(["hil", Spec, .. Virtual]).Expect(0).Error);

        // Each boot starts the app's static count anew.
        string[] rows = Run(["stream", .. Virtual, "--seconds", "0.5", "-o", "-"]).Expect(0).Out.Trim().Split('\n');
        Filter filter = Designing.Load(Spec, new Work(_workspace.Folder));
        int[] ramp = [.. ExactModel.Run(filter, Enumerable.Range(1, 200).Select(n => n % 100 * 90_000 - 4_000_000))];
        int[] streamed = [.. rows[1..].Select(row => int.Parse(row.Split(',')[1], CultureInfo.InvariantCulture))];
        Assert.Equal(("time_s,ramp,count,gap", 50), (rows[0], streamed.Length));
        Assert.InRange(ramp.AsSpan().IndexOf(streamed), 0, 10);

        File.WriteAllText(
            Program,
            File.ReadAllText(Program).Replace("samples[1] = -Count", "throw new Exception(\"Loose wire\")")
        );
        Assert.Contains("the sensor could not be read (Loose wire)", Run(["status", .. Virtual]).Out);
        File.AppendAllText(Program, "oops");
        Run(["status", .. Virtual]).Expect(2, "App does not build", "Program.cs(");
    }

    [Fact]
    public void Deploy_BuildsTheAppWithItsPackages_AndChecksTheFilterAgainstItsSensor()
    {
        string port = _workspace.PathOf("usb");
        feed.Add("Level.Driver", "1.2.3", "public static class Level { public const int Counts = 777; }");
        Init(samples: "samples[0] = Level.Counts;");
        List("<package id='Level.Driver' version='1.2.3' />");
        new StandInBoard { Target = "ESP32_REV0" }.Save(port);

        Assert.Contains("compiled kernel", Run("deploy", Spec, "--port", port).Expect(0).Out);
        string[] names = [.. StandInAssembly.AllIn(StandInBoard.Load(port).Deployment).Select(part => part.Name)];
        Assert.Equal(("mscorlib", "App"), (names[0], names[^1]));
        Assert.Contains("Level.Driver", names);
        using (BoardClient board = StandInBoard.Load(port).Boot().Connect())
        {
            BoardInfo info = board.RequireRunning();
            Assert.Equal(["ramp", "count"], BoardConfig.None.ChannelNamesOn(info));
            Assert.Equal([777, 0], new BoardStream(board, info.StreamForm(hasInputs: true)).Read(1).Single().Codes);
        }

        _workspace.Write("filter.toml", File.ReadAllText(Spec).Replace("sample_bits = 24", ""));
        string before = File.ReadAllText(port);
        Run("deploy", Spec, "--port", port).Expect(2, "Put sample_bits = 24");
        Assert.Equal(before, File.ReadAllText(port));
    }

    [Fact]
    public void TheVibrationAlarm_RaisesItsPin_WhileAnyAxisShakes()
    {
        _workspace.CopyIn(Repository.PathOf("examples/adxl343"), "");
        string list = _workspace.PathOf("packages.config");
        foreach ((string id, string version) in PackageList.Parse(File.ReadAllBytes(list), list))
        {
            if (!File.Exists(Path.Combine(feed.Folder, $"{id}.{version}.nupkg")))
            {
                feed.Add(id, version, id.EndsWith("Adxl343", StringComparison.Ordinal) ? Adxl343 : "");
            }
        }

        // The sensor is slowly turned over. From 4 to 8 s its y axis shakes by 0.42 g RMS.
        IEnumerable<string> recorded =
            from n in Enumerable.Range(0, 1200)
            let shake = n is >= 400 and < 800 ? 0.6 * Math.Sin(2 * Math.PI * 0.23 * n) : 0
            select FormattableString.Invariant($"{n / 100.0},{Math.Sin(n / 300.0)},{shake},{Math.Cos(n / 300.0)}");
        string input = _workspace.Write("in.csv", string.Join('\n', recorded.Prepend("t (s),a (g),b (g),c (g)"))),
            alarm = _workspace.PathOf("alarm.toml");
        string[] rows = Run("emulate", alarm, "--input", input, "-o", "-").Expect(0).Out.Trim().Split('\n');

        // The mean square of 0.18 rises past 0.09 after ln 2 s, and falls to 0.04 after ln 4.4 s.
        Assert.Equal(("time_s,x,y,z,pin", 1201), (rows[0], rows.Length));
        Assert.Equal(["0,0,0,0", "0,1,0,1"], rows[1..].Select(row => row.Split(',', 2)[1]).Distinct());
        Assert.InRange(Array.FindIndex(rows, row => row.EndsWith('1')), 465, 475);
        Assert.InRange(Array.FindLastIndex(rows, row => row.EndsWith('1')), 944, 954);
        string report = _workspace.PathOf("alarm.html");
        Outcome told = Run("emulate", alarm, "--input", input, "-o", _workspace.PathOf("out.csv"), "--report", report);
        Assert.Contains("x: 0 events in 12 s. y: 1 event in 12 s", told.Expect(0).Out);
        Assert.Contains("z: Signal at the levels", File.ReadAllText(report));
        Run(["flash", alarm, .. Virtual]).Expect(0);
        Run(["stream", .. Virtual, "-o", "-"]).Expect(2, "needs hardware", "--input");
    }

    [Fact]
    public void TheLibrarysPackage_HasTheDriversOfTheChip()
    {
        _workspace.Run("init", "--target", "s3").Expect(0);
        Run("pack-runtime", "--device", "-o", _workspace.Folder).Expect(0);

        using ZipArchive package = ZipFile.OpenRead(Directory.GetFiles(_workspace.Folder, "*.nupkg").Single());
        using var manifest = new StreamReader(package.GetEntry("NanoFilter.Device.nuspec")!.Open());
        string needs = manifest.ReadToEnd();
        Assert.NotNull(package.GetEntry("lib/NanoFilter.Device.pe"));
        Assert.Equal((true, false), (needs.Contains("System.Device.Pwm"), needs.Contains("System.Device.Dac")));
    }

    [Fact]
    public void AProjectThatCannotServe_IsNamed_BeforeAnyBuild()
    {
        string image = _workspace.PathOf("image.bin");
        _workspace.Run("init", _workspace.PathOf("other"), "--app").Expect(0);
        Run("deploy", "--project", _workspace.PathOf("other"), "-o", image)
            .Expect(2, "settings of its own", "--config");

        _workspace.Write("nf.config", "project = 'gone'");
        Run("deploy", "-o", image).Expect(2, "gone", "no folder with a packages.config");
        _workspace.Write("nf.config", "project = 'other/app'");
        Run(["status", .. Virtual, "--native"]).Expect(2, "names an app");
        _workspace.Write("other/app/packages.config", "<packages>\n<package id='A' version='[1,2)' /></packages>");
        Run("deploy", "-o", image).Expect(2, "line 2 has no valid version");
    }

    [Fact]
    public void AProjectFile_GivesItsSources_Symbols_AndOtherProjects()
    {
        Array.ForEach(["a/sub", "a/obj", "b"], folder => Directory.CreateDirectory(_workspace.PathOf(folder)));
        Array.ForEach(
            ["a/One.cs", "a/sub/Two.cs", "a/sub/Old.cs", "a/obj/Made.cs", "b/B.cs"],
            name => _workspace.Write(name, "")
        );
        _workspace.Write("a/packages.config", "<packages />");
        _workspace.Write("b/B.nfproj", "<Project><ItemGroup><Compile Include='B.cs' /></ItemGroup></Project>");
        _workspace.Write(
            "a/A.nfproj",
            """
            <Project xmlns="http://schemas.microsoft.com/developer/msbuild/2003">
              <PropertyGroup><DefineConstants>$(DefineConstants);DEBUG;FAST</DefineConstants></PropertyGroup>
              <PropertyGroup Condition="'$(Configuration)' == 'Debug'"><AssemblyName>Slow</AssemblyName></PropertyGroup>
              <ItemGroup>
                <Compile Include="**\*.cs" Exclude="sub\Old.cs" />
                <ProjectReference Include="..\b\B.nfproj" />
              </ItemGroup>
            </Project>
            """
        );
        AppProject app = AppProject.Find(_workspace.Folder)!;

        Assert.Equal(["B", "A"], app.InBuildOrder().Select(project => project.Name));
        Assert.Equal(["One.cs", "Two.cs"], app.Sources.Select(Path.GetFileName).Order());
        Assert.Equal(["FAST"], app.Symbols);
    }

    public void Dispose() => _workspace.Dispose();

    /// <summary>A new app, changed to two channels of 24 bits.</summary>
    private void Init(string samples)
    {
        _workspace.Run("init", "--app").Expect(0);
        string program = File.ReadAllText(Program);
        Assert.InRange(program.Count(c => c == '\n'), 20, 35);
        int cut = program.IndexOf("_count = ", StringComparison.Ordinal);
        program = program[..cut] + samples + " } static int Count; }";
        File.WriteAllText(Program, program.Replace("channels: 1, sampleBits: 16", "channels: 2, sampleBits: 24"));
        File.AppendAllText(_workspace.PathOf("nf.config"), "channel_names = ['ramp', 'count']");
        _workspace.Write(
            "filter.toml",
            "rate = 100\nsample_bits = 24\ntype = 'lowpass'\nmethod = 'butterworth'\norder = 2\ncutoff = 9"
        );
    }

    private void List(string package)
    {
        string path = _workspace.PathOf("app/packages.config");
        File.WriteAllText(path, File.ReadAllText(path).Replace("</packages>", $"{package}</packages>"));
    }

    private Outcome Run(params string[] args) =>
        _workspace.Run([.. args, "--source", feed.Folder, "--cache", feed.Cache]);
}
