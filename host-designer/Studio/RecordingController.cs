using NanoFilter.Formats.Specs;

namespace NanoFilter.Studio;

/// <summary>The edits are made to the suggested spec.</summary>
internal sealed record SuggestRequest(RecordingChoice Recording, string Keep = "", SpecEdit[]? Edits = null);

/// <summary>With a stage's number, only its own charts are wanted.</summary>
internal sealed record RunRequest(Draft Draft, RecordingChoice Recording, int? Stage = null);

/// <summary>Analyzes and filters recordings.</summary>
internal sealed class RecordingController(WorkingFolder files, Uploads uploads, DesignController designs)
{
    public Input InputOf(RecordingChoice choice) =>
        choice.Drop is { } drop
            ? uploads.InputOf(drop, choice.Name, choice.ToSettings())
            : new Input(files.PathOf(choice.Name), choice.ToSettings());

    public object Study(RecordingChoice choice, Work work)
    {
        Input input = InputOf(choice);
        var study = new RecordingStudy(input, work);

        // Gaps would stop every run, so report them before a spec is made from the recording.
        Running.RequireNoShortGaps(study.Summary.Recording, input.Settings, study.Summary.SampleCount);
        return new
        {
            Page = study.ToPage(),
            study.Underlay,
            Channels = study.Summary.Recording.Channels.Select(channel => channel.Name),
            IsAudio = RunPreview.IsAudio(study),
        };
    }

    public string Suggest(SuggestRequest request, Work work)
    {
        KeptBand? keep = request.Keep.Trim() is [_, ..] band ? KeptBand.Parse(band) : null;
        string text = new Suggestion(new RecordingStudy(InputOf(request.Recording), work), work, keep).Text;
        return request.Edits is [_, ..] edits
            ? edits.Aggregate(new SpecText(text, request.Recording.Name), (spec, edit) => edit.ApplyTo(spec)).Text
            : text;
    }

    /// <summary>The start of the recording, before and after. The charts are of its first chosen channel.</summary>
    public object Run(RunRequest request, Work work)
    {
        Filter filter = designs.FilterOf(request.Draft, work);
        Input input = InputOf(request.Recording).First(RecordingStudy.MostSamples / filter.RateHz);
        RunResult run = RunPreview.Traced(filter, input, work);
        return new
        {
            Summary = $"The output's rate is {Wording.Number(run.RateHz)} Hz. {Running.ArithmeticText(run.Mapping)}",
            run.Events,
            Charts = run.Page!.Sections[1].Charts.Where(chart => request.Stage is null || chart.Stage == request.Stage),
        };
    }

    /// <summary>The start of the recording as two WAV files.</summary>
    public object Listen(RunRequest request, Work work)
    {
        (byte[] before, byte[]? after) = RunPreview.Audio(
            designs.FilterOf(request.Draft, work),
            InputOf(request.Recording),
            work
        );
        return new { before, after };
    }
}
