using NanoFilter.Design;

namespace NanoFilter.Board;

/// <summary>What reading a running board involves, whatever is read.</summary>
internal sealed class LiveRead
{
    /// <summary>After this long without a sample, the board is asked whether it has halted.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(1);

    private readonly BoardClient _board;
    private TimeSpan _lastNews;

    /// <summary>Ends any pause that an earlier host has left.</summary>
    public LiveRead(BoardClient board)
    {
        if (board.ReadCounters().IsPaused)
        {
            board.Resume();
        }

        (_board, _lastNews) = (board, board.Wire.Now);
    }

    /// <summary>Call after each answer. Throws if the board has no samples because it has halted.</summary>
    public void Heard(bool hasSamples)
    {
        if (hasSamples)
        {
            _lastNews = _board.Wire.Now;
        }
        else if (_board.Wire.Now - _lastNews > LongestSilence)
        {
            _board.RequireRunning();
            _lastNews = _board.Wire.Now;
        }
    }

    /// <summary>The error for a board that has forgotten a job, unless it has a better reason to throw.</summary>
    public DeviceException Restarted(string job)
    {
        _board.RequireRunning();
        return new DeviceException($"The board restarted during the {job}.", "Check its power supply.");
    }
}
