using NanoFilter.Emulator;
using NanoFilter.Formats.Recordings;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Workbench;

/// <summary>Each job is cancelled at its first report of progress.</summary>
public sealed class CancellationTests : IDisposable
{
    private readonly Workspace _workspace = new();
    private readonly CancellationTokenSource _source = new();
    private readonly List<Progress?> _reports = [];

    private Work Work =>
        new(_workspace.Folder)
        {
            Cancellation = _source.Token,
            OnProgress = progress =>
            {
                _reports.Add(progress);
                if (progress is not null)
                {
                    _source.Cancel();
                }
            },
        };

    private static Input Endless => new("noise", new ReadSettings { Seconds = 1e9 });

    private static BoardPort Board => BoardPort.Of(new VirtualBoard(), BoardConfig.None, new Work("."));

    [Theory]
    [InlineData("searching")]
    [InlineData("filtering")]
    [InlineData("emulating")]
    [InlineData("Running test vectors")]
    public void AJob_ReportsProgress_Stops_AndLeavesTheOldOutput(string activity)
    {
        string output = _workspace.Write("out.csv", "old");
        var emulation = new Emulation(new VirtualBoard(), BoardConfig.None, Work);
        Action job = activity switch
        {
            "searching" => () => Designing.Load(Repository.PathOf("examples/ecg.toml"), Work),
            "filtering" => () => Running.Run(Boards.Lowpass, Endless, output, null, false, Work),
            "emulating" => () => emulation.Play(Boards.Lowpass, Endless, output, false),
            _ => () => BoardTest.Run([Board], Boards.Lowpass, TimeSpan.FromDays(1), false, null, Work),
        };

        Assert.Throws<OperationCanceledException>(job);
        Assert.Equal(activity, Assert.Single(_reports.OfType<Progress>()).Activity);
        Assert.Null(_reports[^1]);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(_workspace.Folder))));
    }

    [Fact]
    public void ACapture_EndsNormally_WithTheRowsSoFar()
    {
        string output = _workspace.Write("out.csv", "old");
        CaptureResult result = Capturing.Record(Board, 1e7, output, null, Work);

        Assert.Equal(File.ReadAllLines(output).Length - 1, result.Samples);
        Assert.InRange(result.Samples, 1, 30);
    }

    [Fact]
    public void AWaitOnTheLink_EndsWithinASlice()
    {
        var inner = new Link.TamperedWire(new EmulatorWire(new()));
        using var wire = new CancellableWire(inner, _source.Token);
        inner.ToHost = bytes =>
        {
            _source.Cancel();
            return bytes;
        };

        Assert.Throws<OperationCanceledException>(() => wire.Read(new byte[1], TimeSpan.FromDays(1)));
        Assert.Throws<OperationCanceledException>(() => wire.Wait(TimeSpan.FromDays(1)));
        Assert.InRange(wire.Now.TotalMilliseconds, 1, 100);
    }

    public void Dispose()
    {
        _source.Dispose();
        _workspace.Dispose();
    }
}
