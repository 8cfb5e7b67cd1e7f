using System.Globalization;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using NanoFilter.Firmware;
using NanoFilter.Tests.Compiler;
using NanoFilter.Tests.Link;

namespace NanoFilter.Tests.Firmware;

/// <summary>One session with every kind of request, from Program.Main, on both runtimes.</summary>
public sealed class WholeFirmwareTests : IDisposable
{
    private static readonly Filter Chain = RandomFilters.Of(
        Boards.Lowpass.Stages[0],
        new FirStage { Taps = [.. Taps()], Shift = 17 }
    ) with
    {
        RateHz = 360,
    };

    private static readonly short[] Vector = [.. ExactModel.HardSignal(Chain).Skip(90).Take(52)];

    private readonly Workspace _workspace = new();
    private readonly List<string> _script = [];
    private readonly List<Request> _requests = [];

    public WholeFirmwareTests()
    {
        Send(Request.Info);
        Upload(BoardImage.Of(Chain).Content);
        Enum.GetValues<BenchPart>()
            .Where(part => part is not BenchPart.StoredKernel and < BenchPart.StoredEngine)
            .ToList()
            .ForEach(part => Send(Request.Bench, (int)part));
        Send(Request.Store);
        Send(Request.BeginVectors, (int)KernelKind.Table);
        Send(Request.Vectors, [Vector.Length, .. BoardImage.Pack(Vector)]);
        Upload([.. Enumerable.Range(0, 256).Select(n => 255 * (n - 128))]);
        Send(Request.Probe, 1, 1000, 3, 5, 128, 100);
        Send(Request.ReadProbe, 250);
        Upload(new Settings { Baud = 9600 }.ToWords());
        Send(Request.StoreSettings);
        Send(Request.Resume);
        Send(Request.ConfirmSettings);
        Send(Request.Resume);
        _script.AddRange("break-adc", "wait");
        Send(Request.ReadFailure, 0);
        _script.Add("reboot");
        Send(Request.ReadSettings, 0);
        Send(Request.StartStream, 1, 1);
        _script.AddRange("wait", "wait", "wait");
        Send(Request.Stream, 20, 1);
        Send(Request.ReadImage, 0);
        Send(Request.Counters);
    }

    [Fact]
    public void OnDesktop_StoresFiltersAndAnswers() => Check(RunOnDesktop(Build()));

    [Fact]
    public void OnNanoClr_DoesExactlyTheSame()
    {
        NanoClr.Require();
        string[] assemblies = Build();
        string[] log =
        [
            .. NanoClr.Run("end", assemblies).Where(line => line.Split(' ')[0] is "adc" or "dac" or "reply" or "boot"),
        ];

        Check(log);
        Assert.Equal(RunOnDesktop(assemblies), log);
    }

