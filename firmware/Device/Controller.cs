using System;
using System.Threading;

namespace NanoFilter.Firmware;

/// <summary>Boots, then takes turns: the sample loop, and pauses for the requests that need time or memory.</summary>
/// <remarks>
/// The link opens first, and every later exception ends in a pause, so the host can always ask what went wrong.
/// When that pause is over the filter is tried again.
/// </remarks>
internal sealed class Controller
{
    /// <summary>0.4.0, a byte for each part.</summary>
    public const int Version = 0x00_04_00;

    /// <summary>Without a filter the board still samples, at 250 Hz, so that its inputs can be recorded.</summary>
    public const long IdlePeriod = 4000L << FilterImage.PeriodShift;

    public readonly LinkServer Link = new();
    public readonly Queries Queries;

    private readonly SettingsStore _settings = new();
    private Peripherals _board = null!;
    private FilterStore _filters = null!;
    private TimedLoop _loop = null!;
    private Commands _commands = null!;
    private bool _isResting;

    public Controller()
    {
        Queries = new Queries(Link);
        try
        {
            Link.Open(_settings.Current);
        }
        catch (Exception)
        {
            _settings.FallBack();
            Link.Open(_settings.Current);
        }

        Queries.DescribeSettings(_settings);
    }

    public Settings Settings => _settings.Current;

    /// <summary>Runs until the power goes.</summary>
    public void Run(Peripherals board)
    {
        Prepare(board);
        Serve();
    }

    public void Prepare(Peripherals board)
    {
        Source source = board.Source;
        var ring = new StreamRing(source.SampleBits);
        _board = board;
        _filters = new FilterStore(Settings.HeapBytes, source);
        _loop =
            source.PaceSetter == null
                ? new TimedLoop(source, board.Sink, ring, Link, Queries)
                : new ClockedLoop(source, board.Sink, ring, Link, Queries);
        _loop.AllowForClock(Settings.Chip.ClockMhz);
        _commands = new Commands(Link, Queries, _settings, _filters, board, ring, _loop);
        Queries.DescribeSource(source);
        Queries.Follow(_loop);
        LoadFilter();
    }

    /// <summary>Runs what has been prepared, until the power goes or the watchdog ends the thread.</summary>
    public void Serve()
    {
        while (true)
        {
            if (_settings.NeedsReboot)
            {
                Reboot.Now();
            }

            if (_settings.Origin != SettingsOrigin.Trial)
            {
                RunFilter();
            }

            Queries.Pause();
            ServePause();
        }
    }

    /// <summary>Goes on in a new thread, after the watchdog has ended the last one in a call that stalled.</summary>
    public void ServeAfter(FailedWork call, Exception stall)
    {
        bool wasResting = _isResting;
        _isResting = false;
        if (Queries.IsPaused)
        {
            FailCommand(call, stall);
        }
        else
        {
            if (!wasResting)
            {
                Halt(call, stall);
            }

            Queries.Pause();
        }

        ServePause();
        Serve();
    }

    private void ServePause()
    {
        while (ServeCommand()) { }

        _commands.Clear();
    }

    private void LoadFilter()
    {
        try
        {
            try
            {
                _filters.Load();
            }
            finally
            {
                Queries.DescribeFilter(_filters, _board);
            }
        }
        catch (Exception error)
        {
            Queries.DescribeFailure(FailedWork.LoadingFilter, error);
        }
    }

    /// <summary>The filter's state lives only in this call, so that a pause has its memory.</summary>
    private void RunFilter()
    {
        Source source = _board.Source;
        FailedWork work = FailedWork.OpeningSink;
        try
        {
            _board.Sink?.Open();
            work = FailedWork.OpeningSource;
            source.Open(source.Channels);
            work = FailedWork.Filtering;
            Queries.DescribeHalt(source.IsFailing);
            FilterImage? image = _filters.Current;
            if (image != null && _board.Engine is { } engine && engine.Takes(image))
            {
                Queries.Follow(engine);
                engine.Run(image);
            }
            else
            {
                Queries.Follow(_loop);
                _loop.Run(image, source.Channels, image == null ? IdlePeriod : image.Period);
            }
        }
        catch (ThreadAbortException)
        {
            throw;
        }
        catch (Exception error)
        {
            Halt(work, error);
        }
    }

    private void Halt(FailedWork work, Exception error)
    {
        Queries.DescribeFailure(_board.Source.NoteFailure(work), error);
        Queries.DescribeHalt(true);
        _isResting = true;
        try
        {
            _board.Sink?.Rest();
        }
        catch (ThreadAbortException)
        {
            throw;
        }
        catch (Exception)
        {
            // The failure that stopped the filter is the one to report.
            _board.Source.NoteFailure(work);
        }

        _isResting = false;
    }

    /// <summary>Serves the next request of a pause. False when the pause is over.</summary>
    private bool ServeCommand()
    {
        try
        {
            if (!Queries.AwaitCommand())
            {
                Link.Flush();
                return false;
            }

            _commands.Serve();
            return true;
        }
        catch (ThreadAbortException)
        {
            throw;
        }
        catch (Exception error)
        {
            FailCommand(FailedWork.Serving, error);
            return true;
        }
    }

    private void FailCommand(FailedWork work, Exception error)
    {
        _commands.Clear();
        work = _board.Source.NoteFailure(work);
        bool isHeapFull = error is OutOfMemoryException;
        if (!isHeapFull)
        {
            Queries.DescribeFailure(work, error);
        }

        if (Link.IsAsked)
        {
            Link.Refuse(isHeapFull ? Refusal.OutOfMemory : Refusal.Failed);
        }
    }
}
