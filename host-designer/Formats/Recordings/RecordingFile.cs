using NanoFilter.Design;
using NanoFilter.Formats.Files;

namespace NanoFilter.Formats.Recordings;

/// <summary>Opens whatever a user gave as INPUT: a file, "-" for standard input, or a signal to generate.</summary>
internal static class RecordingFile
{
    public const string Pipe = "-";

    // The formats whose samples have units of their own. The first that claims a file reads it.
    private static readonly StoredFormat[] Stored =
    [
        new([".npy"], file => NpyFile.Begins(file.Head), (file, told, hertz) => new NpyArray(file, told, hertz)),
        new([".edf", ".bdf"], EdfFile.Begins, (file, _, _) => new EdfFile(file)),
        new([".hea"], _ => false, (file, _, _) => new WfdbFile(file)),
    ];

    /// <param name="input">The argument as typed.</param>
    /// <param name="settings">What the user said about it.</param>
    /// <param name="filterRateHz">A filter's, if any. It resolves an unclear rate, and sets a signal's.</param>
    /// <param name="openStandardInput">Called only for "-".</param>
    /// <param name="held">Files in memory, by name. The input is then one of them, and the disk is not read.</param>
    public static Recording Open(
        string input,
        ReadSettings settings,
        double? filterRateHz,
        Func<Stream> openStandardInput,
        IReadOnlyDictionary<string, byte[]>? held = null
    )
    {
        Recording recording =
            held is not null ? Open(new(input, held), settings, filterRateHz)
            : input == Pipe ? Open(new("standard input", openStandardInput()), settings, filterRateHz)
            : !File.Exists(input) && GeneratedSignal.IsFormula(input)
                ? GeneratedSignal.Create(input, settings, filterRateHz)
            : Open(new(input, InputFile.Open(input)), settings, filterRateHz);
        if (settings.ResampleHz is not null && recording is not ResampledRecording)
        {
            recording.Dispose();
            throw new InputException(
                $"{Control.Resample} needs a column of times, and goes without {Control.InputRate}.",
                "Leave it out. To change the rate of audio, use a resampler such as sox.",
                new Location(recording.Name)
            );
        }

        if (settings.SaysHowToReadText && recording is { HasRows: false, Gaps: [] })
        {
            recording.Warnings.Add(
                $"{recording.Name}: This is not text, so the settings about time, decimals and rows have no effect."
            );
        }

        recording.Rate = settings.RateHz is { } hertz ? new SampleRate(hertz, $"{Control.InputRate}") : recording.Rate;
        return recording;
    }

    /// <summary>The format that a file's extension stands for, if any.</summary>
    public static RecordingFormat? FormatOfName(string path) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".S16" => RecordingFormat.S16,
            ".WAV" or ".WAVE" => RecordingFormat.Wav,
            ".CSV" or ".TXT" or ".DAT" => RecordingFormat.Csv,
            _ => null,
        };

    /// <summary>Whether a file is worth offering, by its name. A WFDB record is opened by its header.</summary>
    public static bool LooksLikeOne(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is var extension
        && (
            FormatOfName(path) is not null
            || extension is ".tsv" or ".log"
            || Stored.Any(format => format.Extensions.Contains(extension))
        )
        && !(extension == ".dat" && File.Exists(Path.ChangeExtension(path, ".hea")));

    private static Recording Open(RecordingSource source, ReadSettings settings, double? filterRateHz)
    {
        try
        {
            RecordingFormat? format = settings.Format
                ?? (WavHeader.Begins(source.Head) ? RecordingFormat.Wav : FormatOfName(source.Name));
            return format switch
            {
                _ when source.Head.IsEmpty => throw new InputException(
                    "There is no data: it is empty.",
                    "Record or export it again.",
                    new Location(source.Name)
                ),
                RecordingFormat.S16 => PcmRecording.OfRaw(source),
                RecordingFormat.Wav => PcmRecording.OfWav(source),
                _ when settings.Format is not null => TextRecording.Open(source, settings, filterRateHz),
                _ when Array.Find(Stored, kind => kind.Claims(source)) is { } stored =>
                    StoredRecording.Open(stored.Open(source, settings, filterRateHz), settings, filterRateHz),
                _ => WfdbFile.DataFileRefusal(source) is { } refusal
                    ? throw refusal
                    : TextRecording.Open(source, settings, filterRateHz),
            };
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    private sealed record StoredFormat(
        string[] Extensions,
        Func<RecordingSource, bool> Begins,
        Func<RecordingSource, ReadSettings, double?, StoredFile> Open
    )
    {
        public bool Claims(RecordingSource source) =>
            Extensions.Contains(Path.GetExtension(source.Name), StringComparer.OrdinalIgnoreCase) || Begins(source);
    }
}
