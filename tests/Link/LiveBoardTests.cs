using System.Collections.Concurrent;
using System.Text;
using NanoFilter.Emulator;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Link;

/// <summary>A timed virtual board whose input stands at a quarter of full scale.</summary>
public sealed class LiveBoardTests : IDisposable
{
    private static readonly SignalRange Volts = new(-8, 8, "V");
    private static readonly Filter Stored = Gain(1) with { Name = "stored" };

    private readonly Workspace _workspace = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly BlockingCollection<BoardUpdate> _updates = [];
    private readonly BoardOptions _options = Boards.Timed(1).Holding(Stored) with { Input = _ => 8192 };
    private readonly LiveBoard _board;
    private readonly Task _connection;

    public LiveBoardTests()
    {
        _board = new LiveBoard(new BoardPort("emulator", BoardConfig.Find(_workspace.Folder)) { Virtual = _options });
        _connection = Task.Factory.StartNew(
            () => _board.Run(Work with { Cancellation = _stop.Token }, _updates.Add),
            TaskCreationOptions.LongRunning
        );
    }

    private Work Work => new(_workspace.Folder);

    public void Dispose()
    {
        _stop.Cancel();
        Assert.ThrowsAny<OperationCanceledException>(_connection.GetAwaiter().GetResult);
        Assert.Throws<DeviceException>(() => _board.Tune(Stored, force: false, Work));
        _stop.Dispose();
        _updates.Dispose();
        _workspace.Dispose();
    }

    [Fact]
    public void ATrial_ShowsOnTheScopeInItsUnit_AndLeavesTheFlashAlone()
    {
        RunningFilter trial = _board.Tune(Gain(0.5), force: false, Work);

        Assert.Equal((true, true), (trial.IsTrial, trial.HasStored));
        Assert.Equal((2, 1, "V"), Shown(trial));
        Assert.Equal("stored", BoardImage.ToFilter(_options.Flash.StoredImage!).Name);

        RunningFilter back = _board.Tune(Stored, force: false, Work);
        Assert.False(back.IsTrial);
        Assert.Equal((2, 2, "V"), Shown(back));
    }

    [Fact]
    public void AFilterThatIsTooSlow_IsRefused_AndTheLastOneGoesOn()
    {
        RunningFilter trial = _board.Tune(Gain(0.5), force: false, Work);

        RequirementException error = Assert.Throws<RequirementException>(() =>
            _board.Tune(Boards.Average(4, 40_000), force: false, Work)
        );

        Assert.Contains("runs what it did before", error.Message);
        Assert.Equal(trial, _board.Tune(Gain(0.5), force: false, Work));
        Assert.Equal((2, 1, "V"), Shown(trial));
        Assert.Equal("stored", _board.Tune(null, force: false, Work).Name);
    }

    [Fact]
    public void ARecordingAtAnotherRate_IsInTheGivenUnit_AndTheTrialComesBack()
    {
        RunningFilter trial = _board.Tune(Gain(0.5), force: false, Work);

        InputRecording recording = _board.Record(0.2, 400, Work);

        var range = new SignalRange(0, 40, "kg");
        string[] lines = Encoding.UTF8.GetString(recording.ToCsv(range)).TrimEnd().Split('\n');
        Assert.Equal((81, "time_s,ch6 (kg)", "0.0025,25"), (lines.Length, lines[0], lines[2]));
        Assert.Equal(["range = 0, 40", "unit = kg"], recording.HeadEdits(range).Select(e => $"{e.Key} = {e.Value}"));
        RunningFilter after = _updates.GetConsumingEnumerable(TestContext.Current.CancellationToken)
            .First(update => update.Filter.Revision == trial.Revision + 2)
            .Filter;
        Assert.Equal(trial with { Revision = after.Revision }, after);
        Assert.Throws<RequirementException>(() => _board.Record(5, 100_000, Work));
    }

    private static Filter Gain(double gain) =>
        new("gain", 200, [new FirStage { Taps = [(short)(gain * 16384)], Shift = 14 }]) { Range = Volts };

    private (double Input, double Output, string Unit) Shown(RunningFilter filter)
    {
        BoardUpdate update = _updates
            .GetConsumingEnumerable(TestContext.Current.CancellationToken)
            .First(one => one.Filter == filter && one.Output!.Values[0] is [.., not double.NaN]);
        return (update.Input!.Values[0][^1], update.Output!.Values[0][^1], update.Output.Label);
    }
}
