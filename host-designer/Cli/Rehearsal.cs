using NanoFilter.Design;
using NanoFilter.Formats.Filters;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Cli;

/// <summary>Takes toy input through <c>run</c>'s code on other cores, while this one parses the command line.</summary>
/// <remarks>
/// Most of the start-up is the JIT compiling that code. ReadyToRun would save more, but takes a package for each
/// platform.
/// </remarks>
internal static class Rehearsal
{
    private const string ToyFile = """
        { "format": 1, "name": "toy", "rate": 8, "stages": [
          { "kind": "fir", "taps": [1, 1], "shift": 1, "ideal": [0.5, 0.5], "notes": [""],
            "spec": { "type": "lowpass", "method": "window", "taps": 2, "cutoff": 1 } } ] }
        """;

    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(() => ReadAFilter()) { IsBackground = true }.Start();
            new Thread(() => RunAFilter()) { IsBackground = true }.Start();
        }
    }

    public static Filter ReadAFilter() => FilterFileReader.Parse(ToyFile, "toy");

    public static RunResult RunAFilter()
    {
        var filter = new Filter("toy", 8, [new FirStage { Taps = [1, 1], Shift = 1 }]);
        var settings = new ReadSettings { Format = RecordingFormat.S16 };
        var work = new Work(".") { OpenInput = () => new MemoryStream(new byte[256]) };
        return Running.Run(filter, new(RecordingFile.Pipe, settings), RecordingFile.Pipe, null, trace: false, work);
    }
}
