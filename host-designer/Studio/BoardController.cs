using NanoFilter.Formats;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Studio;

/// <summary>A job for a board. The virtual one is fed the recording, or else its own sensor or noise.</summary>
internal sealed record BoardRequest(
    string Port,
    Draft Draft,
    RecordingChoice? Recording = null,
    bool Force = false,
    bool IsRealistic = false,
    string Connection = ""
);

/// <param name="Connection">The page's name for its connection, so that it cannot reach another tab's.</param>
/// <param name="Draft">Null while the spec has no design.</param>
/// <param name="Follows">Whether the board is to run it, or else to end its trial.</param>
/// <param name="Force">Whether to try a filter that is too slow.</param>
internal sealed record TuneRequest(string Connection, Draft? Draft, bool Follows, bool Force = false);

internal sealed record RecordRequest(string Connection, string Seconds, string Rate = "");

internal sealed record RecordedRequest(string Id, Draft Draft);

/// <summary>Gives a board one job at a time. A new job ends the connection, and so any trial.</summary>
internal sealed class BoardController(DesignController designs, RecordingController recordings, TextWriter log)
{
    private const double LoopedSeconds = 120,
        NoiseSeconds = 20,
        TimedSeconds = 2,
        FewestTimedSamples = 3;

    private readonly KeptBoard _virtual = new();
    private readonly Lock _busy = new();
    private CancellationTokenSource? _watching;
    private Connected? _connected;
    private Recorded? _recorded;

    /// <summary>The virtual board comes first, so that no serial device is opened unless it is chosen.</summary>
    public static string[] Ports(Work work) =>
        [
            .. PortList
                .Of(BoardConfig.Find(work.Folder), [], work)
                .Rows.Select(row => row[0])
                .Prepend(VirtualBoard.PortName)
                .Distinct(),
        ];

    public string Flash(BoardRequest request, Work work)
    {
        Filter filter = designs.FilterOf(request.Draft, work);
        FlashResult result = Alone(request, work, null, port =>
            // A page that closes now has still asked for this.
            Flashing.Flash(port, filter, request.Force, null, work with { Cancellation = default })
        );
        work.Warn(result.Warnings);
        string stored =
            $"Stored {Wording.Quote(filter.Name)} on {request.Port}: slot {result.Slot}, {result.Kernel} kernel.";

        // The terminal has just said how the trial ended.
        if (!VirtualBoard.IsPort(request.Port))
        {
            log.WriteLine(stored);
        }

        return stored;
    }

    public object Test(BoardRequest request, Work work)
    {
        Filter filter = designs.FilterOf(request.Draft, work);
        var window = TimeSpan.FromSeconds(Math.Max(TimedSeconds, FewestTimedSamples / filter.RateHz));
        BoardTest test = Alone(request, work, null, port =>
            BoardTest.Run([port], filter, window, false, null, work)[0]
        );
        return test.HasRun
            ? new
            {
                Page = test.ToPage(),
                File = Downloads.Html($"{Path.GetFileNameWithoutExtension(request.Draft.Name)}-hil", test.ToPage()),
            }
            : throw test.Failure!;
    }

    /// <summary>Stays connected until the page leaves, the board is lost, or another job takes the board.</summary>
    public object? Watch(BoardRequest request, Work work, Action<BoardUpdate> tell)
    {
        Filter? expected = VirtualBoard.IsPort(request.Port)
            ? IfAny(() => designs.FilterOf(request.Draft, work))
            : null;

        // Not disposed: it holds no timer or wait handle, and a later job may still cancel it.
        var stop = CancellationTokenSource.CreateLinkedTokenSource(work.Cancellation);
        try
        {
            return Alone<object?>(request, work, stop, port =>
            {
                Input? looped =
                    !port.IsVirtual ? null
                    : request.Recording is { } chosen ? recordings.InputOf(chosen).First(LoopedSeconds)
                    : port.MakesItsOwnInput ? null
                    : new Input("noise", new ReadSettings { Seconds = NoiseSeconds });
                var board = new LiveBoard(Capturing.Fed(port, looped, work, expected));
                _connected = new(request.Connection, board);
                try
                {
                    board.Run(work with { Cancellation = stop.Token }, tell);
                    return null;
                }
                finally
                {
                    // A page that has closed cannot say what the board runs, so the terminal does.
                    if (work.Cancellation.IsCancellationRequested && board.Parting is { } text)
                    {
                        log.WriteLine(text);
                    }
                }
            });
        }
        catch (OperationCanceledException) when (!work.Cancellation.IsCancellationRequested)
        {
            return null;
        }
    }

    public object Tune(TuneRequest request, Work work)
    {
        Filter? filter = request.Draft is { } draft ? designs.FilterOf(draft, work) : null;
        return new
        {
            Running = BoardOf(request.Connection).Tune(request.Follows ? filter : null, request.Force, work),
            Wanted = filter is null ? null : IfAny(() => LiveBoard.FingerprintOf(filter)),
        };
    }

    /// <summary>Keeps the latest recording as samples, and gives its id.</summary>
    public string Record(RecordRequest request, Work work)
    {
        double seconds = Quantity.Parse(request.Seconds.Trim(), "s") is > 0 and var given
            ? given
            : throw new InputException($"The time is {Wording.Quote(request.Seconds)}.", "Give seconds, such as 5.");
        double? rateHz = RecordingChoice.Hertz(request.Rate, "The rate to record at");
        return (_recorded = new($"{Guid.NewGuid()}", BoardOf(request.Connection).Record(seconds, rateHz, work))).Id;
    }

    /// <summary>That recording as a file in the spec's unit, or with no spec in that of the board's filter.</summary>
    public object RecordedFile(RecordedRequest request)
    {
        InputRecording recording = _recorded is { } last && last.Id == request.Id
            ? last.Recording
            : throw new InputException("The studio no longer holds the board's samples.", "Record them again.");
        SignalRange? range = IfAny(() => designs.Parse(request.Draft)) is { } file ? file.Spec.Range : recording.Range;
        return new
        {
            Bytes = recording.ToCsv(range),
            Range = range is null ? "-1:1" : "",
            HeadEdits = recording.HeadEdits(range),
        };
    }

    /// <summary>A board can be watched and recorded whatever state the spec is in.</summary>
    private static T? IfAny<T>(Func<T> make)
        where T : class
    {
        try
        {
            return make();
        }
        catch (NanoFilterException)
        {
            return null;
        }
    }

    private LiveBoard BoardOf(string connection) =>
        _connected is { } now && now.Name == connection ? now.Board : throw LiveBoard.NotConnected();

    private T Alone<T>(BoardRequest request, Work work, CancellationTokenSource? stop, Func<BoardPort, T> job)
    {
        // The page may not name just any file or device as a port.
        if (!Ports(work).Contains(request.Port))
        {
            throw new DeviceException(
                $"There is no port {Wording.Quote(request.Port)}.",
                "Plug the board in, and try again."
            );
        }

        Interlocked.Exchange(ref _watching, stop)?.Cancel();
        lock (_busy)
        {
            var config = BoardConfig.Find(work.Folder);
            return job(
                VirtualBoard.IsPort(request.Port)
                    ? _virtual.PortFor(config, request.IsRealistic, work)
                    : new BoardPort(request.Port, config)
            );
        }
    }

    private sealed record Connected(string Name, LiveBoard Board);

    private sealed record Recorded(string Id, InputRecording Recording);
}
