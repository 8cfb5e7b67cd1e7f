using NanoFilter.Formats;
using NanoFilter.Formats.Recordings;
using NanoFilter.Formats.Report;

namespace NanoFilter.Studio;

/// <summary>A recording, dropped or in the folder, and what the user typed about it.</summary>
internal sealed record RecordingChoice(
    string Name,
    bool IsDropped = false,
    string Channel = "",
    string Rate = "",
    string Resample = "",
    string Range = "",
    bool SkipsBadRows = false
);

internal sealed record RunRequest(Draft Draft, RecordingChoice Recording);

/// <summary>Looks at recordings, and filters them. A dropped one is held in memory until the next is dropped.</summary>
internal sealed class RecordingDesk(WorkingFolder files, DesignDesk designs)
{
    /// <summary>Browsers play nothing slower.</summary>
    private const double LowestAudioHz = 3000;

    private const double HeardSeconds = 30;

    private Input? _dropped;

    public string Upload(string name, byte[] content)
    {
        _dropped = new Input(Path.GetFileName(Wording.Printable(name)), new ReadSettings()) { Content = content };
        return _dropped.Name;
    }

    public Input InputOf(RecordingChoice choice)
    {
        var settings = new ReadSettings
        {
            Channels = choice.Channel is "" ? [] : [choice.Channel],
            RateHz = Hertz(choice.Rate, Control.InputRate),
            ResampleHz = Hertz(choice.Resample, Control.Resample),
            Range = choice.Range is "" ? null : Extremes.Parse(choice.Range),
            SkipBadRows = choice.SkipsBadRows,
        };
        return !choice.IsDropped ? new Input(files.PathOf(choice.Name), settings)
            : _dropped is { } held && held.Name == choice.Name ? held with { Settings = settings }
            : throw new InputException($"The studio no longer holds {Wording.Quote(choice.Name)}.", "Drop it again.");
    }

    public object Study(RecordingChoice choice, Work work)
    {
        var study = new RecordingStudy(InputOf(choice), work);
        return new
        {
            Page = study.ToPage(),
            study.Underlay,
            Channels = study.Summary.Recording.Channels.Select(channel => channel.Name),
            IsAudio = study.Summary.Recording.Format == RecordingFormat.Wav && study.Content.RateHz >= LowestAudioHz,
        };
    }

    public object Suggest(RecordingChoice choice, Work work)
    {
        var suggestion = new Suggestion(new RecordingStudy(InputOf(choice), work), work);
        return new { suggestion.Text, suggestion.Reasons };
    }

    /// <summary>The start of the recording, before and after.</summary>
    public IReadOnlyList<Chart> Run(RunRequest request, Work work)
    {
        Filter filter = designs.FilterOf(request.Draft, work);
        Input input = Start(request.Recording, RecordingStudy.MostSamples / filter.RateHz);
        return Running
            .Run(filter, input, RecordingFile.Pipe, RecordingFormat.Csv, trace: true, work, isSpec: true)
            .Page!.Sections[1]
            .Charts;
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

    private static double? Hertz(string typed, Control control) =>
        typed is "" ? null
        : Quantity.Parse(typed, "Hz") is >= Limits.MinRateHz and <= Limits.MaxRateHz and var hz ? hz
        : throw new InputException($"{control} is {Wording.Quote(typed)}.", "Give a rate in Hz, such as 360 or 44.1k.");
}
