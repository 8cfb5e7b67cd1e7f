using NanoFilter.Design.Specs;
using NanoFilter.Formats.Recordings;
using NanoFilter.Formats.Specs;

namespace NanoFilter.Studio;

internal sealed record FileRequest(string Name);

internal sealed record SaveRequest(string Name, string Text, string Version);

/// <summary>A spec as it stands in the page, saved or not. Its name places the files that it names.</summary>
internal sealed record Draft(string Name, string Text);

internal sealed record EditRequest(Draft Draft, SpecEdit[] Edits);

/// <summary>Lists the specs, examples and recordings, and applies the forms' edits.</summary>
internal sealed class SpecController(WorkingFolder files, string? firstSpec)
{
    public object Start() =>
        new
        {
            Folder = files.Root,
            Spec = firstSpec,
            Specs = files.List(path => path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase)),
            Recordings = files.List(RecordingFile.LooksLikeOne),
            PageFiles.Examples,
            Types = StageTypes.All.Select(type => new { type.Name, type.Summary }),
            Downloads = Downloads.Choices,
            Endpoints.MaxUploadBytes,
        };

    /// <summary>The text after the edits, with its forms. It has handles only if it is a valid spec.</summary>
    public object Edit(EditRequest request)
    {
        string path = files.SpecPathOf(request.Draft.Name);
        SpecText spec = request.Edits.Aggregate(new SpecText(request.Draft.Text, path), (text, edit) =>
            edit.ApplyTo(text)
        );
        return new
        {
            Text = request.Edits is [] ? request.Draft.Text : spec.Text,
            Form = SpecForm.Of(spec),
            Handles = SpecForm.Try(() => SpecHandle.Of(SpecFile.Of(spec.Root, path).Spec)),
        };
    }
}
