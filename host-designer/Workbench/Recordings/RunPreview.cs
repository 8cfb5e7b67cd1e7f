using NanoFilter.Design;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Workbench;

/// <summary>Runs that write no file, for a front end to plot or play.</summary>
internal static class RunPreview
{
    /// <summary>Browsers play nothing slower.</summary>
    private const double LowestAudioHz = 3000;

    private const double AudioSeconds = 30;

    public static bool IsAudio(RecordingStudy study) =>
        study.Summary.Recording.Format == RecordingFormat.Wav && study.Content.RateHz >= LowestAudioHz;

    /// <summary>A run for its report alone.</summary>
    public static RunResult Traced(Filter filter, Input input, Work work) =>
        Running.Run(filter, input, RecordingFile.Pipe, RecordingFormat.Csv, trace: true, work, isSpec: true);

    /// <summary>The file that a run would write.</summary>
    public static byte[] Filtered(Filter filter, Input input, RecordingFormat format, Work work)
    {
        var output = new MemoryStream();
        work = work with { OpenOutput = () => output };
        bool isSpec = filter.Stages[0].Spec is not null;
        Running.Run(filter, input, RecordingFile.Pipe, format, trace: false, work, isSpec: isSpec);
        return output.ToArray();
    }

    /// <summary>The recording's start as two WAV files. The second is null if its rate cannot be played.</summary>
    public static (byte[] Before, byte[]? After) Audio(Filter filter, Input input, Work work)
    {
        var identity = new Filter(filter.Name, filter.RateHz, [new FirStage { Taps = [1 << 14], Shift = 14 }]);

        // A range makes the output integers, which every browser plays.
        input = input with
        {
            Settings = input.Settings with { Seconds = AudioSeconds, Range = input.Settings.Range ?? new(-1, 1) },
        };
        bool isPlayable = filter.OutputRateHz >= LowestAudioHz && double.IsInteger(filter.OutputRateHz);
        return (
            Filtered(identity, input, RecordingFormat.Wav, work),
            isPlayable ? Filtered(filter, input, RecordingFormat.Wav, work) : null
        );
    }
}
