using NanoFilter.Formats.Recordings;

namespace NanoFilter.Studio;

/// <summary>A job for a board. The virtual one is fed the recording, or else white noise.</summary>
internal sealed record BoardRequest(
    string Port,
    Draft Draft,
    RecordingChoice? Recording = null,
    bool Force = false,
    bool IsRealistic = false
);

/// <summary>Gives a board one job at a time. A new job ends the watching.</summary>
internal sealed class BoardController(DesignController designs, RecordingController recordings)
{
    private const double LoopedSeconds = 120,
        NoiseSeconds = 20,
        TimedSeconds = 2,
        FewestTimedSamples = 3;

    private readonly KeptBoard _virtual = new();
    private readonly Lock _busy = new();
    private CancellationTokenSource? _watching;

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
            Flashing.Flash(port, filter, request.Force, null, work)
        );
        work.Warn(result.Warnings);
        return $"Flashed {Wording.Quote(filter.Name)} to {request.Port}: slot {result.Slot}, {result.Kernel} kernel.";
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

    public object? Watch(BoardRequest request, Work work, Action<BoardNews> tell)
    {
        Filter? inView = FilterIfAny(request.Draft, work);

        // Not disposed: it holds no timer or wait handle, and a later job may still cancel it.
        var stop = CancellationTokenSource.CreateLinkedTokenSource(work.Cancellation);
        try
        {
            return Alone<object?>(request, work, stop, port =>
            {
                Input? looped =
                    !port.IsVirtual ? null
                    : request.Recording is { } chosen ? recordings.InputOf(chosen).First(LoopedSeconds)
                    : new Input("noise", new ReadSettings { Seconds = NoiseSeconds });
                BoardWatch.Run(port, looped, inView, work with { Cancellation = stop.Token }, tell);
                return null;
            });
        }
        catch (OperationCanceledException) when (!work.Cancellation.IsCancellationRequested)
        {
            return null;
        }
    }

    /// <summary>A board can be watched whatever state the spec is in.</summary>
    private Filter? FilterIfAny(Draft draft, Work work)
    {
        try
        {
            return designs.FilterOf(draft, work);
        }
        catch (NanoFilterException)
        {
            return null;
        }
    }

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
                    ? _virtual.PortFor(config, request.IsRealistic)
                    : new BoardPort(request.Port, config)
            );
        }
    }
}
