using System.Diagnostics;

namespace NanoFilter.Cli;

/// <summary>
/// A line of progress, shown once a job has run long enough for someone to wonder, and wiped at its end.
/// </summary>
/// <remarks>On a terminal it is redrawn in place. In a log it is a new line every few seconds.</remarks>
internal sealed class StatusLine(Terminal terminal) : IDisposable
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private TimeSpan _due = TimeSpan.FromSeconds(terminal.IsInteractive ? 0.5 : 3);
    private int _drawnWidth;

    /// <summary>A bar for so much done of a total, or a count of samples where the total is unknown.</summary>
    public static string Bar(string job, long done, long? total)
    {
        const int Width = 30;
        double part = Math.Min(1, done / (double)(total ?? 1));
        return total is null
            ? $"{job}: {done} samples"
            : $"{job} [{new string('#', (int)(Width * part)),-Width}] {(int)(100 * part),3}%";
    }

    public void Show(string line)
    {
        if (_clock.Elapsed < _due)
        {
            return;
        }

        _due = _clock.Elapsed + TimeSpan.FromSeconds(terminal.IsInteractive ? 0.1 : 3);
        if (terminal.IsInteractive)
        {
            terminal.Error.Write($"\r{line.PadRight(_drawnWidth)}");
            _drawnWidth = line.Length;
        }
        else
        {
            terminal.Error.WriteLine(line);
        }
    }

    public void Dispose()
    {
        if (_drawnWidth > 0)
        {
            terminal.Error.Write($"\r{new string(' ', _drawnWidth)}\r");
        }
    }
}
