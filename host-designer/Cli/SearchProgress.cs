using System.Diagnostics;

namespace NanoFilter.Cli;

/// <summary>Says what a search is trying, once it has run long enough for someone to wonder.</summary>
internal sealed class SearchProgress(Terminal terminal) : IDisposable
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private TimeSpan _due = TimeSpan.FromSeconds(terminal.IsInteractive ? 0.5 : 3);
    private int _drawnWidth;

    public void Show(string step)
    {
        if (_clock.Elapsed < _due)
        {
            return;
        }

        _due = _clock.Elapsed + TimeSpan.FromSeconds(terminal.IsInteractive ? 0.1 : 3);
        string line = $"searching: {step}";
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
