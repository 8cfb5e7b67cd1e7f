using System.Globalization;
using System.Text.RegularExpressions;
using NanoFilter.Design;
using NanoFilter.Formats.Files;

namespace NanoFilter.Formats.Recordings;

/// <summary>A PhysioNet record: a .hea file with a line for itself and for each signal, and data files.</summary>
/// <remarks>Signals that share a file take turns in it. A frame holds one sample of each, or a stated number.</remarks>
internal sealed partial class WfdbFile : StoredFile
{
    private const int MostHeaderBytes = 1 << 20;
    private const double DefaultRateHz = 250,
        DefaultGain = 200;

    public WfdbFile(RecordingSource source)
        : base(source)
    {
        string[] lines = Lines(source);
        Match record = Parse(RecordLine(), lines.FirstOrDefault(""));
        if (record.Groups["segments"].Success)
        {
            IEnumerable<string> segments = lines
                .Skip(1)
                .Select(line => line.Split(' ', '\t'))
                .Where(words => words is [not "~", not "0", ..])
                .Select(words => words[0]);
            throw Refusal(
                $"The record is in {record.Groups["segments"]} segments, which may differ in their signals.",
                $"Give one segment's header, such as {Wording.Excerpt(segments.FirstOrDefault("NAME"))}.hea."
            );
        }

        long signalCount = Whole(record, "signals");
        Match[] signals = lines.Length > signalCount
            ? [.. lines.Skip(1).Take((int)signalCount).Select(line => Parse(SignalLine(), line))]
            : throw Refusal($"The header promises {signalCount} signals, and describes {lines.Length - 1}.");
        Description = $"WFDB, format {Formats(signals)}";
        double frameHz = Number(record, "rate") ?? DefaultRateHz;
        SampleRate rate = frameHz is > 1e-12 and < 1e12
            ? new SampleRate(frameHz, record.Groups["rate"].Success ? "the header" : "WFDB's default")
            : throw Refusal($"The header's rate is {record.Groups["rate"]}.");
        try
        {
            Dictionary<string, WfdbData> files = signals
                .GroupBy(FileOf)
                .ToDictionary(file => file.Key, file => Open(source, [.. file]));
            long frames = CountFrames(Whole(record, "frames"), [.. files.Values]);
            foreach ((int i, Match line) in signals.Index())
            {
                int place = signals.Take(i).Where(other => FileOf(other) == FileOf(line)).Sum(PerFrame);
                Signals.Add(Signal(line, files[FileOf(line)], place, rate, frames));
            }

            Signals.RemoveAll(signal => EdfFile.AreAnnotations(signal.Channel.Name));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public override bool MarksInvalidSamples => true;

    /// <summary>The error for a record's data file, whose bytes can pass for text and mean nothing alone.</summary>
    public static InputException? DataFileRefusal(RecordingSource data)
    {
        string file = Path.GetFileName(data.Name);
        using RecordingSource? header = data.Beside(Path.ChangeExtension(file, ".hea"));
        return header?.Length <= MostHeaderBytes && Lines(header).Any(line => FileOf(SignalLine().Match(line)) == file)
            ? new("This is the data of a WFDB record.", $"Give its header, {header.Name}.", new Location(data.Name))
            : null;
    }

    private static string[] Lines(RecordingSource header) =>
        [
            .. InputFile
                .ReadText(header.Rewind(), header.Name, MostHeaderBytes)
                .Split(['\r', '\n'], StringSplitOptions.TrimEntries)
                .Where(line => line is [not '#', ..]),
        ];

    private static string FileOf(Match line) => line.Groups["file"].Value;

    private static long Whole(Match line, string field, long otherwise = 0) =>
        line.Groups[field].Success ? long.Parse(line.Groups[field].Value, CultureInfo.InvariantCulture) : otherwise;

    private static string Formats(Match[] lines) =>
        string.Join(" and ", lines.Select(line => Whole(line, "format")).Distinct());

    private static int PerFrame(Match line) => (int)Math.Max(1, Whole(line, "perFrame"));

    private double? Number(Match line, string field) =>
        !line.Groups[field].Success ? null
        : NumberText.TryParse(line.Groups[field].Value, '.', out double value) ? value
        : throw Refusal($"The header's {field}, {Wording.Quote(line.Groups[field].Value)}, is not a number.");

    private Match Parse(Regex form, string line) =>
        form.Match(line) is { Success: true } match
            ? match
            : throw Refusal($"{Wording.Quote(line)} is not the line that a WFDB header has there.");

    private WfdbData Open(RecordingSource header, Match[] lines)
    {
        string file = FileOf(lines[0]);
        long format = Whole(lines[0], "format");
        if (!WfdbData.BitsByFormat.ContainsKey(format) || Formats(lines) != Formats(lines[..1]))
        {
            throw Refusal(
                $"{Wording.Quote(file)} is in format {Formats(lines)}, "
                    + $"and can be read only in one of {string.Join(", ", WfdbData.BitsByFormat.Keys)}.",
                "Convert the record to format 16, or to CSV with rdsamp."
            );
        }

        Companions.Add(
            header.Beside(file)
                ?? throw Refusal(
                    $"The data file {Wording.Quote(file)} is missing or empty.",
                    header.IsHeld ? "Give it and the header together, in one go." : "Put it beside the header."
                )
        );
        return new WfdbData(Companions[^1], format, Whole(lines[0], "offset"), lines.Sum(PerFrame));
    }

    private long CountFrames(long promised, WfdbData[] files)
    {
        long held = files.Select(file => file.Frames).DefaultIfEmpty().Min();
        if (held < (promised > 0 ? promised : files.Select(file => file.Frames).DefaultIfEmpty().Max()))
        {
            string name = files.MinBy(file => file.Frames)?.Name ?? Name;
            Warn($"{name} is truncated, so only the first {Wording.Count(held, "sample")} of the record are read.");
        }

        return promised > 0 ? Math.Min(promised, held) : held;
    }

    private StoredSignal Signal(Match line, WfdbData file, int place, SampleRate frameRate, long frames)
    {
        string name = Wording.Printable(line.Groups["name"].Value);
        double gain = Number(line, "gain") ?? 0;
        if (!double.IsNormal(gain))
        {
            gain = DefaultGain;
            Warn($"Signal {Signals.Count + 1} is not calibrated, so it takes WFDB's default of {gain} codes a unit.");
        }

        long baseline = Whole(line, "baseline", Whole(line, "zero")),
            skew = Whole(line, "skew");
        int perFrame = PerFrame(line);
        string unit = line.Groups["unit"].Success ? Wording.Printable(line.Groups["unit"].Value) : "mV";
        var channel = new Channel(name, unit) { Step = 1 / Math.Abs(gain) };
        SampleRate rate = frameRate with { Hertz = frameRate.Hertz * perFrame };
        return new StoredSignal(channel, rate, frames * perFrame, Read);

        // A skewed signal is stored so many frames late.
        void Read(long first, Span<double> values)
        {
            file.Fetch(first / perFrame + skew, (first + values.Length - 1) / perFrame + skew + 1);
            for (int i = 0; i < values.Length; i++)
            {
                (long frame, long part) = Math.DivRem(first + i, perFrame);
                values[i] = (file.Code(frame + skew, place + part) - baseline) / gain;
            }
        }
    }

    [GeneratedRegex(
        @"^[^\s/]+(/(?<segments>[0-9]+))?\s+(?<signals>[0-9]{1,4})"
            + @"(\s+(?<rate>[^\s/]+)(/\S+)?(\s+(?<frames>[0-9]{1,15})(\s.*)?)?)?$"
    )]
    private static partial Regex RecordLine();

    // After the gain come the converter's bits and zero, the first value, a checksum and a block size.
    [GeneratedRegex(
        @"^(?<file>\S+)\s+(?<format>[0-9]{1,3})(x(?<perFrame>[0-9]{1,4}))?"
            + @"(:(?<skew>[0-9]{1,9}))?(\+(?<offset>[0-9]{1,15}))?"
            + @"(\s+(?<gain>[^\s(/]+)(\((?<baseline>[-+]?[0-9]{1,15})\))?(/(?<unit>\S*))?"
            + @"(\s+[0-9]+(\s+(?<zero>[-+]?[0-9]{1,15})(\s+[-+]?[0-9]+){0,3}(\s+(?<name>\S.*))?)?)?)?$"
    )]
    private static partial Regex SignalLine();
}
