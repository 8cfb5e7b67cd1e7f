using System.Text.Json;
using Microsoft.AspNetCore.Http;
using NanoFilter.Formats.Files;
using NanoFilter.Formats.Specs;

namespace NanoFilter.Studio;

/// <summary>A failure as the page shows it. The line is the spec's, if the failure has one there.</summary>
internal sealed record Problem(string Message, long? Line = null, bool IsOutOfReach = false)
{
    /// <summary>The table that is at fault, as the forms name it, if that is known.</summary>
    public string? Table { get; init; }

    /// <summary>That table's limits which were not reached.</summary>
    public IReadOnlyList<MissedLimit> Missed { get; init; } = [];
}

/// <summary>
/// What the page can ask. A request is JSON, and its answer lines of JSON: any "progress" and "update", and then a
/// "result" or a "problem", with the "notices" given on the way and the "stamps" of the files that were read. Closing
/// the request cancels its job.
/// </summary>
internal sealed class Endpoints
{
    public const int MaxJsonBytes = 2 << 20,
        MaxUploadBytes = 64 << 20;

    private readonly WorkingFolder _files;
    private readonly TextWriter _log;
    private readonly CancellationToken _stopping;
    private readonly Dictionary<string, Func<ApiCall, object?>> _jobs;

    public Endpoints(WorkingFolder files, string? specName, TextWriter log, CancellationToken stopping)
    {
        (_files, _log, _stopping) = (files, log, stopping);
        var specs = new SpecController(files, specName);
        var designs = new DesignController(files);
        var uploads = new Uploads();
        var recordings = new RecordingController(files, uploads, designs);
        var boards = new BoardController(designs, recordings, log);
        _jobs = new()
        {
            ["start"] = _ => specs.Start(),
            ["read"] = call => files.Read(call.Read<FileRequest>().Name),
            ["save"] = Taking<SaveRequest>((request, _) => files.Save(request.Name, request.Text, request.Version)),
            ["aside"] = Taking<Draft>((draft, _) => files.SetAside(draft.Name, draft.Text)),
            ["stamps"] = call => call.Read<string[]>().Distinct().ToDictionary(path => path, files.StampOf),
            ["edit"] = Taking<EditRequest>((request, _) => specs.Edit(request)),
            ["design"] = Taking<DesignRequest>(designs.Design),
            ["analyze"] = Taking<Draft>(designs.Analyze),
            ["compare"] = Taking<Draft>(designs.Compare),
            ["download"] = Taking<DownloadRequest>(new Downloads(designs, recordings).Make),
            ["upload"] = call => uploads.Add(call.Query("drop"), call.Query("name"), call.ReadBytes()),
            ["study"] = call => recordings.Study(call.Read<RecordingChoice>(), call.TrackedWork),
            ["suggest"] = Taking<SuggestRequest>(recordings.Suggest),
            ["run"] = Taking<RunRequest>(recordings.Run),
            ["listen"] = Taking<RunRequest>(recordings.Listen),
            ["ports"] = call => BoardController.Ports(call.Work),
            ["flash"] = Taking<BoardRequest>(boards.Flash),
            ["hil"] = Taking<BoardRequest>(boards.Test),
            ["watch"] = call => boards.Watch(call.Read<BoardRequest>(), call.Work, call.Send),
            ["tune"] = Taking<TuneRequest>(boards.Tune),
            ["record"] = call => boards.Record(call.Read<RecordRequest>(), call.TrackedWork),
            ["recorded"] = call => boards.RecordedFile(call.Read<RecordedRequest>()),
        };

        static Func<ApiCall, object?> Taking<T>(Func<T, Work, object?> job) => call => job(call.Read<T>(), call.Work);
    }

    public Task Serve(string name, HttpContext context)
    {
        context.Response.StatusCode = _jobs.ContainsKey(name) ? StatusCodes.Status200OK : StatusCodes.Status404NotFound;
        context.Response.ContentType = "application/x-ndjson";

        // Jobs block, and the thread pool is slow to replace blocked threads.
        return _jobs.TryGetValue(name, out Func<ApiCall, object?>? job)
            ? Task.Factory.StartNew(() => Run(job, context), TaskCreationOptions.LongRunning)
            : Task.CompletedTask;
    }

    private void Run(Func<ApiCall, object?> job, HttpContext context)
    {
        using var cancel = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, _stopping);
        var call = new ApiCall(context, _files, cancel.Token);
        try
        {
            using var _ = new InvariantScope();
            object? result = Control.SpelledBy(ControlNames.Of, () => InputGuard.Checking(call.Admit, () => job(call)));
            call.Write(new { result, notices = call.TakeNotices(), call.Stamps });
        }
        catch (OperationCanceledException)
        {
            context.Abort();
        }
        catch (Exception error)
        {
            if (!context.Response.HasStarted)
            {
                context.Response.StatusCode =
                    (error as BadHttpRequestException)?.StatusCode ?? StatusCodes.Status422UnprocessableEntity;
            }

            Problem problem = Describe(error);
            problem = problem with { Message = call.Worded(problem.Message) };
            call.Write(new { problem, notices = call.TakeNotices(), call.Stamps });
        }
    }

    private Problem Describe(Exception error)
    {
        switch (error)
        {
            case RequirementException { At: { } at } unmet when IsSpec(at):
                return new($"{unmet.Problem} {unmet.Fix}".Trim(), unmet.Missed is [] ? null : at.Line, true)
                {
                    Table = TableOf(unmet) ?? (at.Line > 0 ? RequirementTable.Key : ""),
                    Missed = unmet.Missed,
                };
            case NanoFilterException { At: { Line: > 0 } at } known when IsSpec(at):
                return new($"{known.Problem} {known.Fix}".Trim(), at.Line) { Table = TableOf(known) };
            case BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge }:
                return new(
                    $"That is too large. A dropped file may have {MaxUploadBytes >> 20} MiB; "
                        + "put a larger one in the folder."
                );
            case NanoFilterException or JsonException or IOException or UnauthorizedAccessException:
                return new(error.Message);
            default:
                _log.WriteLine($"error: {error}");
                return new($"Internal error: {error.Message}");
        }

        static bool IsSpec(Location at) => at.File.EndsWith(".toml", StringComparison.OrdinalIgnoreCase);
        static string? TableOf(NanoFilterException known) => known.StageIndex is { } index ? $"{index + 1}" : null;
    }
}
