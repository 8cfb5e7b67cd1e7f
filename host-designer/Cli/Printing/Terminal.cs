using Microsoft.Win32.SafeHandles;
using NanoFilter.Formats.Files;
using Spectre.Console;

namespace NanoFilter.Cli;

/// <summary>What a command sees of its surroundings, so that tests can run it inside their own process.</summary>
/// <param name="Out">Results.</param>
/// <param name="Error">Errors, warnings and progress.</param>
/// <param name="Folder">Where the search for nf.config starts.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, string Folder)
{
    private const int PipedWidth = 160;

    /// <summary>Standard input as bytes, for a file named "-".</summary>
    public Func<Stream> OpenInput { get; init; } = () => Stream.Null;

    public Func<string?> ReadLine { get; init; } = () => null;

    /// <summary>Standard output as bytes, for a file named "-".</summary>
    public Func<Stream> OpenOutput { get; init; } = () => Stream.Null;

    /// <summary>What `deploy` finds on a port. Null for the real ports.</summary>
    public PortOpener? OpenPort { get; init; }

    /// <summary>Whether a person is watching <see cref="Error"/>, so that a line can be redrawn.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>Progress depends on timing, so output that must be the same every time goes without.</summary>
    public bool ShowsProgress { get; init; } = true;

    public CancellationToken Cancellation { get; init; }

    /// <summary>What --config names, once it has been read.</summary>
    public string? ConfigPath { get; set; }

    /// <summary>These surroundings as the workbench's jobs take them.</summary>
    public Work Work =>
        new(Folder)
        {
            ConfigPath = ConfigPath,
            Cancellation = Cancellation,
            OnProgress = ShowsProgress ? new StatusLine(this).Show : _ => { },
            OnNotice = Print,
            OpenInput = OpenInput,
            OpenOutput = OpenOutput,
        };

    public static Terminal OfProcess() =>
        new(Console.Out, Console.Error, Environment.CurrentDirectory)
        {
            OpenInput = OpenStandardInput,
            ReadLine = Console.ReadLine,
            OpenOutput = OpenStandardOutput,
            IsInteractive = !Console.IsErrorRedirected,
        };

    public void Warn(params IEnumerable<string?> messages) =>
        messages.OfType<string>().ToList().ForEach(message => Error.WriteLine($"warning: {message}"));

    /// <summary>Where a result goes when samples go to this path: they must not have words among them.</summary>
    public TextWriter Beside(string path) => path is "-" or "/dev/stdout" ? Error : Out;

    /// <summary>Prints labels in a column of this width, and their texts beside it.</summary>
    public void WriteLines(IEnumerable<(string Label, string Text)> lines, int width, string indent = "") =>
        lines.ToList().ForEach(line => Out.WriteLine($"{indent}{line.Label.PadRight(width)} {line.Text}"));

    /// <summary>Asks a question whose answer is no unless standard input says yes.</summary>
    public bool Ask(string question, CancellationToken cancel)
    {
        Error.Write($"{question} [y/N] ");
        string? answer = Task.Run(ReadLine).WaitAsync(cancel).GetAwaiter().GetResult();
        if (answer is null || !IsInteractive)
        {
            Error.WriteLine();
        }

        return answer?.Trim().ToLowerInvariant() is "y" or "yes";
    }

    /// <summary>Prints a table, if there is one. Cells are plain text, never markup.</summary>
    public void WriteTable(TextTable? content)
    {
        if (content is not var (headings, rows))
        {
            return;
        }

        var table = new Table { Border = TableBorder.Markdown };
        foreach (string heading in headings)
        {
            table.AddColumn(new TableColumn(new Text(heading)));
        }

        foreach (IEnumerable<string> row in rows)
        {
            table.AddRow(row.Select(cell => new Text(cell)));
        }

        using var text = new StringWriter();
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Ansi = AnsiSupport.No,
                ColorSystem = ColorSystemSupport.NoColors,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
                Out = new AnsiConsoleOutput(text),
            }
        );
        console.Profile.Width = PipedWidth;
        console.Write(table);
        Out.WriteLine(text.ToString().Trim());
    }

    private void Print(Notice notice) =>
        (notice.Kind == NoticeKind.Change ? Out : Error).WriteLine(
            notice.Kind == NoticeKind.Warning ? $"warning: {notice.Text}" : notice.Text
        );

    private static Stream OpenStandardInput()
    {
        // It may come from the very file that is to be written.
        InputGuard.Add("/dev/stdin");
        return Console.OpenStandardInput();
    }

    private static Stream OpenStandardOutput()
    {
        if (OperatingSystem.IsWindows())
        {
            return Console.OpenStandardOutput();
        }

        // The console's own stream ignores a closed pipe, so an endless input would never stop.
        var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, 0);
        if (!stream.CanSeek)
        {
            return stream;
        }

        // The shell may be appending to an input.
        OutputFile.RequireDistinct(FileNames.RealPath("/dev/stdout"));
        return Console.OpenStandardOutput();
    }
}
