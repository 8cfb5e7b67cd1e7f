using System.Collections.Concurrent;
using System.Diagnostics;
using NanoFilter.Design;

namespace NanoFilter.Workbench;

/// <summary>What a connected board runs, by its own account.</summary>
/// <param name="Name">Null without a filter.</param>
/// <param name="Fingerprint">Equal for equal filters.</param>
/// <param name="RateHz">The rate at which the board samples, with a filter or without.</param>
/// <param name="IsTrial">Whether the filter is only in RAM.</param>
/// <param name="HasStored">Whether a power cut would leave it a filter.</param>
/// <param name="Revision">Rises with each change in one connection.</param>
internal sealed record RunningFilter(
    string? Name,
    string? Fingerprint,
    double RateHz,
    bool IsTrial,
    bool HasStored,
    int Revision
);

/// <summary>A board that stays connected: it is streamed to a scope, and between two reads it takes jobs.</summary>
/// <remarks>
/// All use of the link is on the thread of <see cref="Run"/>. Other threads queue their jobs and wait for them. A
/// trial that began here ends with the connection, so a board that nobody watches runs what it would boot with.
/// </remarks>
internal sealed class LiveBoard(BoardPort port)
{
    /// <summary>A cancelled connection keeps the link this long, to finish an upload and to end its trial.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(4);

    private static readonly TimeSpan MostLag = TimeSpan.FromSeconds(0.5),
        LastCall = TimeSpan.FromSeconds(0.5);

    private readonly ConcurrentQueue<Task> _jobs = new();
    private readonly Lock _queueing = new();
    private readonly Stopwatch _wall = new();
    private BoardClient _board = null!;
    private BoardInfo _info = null!;
    private LiveScope _scope = null!;
    private RunningFilter _running = new(null, null, 0, false, false, 0);
    private Action<BoardUpdate> _tell = null!;
    private Work _work = null!;
    private BenchResult? _bench;
    private TimeSpan _boardStart;
    private string? _storedFingerprint;
    private bool _ownsTrial;
    private bool _isClosed;

    /// <summary>What became of a trial when the connection ended, if there was one.</summary>
    public string? Parting { get; private set; }

    public static string FingerprintOf(Filter filter) => $"{BoardImage.Of(filter).Content[^1]:x8}";

    /// <summary>Streams in fixed memory, until the job is cancelled or the board is lost.</summary>
    public void Run(Work work, Action<BoardUpdate> tell)
    {
        (_work, _tell) = (work, tell);
        using var link = new CancellationTokenSource();
        using CancellationTokenRegistration _ = work.Cancellation.Register(() => link.CancelAfter(Grace));
        try
        {
            using BoardClient board = _board = port.Connect(work with { Cancellation = link.Token }, out _info);
            try
            {
                Serve();
            }
            finally
            {
                Leave();
            }
        }
        finally
        {
            lock (_queueing)
            {
                _isClosed = true;
            }

            RunJobs();
        }
    }

    /// <summary>Has the board run a filter from RAM, or with null ends the trial that began here.</summary>
    public RunningFilter Tune(Filter? filter, bool force, Work work) =>
        Queued(work, () =>
        {
            string? wanted = filter is null ? null : FingerprintOf(filter);
            if (wanted is not null && wanted == _running.Fingerprint)
            {
                _ownsTrial = _info.IsTrial;
            }
            else if (filter is not null && wanted != _storedFingerprint)
            {
                Try(filter, force);
                work.Warn(Flashing.ResultOf(port, _board, _info, filter, _bench!).Warnings);
            }
            else if (filter is not null || _ownsTrial)
            {
                EndTrial();
            }

            return _running;
        });

    /// <summary>Records the inputs, at the board's present rate or at another. The scope goes on meanwhile.</summary>
    public InputRecording Record(double seconds, double? rateHz, Work work) =>
        Queued(work, () =>
        {
            var recording = new InputRecording(_scope.Names, _info, rateHz ?? _info.LoopRateHz, seconds)
            {
                Range = _scope.Filter?.Range,
            };
            recording.RequireLink(_board.Wire.Baud);
            if (recording.RateHz == _info.LoopRateHz && _scope.Form.HasInputs)
            {
                return Take(recording, work);
            }

            (Filter? trial, bool owned) = (_info.IsTrial ? _scope.Filter : null, _ownsTrial);
            Try(recording.StandIn, force: false);
            try
            {
                return Take(recording, work);
            }
            finally
            {
                if (trial is null)
                {
                    EndTrial();
                }
                else
                {
                    Try(trial, force: true);
                }

                _ownsTrial = owned;
            }
        });

    public static DeviceException NotConnected() => new("The board is no longer connected.", "Connect again.");