    [Fact]
    public void OnNanoClr_WithTheFilterBuiltIn_RunsTheCompiledKernel()
    {
        NanoClr.Require();
        Send(Request.Info);
        Send(Request.Counters);
        string[] log = NanoClr.Run("end", Build(new FirmwareFolder(_workspace).BuildWith(Chain)));

        Check(log);
        int[] info = Reference.Decode(Convert.FromHexString(Lines(log, "reply ").ToArray()[^2].Replace("-", "")))![1..];
        Assert.Equal(KernelKind.Compiled, (KernelKind)info[InfoReply.Kernel]);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void APipeline_OnThreeChannels_IsStreamedExactly(bool onNanoClr, bool isBuiltIn)
    {
        Assert.SkipWhen(onNanoClr && !NanoClr.IsAvailable, NanoClr.AbsenceReason);
        int[] inputs = [6, 3, 0];
        var random = new Random(1);
        Filter pipeline = Chain with
        {
            Stages =
            [
                new MedianStage(3),
                new RectifyStage(),
                Pipelines.Decimator(random, 9, 3) with { Shift = 17 },
                Pipelines.Decimator(random, 11, 2) with { Shift = 17 },
                Chain.Stages[0],
                new RmsStage(2),
            ],
        };
        _script.Clear();
        _requests.Clear();
        Upload(BoardImage.Of(pipeline).Content);
        Send(Request.Store);
        Upload(new Settings { InputAdcChannels = inputs }.ToWords());
        Send(Request.StoreSettings);
        _script.Add("reboot");
        Send(Request.StartStream, inputs.Length, 0);
        _script.AddRange("wait", "wait");
        Send(Request.Stream, 0, 1);
        string[] assemblies = Build(isBuiltIn ? new FirmwareFolder(_workspace).BuildWith(pipeline) : null),
            log = onNanoClr ? NanoClr.Run("end", assemblies) : RunOnDesktop(assemblies);

        log = log[Array.LastIndexOf(log, "boot")..];
        int[] frame = Reference.Decode(Convert.FromHexString(Lines(log, "reply ").Last().Replace("-", "")))![1..];
        short[] values = BoardImage
            .Unpack(frame.AsSpan(StreamReply.Values))[..(frame[StreamReply.Facts] & 0x3F)]
            .ToArray();
        Assert.InRange(values.Distinct().Count(), 20, 56);
        foreach ((int place, int channel) in inputs.Index())
        {
            short[] wanted = ExactModel.Run(
                pipeline,
                Codes(log, $"adc {channel} ").Select(code => ExactModel.FromAdc(code))
            );
            Assert.InRange(wanted.AsSpan().IndexOf([.. values.Where((_, i) => i % inputs.Length == place)]), 0, 2);
        }
    }

    [Fact]
    public void OnNanoClr_WithTheRealEngine_ThatTakesTheSamples()
    {
        NanoClr.RequireEngine();
        Filter filter = Chain with { RateHz = 8000 };
        _script.Clear();
        _requests.Clear();
        Upload(BoardImage.Of(filter).Content);
        Send(Request.Store);
        Send(Request.BeginVectors, (int)KernelKind.Native);
        Send(Request.Vectors, [Vector.Length, .. BoardImage.Pack(Vector)]);
        Upload(new Settings { AdcZero = 2000 }.ToWords());
        Send(Request.StoreSettings);
        _script.Add("reboot");
        Send(Request.Info);
        Send(Request.StartStream, 1, 0);
        _script.Add("sleep");
        Send(Request.Stream, 0, 1);
        string[] libraries = [typeof(Devices.Board).Assembly.Location, NanoClr.InteropPath];
        string firmware = NanoCompiler.Compile(
            _workspace.PathOf("NanoFilter.Firmware.dll"),
            from file in FirmwareSources.Own.Program(hasEngine: true)
            where file.Key.EndsWith(".cs", StringComparison.Ordinal)
            select System.Text.Encoding.UTF8.GetString(file.Value),
            libraries
        );

        string[] log = NanoClr.Run("end", [NanoClr.InteropPath, .. Build(firmware)]);

        int[][] replies =
        [
            .. Lines(log, "reply ").Select(hex => Reference.Decode(Convert.FromHexString(hex.Replace("-", "")))![1..]),
        ];
        Assert.Equal(BoardImage.Pack(ExactModel.Run(filter, Vector)), replies[_requests.IndexOf(Request.Vectors)]);
        Assert.Equal(KernelKind.Native, (KernelKind)replies[^3][InfoReply.Kernel]);

        // The PC port's ADC reads mid-scale, so the stream is some part of a step response.
        short[] values = BoardImage
                .Unpack(replies[^1].AsSpan(StreamReply.Values))[1..(replies[^1][StreamReply.Facts] & 0x3F)]
                .ToArray(),
            step = ExactModel.Run(filter, Enumerable.Repeat((short)(48 << 4), 1000));
        Assert.NotEmpty(values);
        Assert.NotEqual(0, step[^1]);
        Assert.True(step.AsSpan().IndexOf(values) >= 0);
    }

    public void Dispose() => _workspace.Dispose();

    /// <summary>Symmetric, of both signs, and with a sum that needs more than 32 bits.</summary>
    private static IEnumerable<short> Taps() =>
        Enumerable.Range(-31, 63).Select(n => (short)(32_000 * Math.Cos(0.4 * n) / (1 + n * n / 50.0)));

    /// <summary>In a context of its own, since the scripted board takes over the device APIs' locator.</summary>
    private static string[] RunOnDesktop(string[] assemblies)
    {
        var context = new AssemblyLoadContext(null);
        Type board = assemblies
            .Select(path => context.LoadFromStream(new MemoryStream(File.ReadAllBytes(path))))
            .ToList()[^1]
            .GetType("NanoFilter.DeviceTests.ScriptedBoard")!;
        return (string[])board.GetMethod("Run")!.Invoke(null, null)!;
    }

    private static int[] Codes(IEnumerable<string> log, string prefix) =>
        [.. Lines(log, prefix).Select(text => int.Parse(text, CultureInfo.InvariantCulture))];

    private static IEnumerable<string> Lines(IEnumerable<string> log, string prefix) =>
        log.Where(line => line.StartsWith(prefix, StringComparison.Ordinal)).Select(line => line[prefix.Length..]);

    private void Check(string[] log)
    {
        int[][] replies =
        [
            .. Lines(log, "reply ").Select(hex => Reference.Decode(Convert.FromHexString(hex.Replace("-", "")))!),
        ];
        Assert.Equal(_requests.Select(request => (int)request | 0x80), replies.Select(reply => (reply[0] >> 8) & 0xFF));
        Assert.Equal(BoardImage.Pack(ExactModel.Run(Chain, Vector)), replies[_requests.IndexOf(Request.Vectors)][1..]);

        Assert.Equal(new Settings { Baud = 9600 }.ToWords(), replies[_requests.IndexOf(Request.ReadSettings)][1..]);
        Assert.StartsWith(
            "No ADC: µ",
            new string(MemoryMarshal.Cast<int, char>(replies[_requests.IndexOf(Request.ReadFailure)].AsSpan(1)))
        );

        string[] afterReboot = log[Array.LastIndexOf(log, "boot")..];
        int[] dac = Codes(afterReboot, "dac 0 ")[1..],
            counters = replies[^1][1..];
        Assert.InRange(dac.Length, 108, 120);
        Assert.Equal(Boards.ExpectedDac(Chain, Codes(afterReboot, "adc 6 "))[..dac.Length], dac);
        Assert.True(dac.Distinct().Count() > 20);
        Assert.Equal(0, counters[CountersReply.Overruns]);
        Assert.Equal(360, 1e6 * counters[CountersReply.Samples] / counters[CountersReply.SpanMicros], tolerance: 0.01);
    }

    private string[] Build(string? firmware = null)
    {
        string[] libraries =
        [
            typeof(Devices.Board).Assembly.Location,
            firmware ?? typeof(NanoFilter.Firmware.Program).Assembly.Location,
        ];
        string lines = string.Join(", ", _script.Select(line => $"\"{line}\""));
        string[] sources =
        [
            File.ReadAllText(Repository.PathOf("tests/Device/Scripted/ScriptedBoard.cs")),
            $$"""static class Script { public static string[] Lines() => new[] { {{lines}} }; }""",
        ];
        return [.. libraries, NanoCompiler.Compile(_workspace.PathOf("Scripted.dll"), sources, libraries)];
    }

    private void Upload(int[] words)
    {
        Send(Request.BeginUpload, words.Length);
        for (int offset = 0; offset < words.Length; offset += 28)
        {
            Send(Request.Upload, [offset, .. words.Skip(offset).Take(28)]);
        }
    }

    private void Send(Request request, params int[] arguments)
    {
        _requests.Add(request);
        _script.Add(
            Convert.ToBase64String(Reference.Encode([1 | ((int)request << 8) | (-_requests.Count << 16), .. arguments]))
        );
    }
}
