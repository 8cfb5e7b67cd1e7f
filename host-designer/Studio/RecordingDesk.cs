using NanoFilter.Formats.Recordings;

namespace NanoFilter.Studio;

internal sealed record SuggestRequest(RecordingChoice Recording, string Keep = "");

internal sealed record RunRequest(Draft Draft, RecordingChoice Recording);

/// <summary>Looks at recordings, and filters them.</summary>
internal sealed class RecordingDesk(WorkingFolder files, Drops drops, DesignDesk designs)
{
    /// <summary>Browsers play nothing slower.</summary>
    private const double LowestAudioHz = 3000;

    private const double HeardSeconds = 30;

    public Input InputOf(RecordingChoice choice) =>
        choice.Drop is { } drop
            ? drops.InputOf(drop, choice.Name, choice.ToSettings())
            : new Input(files.PathOf(choice.Name), choice.ToSettings());

    public object Study(RecordingChoice choice, Work work)
    {
        Input input = InputOf(choice);
        var study = new RecordingStudy(input, work);

        // What would stop every run is asked about at once, before a spec is made from it.
        Running.RequireFewGaps(study.Summary.Recording, input.Settings);
        return new
        {
            Page = study.ToPage(),
            study.Underlay,
            Channels = study.Summary.Recording.Channels.Select(channel => channel.Name),
            IsAudio = study.Summary.Recording.Format == RecordingFormat.Wav && study.Content.RateHz >= LowestAudioHz,
        };
    }

    public string Suggest(SuggestRequest request, Work work)
    {
        KeptBand? keep = request.Keep.Trim() is [_, ..] band ? KeptBand.Parse(band) : null;
        return new Suggestion(new RecordingStudy(InputOf(request.Recording), work), work, keep).Text;
    }

    /// <summary>The start of the recording, before and after. The charts are of its first chosen channel.</summary>
    public object Run(RunRequest request, Work work)
    {
        Filter filter = designs.FilterOf(request.Draft, work);
        Input input = Start(request.Recording, RecordingStudy.MostSamples / filter.RateHz);
        RunResult run = Traced(filter, input, work);
        return new
        {
            Summary = $"The output's rate is {Wording.Number(run.RateHz)} Hz. {Running.ArithmeticText(run.Mapping)}",
            run.Page!.Sections[1].Charts,
        };
    }

    /// <summary>The start of the recording as two WAV files.</summary>
    public object Listen(RunRequest request, Work work)
    {
        Filter filter = designs.FilterOf(request.Draft, work);
        var unchanged = new Filter(filter.Name, filter.RateHz, [new FirStage { Taps = [1 << 14], Shift = 14 }]);
        Input input = Start(request.Recording, HeardSeconds);

        // What every browser plays is 16 bits at a whole rate.
        input = input with { Settings = input.Settings with { Range = input.Settings.Range ?? new Extremes(-1, 1) } };
        bool isPlayable = filter.OutputRateHz >= LowestAudioHz && double.IsInteger(filter.OutputRateHz);
        return new
        {
            Before = Filtered(unchanged, input, RecordingFormat.Wav, work),
            After = isPlayable ? Filtered(filter, input, RecordingFormat.Wav, work) : null,
        };
    }

    /// <summary>A run for its report alone.</summary>
    public static RunResult Traced(Filter filter, Input input, Work work) =>
        Running.Run(filter, input, RecordingFile.Pipe, RecordingFormat.Csv, trace: true, work, isSpec: true);

    public static byte[] Filtered(Filter filter, Input input, RecordingFormat format, Work work)
    {
        var output = new MemoryStream();
        work = work with { OpenOutput = () => output };
        bool isSpec = filter.Stages[0].Spec is not null;
        Running.Run(filter, input, RecordingFile.Pipe, format, trace: false, work, isSpec: isSpec);
        return output.ToArray();
    }

    /// <summary>The recording's first seconds.</summary>
    public Input Start(RecordingChoice choice, double seconds)
    {
        Input input = InputOf(choice);
        return input with { Settings = input.Settings with { Seconds = seconds } };
    }
}
