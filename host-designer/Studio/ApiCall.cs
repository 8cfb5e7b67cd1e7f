using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using NanoFilter.Formats.Report;

namespace NanoFilter.Studio;

/// <summary>One request of the page, and the lines of JSON that answer it.</summary>
internal sealed class ApiCall(HttpContext context, WorkingFolder files, CancellationToken cancel)
{
    private static readonly JsonSerializerOptions Json = new(ChartJson.Options)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private static readonly TimeSpan ProgressEvery = TimeSpan.FromMilliseconds(200);

    private readonly List<string> _notices = [];
    private readonly ConcurrentDictionary<string, string> _stamps = [];
    private readonly Stopwatch _sinceProgress = Stopwatch.StartNew();

    public Work Work => new(files.Root) { Cancellation = cancel, OnNotice = Note };

    /// <summary>For a job whose page shows how far it has come.</summary>
    public Work TrackedWork => Work with { OnProgress = Track };

    /// <summary>The files that the job has read, with their stamps from before it read them.</summary>
    public IReadOnlyDictionary<string, string> Stamps => _stamps;

    public string Query(string name) => $"{context.Request.Query[name]}";

    public T Read<T>() =>
        JsonSerializer.Deserialize<T>(context.Request.Body, Json) ?? throw new JsonException("The request is empty.");

    public byte[] ReadBytes()
    {
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize =
            Endpoints.MaxUploadBytes;
        using var bytes = new MemoryStream();
        context.Request.Body.CopyTo(bytes);
        return bytes.ToArray();
    }

    /// <summary>Called before the job opens a file.</summary>
    public void Admit(string path)
    {
        files.RequireReadable(path);
        _stamps.TryAdd(path, files.StampOf(path));
    }

    /// <summary>A message as the page shows it.</summary>
    public string Worded(string text) =>
        ControlNames.Reworded(text.Replace(files.Root + Path.DirectorySeparatorChar, ""));

    public void Send(object update) => Write(new { update, notices = TakeNotices() });

    public void Write(object line) =>
        context.Response.Body.Write([.. JsonSerializer.SerializeToUtf8Bytes(line, Json), (byte)'\n']);

    public string[] TakeNotices()
    {
        lock (_notices)
        {
            string[] taken = [.. _notices.Distinct()];
            _notices.Clear();
            return taken;
        }
    }

    private void Note(Notice notice)
    {
        lock (_notices)
        {
            _notices.Add(Worded(notice.Text));
        }
    }

    private void Track(Progress? progress)
    {
        lock (_sinceProgress)
        {
            if (progress is { Done: { } done, Total: > 0 and var total } && _sinceProgress.Elapsed >= ProgressEvery)
            {
                _sinceProgress.Restart();
                Write(new { progress = (double)done / total });
            }
        }
    }
}
