using System.IO.Compression;
using System.Text;
using NanoFilter.Formats.Exports;
using NanoFilter.Formats.Filters;
using NanoFilter.Formats.Recordings;
using NanoFilter.Formats.Report;

namespace NanoFilter.Studio;

internal sealed record DownloadChoice(string Kind, string Summary);

internal sealed record DownloadRequest(Draft Draft, string Kind, RecordingChoice? Recording = null);

/// <summary>Every export and report, as one file: several are zipped.</summary>
internal sealed class Downloads(DesignController designs, RecordingController recordings)
{
    public static DownloadChoice[] Choices =>
        [
            new("filter", "the filter file, which every command takes"),
            new("report", "the analysis, as one page that needs no network"),
            new("picture", "the main charts, as SVG"),
            new("comparison", "every method side by side, as one page"),
            new("filtered", "the whole recording after the filter"),
            new("filtered-csv", "the same as .csv, even from a WAV"),
            new("run", "the recording before and after, as one page"),
            .. ExportTarget.All.Select(target => new DownloadChoice(target.Name, target.Summary)),
        ];

    public object Make(DownloadRequest request, Work work)
    {
        string stem = Path.GetFileNameWithoutExtension(request.Draft.Name);
        Export export = Create(request, stem, work);
        work.Warn(export.Warnings);
        ExportedFile file = export.Files is [var only] ? only : new($"{stem}-{request.Kind}.zip", Zipped(export));
        return new { file.Name, file.Bytes, export.Notes };
    }

    /// <summary>A page as the file that --report writes.</summary>
    public static ExportedFile Html(string stem, ReportPage page) =>
        new($"{stem}.html", Encoding.UTF8.GetBytes(HtmlReport.Render(page)));

    private static byte[] Zipped(Export export)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (ExportedFile file in export.Files)
            {
                using Stream entry = zip.CreateEntry(file.Name).Open();
                entry.Write(file.Bytes);
            }
        }

        return bytes.ToArray();
    }

    private Export Create(DownloadRequest request, string stem, Work work)
    {
        Filter Filter() => designs.FilterOf(request.Draft, work);
        Input Recording() =>
            recordings.InputOf(request.Recording ?? throw new InputException("There is no recording.", "Open one."));
        bool isWav = request.Kind == "filtered"
            && request.Recording is { } chosen
            && (chosen.ToSettings().Format ?? RecordingFile.FormatOfName(chosen.Name)) == RecordingFormat.Wav;
        RecordingFormat format = isWav ? RecordingFormat.Wav : RecordingFormat.Csv;
        ExportedFile? file = request.Kind switch
        {
            "filter" => new($"{stem}.json", FilterFileWriter.ToText(Filter())),
            "report" => Html(stem, designs.Analyze(request.Draft, work)),
            "picture" => new($"{stem}.svg", SvgReport.Summary(designs.Analyze(request.Draft, work))),
            "comparison" => Html($"{stem}-methods", designs.Compare(request.Draft, work).Page),
            "filtered" or "filtered-csv" => new(
                $"{stem}-filtered.{(isWav ? "wav" : "csv")}",
                RunPreview.Filtered(Filter(), Recording(), format, work)
            ),
            "run" => Html($"{stem}-run", RunPreview.Traced(Filter(), Recording(), work).Page!),
            _ => null,
        };
        var options = new ExportOptions();
        return file is null
            ? ExportTarget.Named(request.Kind, options).Create(new ExportRequest(Filter(), options, work))
            : new Export(file);
    }
}