    private void Serve()
    {
        Describe(_board.ReadFilter());
        _boardStart = _board.Wire.Now;
        _wall.Start();
        while (true)
        {
            foreach (StreamedRow row in Stream(long.MaxValue, () => _jobs.IsEmpty && !_scope.IsOverloaded))
            {
                _scope.Add(row);
            }

            if (_scope.IsOverloaded)
            {
                _scope = new LiveScope(_info, _scope.Names, _scope.Filter, _board.Wire.Baud, showsInputs: false);
            }

            RunJobs();
        }
    }

    private IEnumerable<StreamedRow> Stream(long ticks, Func<bool> goesOn)
    {
        _scope.Break();
        return new BoardStream(_board, _scope.Form) { GoesOn = () => Report() && goesOn() }.Read(ticks);
    }

    private bool Report()
    {
        // A virtual board's time runs as fast as the PC allows. Time that a slow PC has lost is not made up.
        TimeSpan ahead = _board.Wire.Now - _boardStart - _wall.Elapsed;
        if (port.IsVirtual && ahead > TimeSpan.Zero)
        {
            _work.Cancellation.WaitHandle.WaitOne(ahead);
        }
        else if (ahead < -MostLag)
        {
            _boardStart += ahead;
        }

        _work.Cancellation.ThrowIfCancellationRequested();
        _tell(_scope.TakeUpdate(_running, _board.ReadCounters));
        return true;
    }

    private InputRecording Take(InputRecording recording, Work work)
    {
        work.Track(report =>
        {
            foreach (StreamedRow row in Stream(recording.Ticks, () => !work.Cancellation.IsCancellationRequested))
            {
                _scope.Add(row);
                recording.Add(row);
                report(new Progress("recording", row.Tick, recording.Ticks));
            }
        });
        work.Cancellation.ThrowIfCancellationRequested();
        recording.Finish(work);
        return recording;
    }

    /// <summary>A refusal leaves the board as it was. For short pauses, the loop is timed only once.</summary>
    private void Try(Filter filter, bool force)
    {
        // If the link fails on the way, the filter may have arrived all the same.
        (bool owned, _ownsTrial) = (_ownsTrial, true);
        try
        {
            (_info, _bench) = Flasher.Flash(_board, _info, filter, force, isTrial: true, _bench);
        }
        catch (NanoFilterException error) when (error is not DeviceException)
        {
            _ownsTrial = owned;
            throw;
        }

        Describe(filter);
    }

    private void EndTrial()
    {
        _board.EndTrial();
        (_info, _ownsTrial) = (_board.ReadInfo(), false);
        Describe(_board.ReadFilter());
    }

    private void Describe(Filter? filter)
    {
        string? fingerprint = filter is null ? null : FingerprintOf(filter);
        _storedFingerprint = _info.IsTrial ? _storedFingerprint : fingerprint;
        int revision = _running.Revision + 1;
        _running = new(_info.Name, fingerprint, _info.LoopRateHz, _info.IsTrial, _info.Slot >= 0, revision);
        _scope = new LiveScope(_info, port.Config.ChannelNamesOn(_info), filter, _board.Wire.Baud);
    }

    private void Leave()
    {
        if (!_ownsTrial || port.IsVirtual)
        {
            return;
        }

        Parting = $"The board on {port.Name} could not be told to end its trial, which lasts until its power is cut.";
        try
        {
            if (_board.Session.IsAnswered(LastCall))
            {
                _board.EndTrial();
                string runs = RamTrial.StoredText(_board.ReadInfo().Name);
                Parting = $"The trial has ended: the board on {port.Name} {runs}.";
            }
        }
        catch (Exception error) when (error is NanoFilterException or OperationCanceledException)
        {
            // What ended the connection is the error to report.
        }
    }

    private T Queued<T>(Work work, Func<T> job)
    {
        var task = new Task<T>(() =>
        {
            work.Cancellation.ThrowIfCancellationRequested();
            try
            {
                return _isClosed ? throw NotConnected() : job();
            }
            catch (OperationCanceledException) when (!work.Cancellation.IsCancellationRequested)
            {
                throw NotConnected();
            }
        });
        lock (_queueing)
        {
            _jobs.Enqueue(_isClosed ? throw NotConnected() : task);
        }

        return task.GetAwaiter().GetResult();
    }

    /// <summary>A job's failure goes to the thread that waits for it. The board's also ends the connection.</summary>
    private void RunJobs()
    {
        while (_jobs.TryDequeue(out Task? job))
        {
            job.RunSynchronously();
            if (!_isClosed && job.Exception?.InnerException is DeviceException failure)
            {
                _work.Cancellation.ThrowIfCancellationRequested();
                throw failure;
            }
        }
    }
}
