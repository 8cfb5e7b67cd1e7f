using NanoFilter.Design;
using NanoFilter.Formats.Filters;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Cli;

/// <summary>
/// Takes a toy filter through <c>run</c>'s code on another core, while this one parses the command line.
/// </summary>
/// <remarks>Most of the start-up is the JIT compiling that code, and the tool is shipped as portable IL.</remarks>
internal static class Rehearsal
{
    private const string ToyFilter = """
        { "format": 1, "name": "toy", "rate": 8, "stages": [
          { "kind": "fir", "taps": [1, 1], "shift": 1, "ideal": [0.5, 0.5], "notes": [""],
            "spec": { "type": "lowpass", "method": "window", "taps": 2, "cutoff": 1 } },
          { "kind": "iir", "ideal": [[1, 0, 0, 1, 0, 0]], "sections": [
            { "b": [1, 0, 0], "b_shift": 0, "a": [0, 0], "a_shift": 0 },
            { "b": [1, 0, 0], "b_shift": 0, "a": [0, 0], "a_shift": 0 } ] } ] }
        """;

    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(Run) { IsBackground = true }.Start();
        }
    }

    public static void Run()
    {
        Filter filter = FilterFileReader.Parse(ToyFilter, "toy");
        var settings = new ReadSettings { Format = RecordingFormat.S16 };
        Recording silence = RecordingFile.Open(RecordingFile.Pipe, settings, null, () => new MemoryStream(new byte[256]));
        using var input = new Q15Reader(silence, [0], settings, filter.RateHz);
        new FilterRun(filter, input).WriteTo(new SampleWriter(Stream.Null), _ => { });
    }
}
