using System.IO.Compression;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using NanoFilter.Studio;

namespace NanoFilter.Tests.Studio;

public sealed class StudioServerTests : IDisposable
{
    private const string Spec = "rate = 100\ntype = 'moving-average'\ntaps = 4\n";

    private readonly Workspace _workspace = new();
    private readonly StringWriter _log = new();
    private readonly StudioServer _server;
    private readonly HttpClient _client;

    public StudioServerTests()
    {
        Directory.CreateDirectory(_workspace.PathOf("work"));
        _server = new StudioServer(_workspace.PathOf("work"), null, _log);
        // A client that tires of waiting for "100 Continue" sends its body, and may then miss the refusal.
        var handler = new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = TimeSpan.FromMinutes(1) };
        _client = new HttpClient(handler)
        {
            BaseAddress = new Uri(_server.Address),
        };
    }

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        _client.Dispose();
        _server.Dispose();
        _workspace.Dispose();
        Assert.Equal("", _log.ToString());
        _log.Dispose();
    }

    [Theory]
    [InlineData("", null, null, HttpStatusCode.OK)]
    [InlineData("/", null, null, HttpStatusCode.Forbidden)]
    [InlineData("/00000000000000000000000000000000/", null, null, HttpStatusCode.Forbidden)]
    [InlineData("", "Host", "example.test", HttpStatusCode.Forbidden)]
    [InlineData("", "Origin", "http://example.test", HttpStatusCode.Forbidden)]
    [InlineData("", "Origin", "null", HttpStatusCode.Forbidden)]
    public async Task OnlyItsOwnPage_WithTheKey_IsServed(
        string root,
        string? header,
        string? value,
        HttpStatusCode code
    )
    {
        foreach ((HttpMethod method, string name) in new[] { (HttpMethod.Get, "main.js"), (HttpMethod.Post, "start") })
        {
            using var request = new HttpRequestMessage(method, root + name);
            if (header is not null)
            {
                request.Headers.Add(header, value);
            }

            Assert.Equal(code, (await _client.SendAsync(request, Cancellation)).StatusCode);
        }
    }

    [Fact]
    public void ASecondStudio_InTheSameFolder_GetsAnotherPortAndKey()
    {
        using var second = new StudioServer(_server.Folder, null, _log);

        (Uri one, Uri other) = (new(_server.Address), new(second.Address));
        Assert.Equal("127.0.0.1", other.Host);
        Assert.NotEqual(one.Port, other.Port);
        Assert.NotEqual(one.AbsolutePath, other.AbsolutePath);
    }

    [Fact]
    public async Task NothingOutsideTheFolder_IsReadOrWritten()
    {
        string outside = _workspace.Write("outside.toml", Spec);
        _workspace.Write("taps.csv", "0.25\n0.5\n0.25");
        File.CreateSymbolicLink(_workspace.PathOf("work/link.toml"), outside);
        Directory.CreateSymbolicLink(_workspace.PathOf("work/up"), _workspace.Folder);

        foreach (string name in (string[])["../outside.toml", outside, "link.toml", "up/new.toml", "../work2/f.toml"])
        {
            Assert.Contains("no file in the studio's folder", await Refusal("read", new { name }));
            Assert.Contains("no file in the studio's folder", await Refusal("aside", new { name, text = "" }));
            Assert.Contains(
                "no file in the studio's folder",
                await Refusal(
                    "save",
                    new
                    {
                        name,
                        text = "",
                        version = "",
                    }
                )
            );
        }

        object draft = new { name = "f.toml", text = "rate = 100\ntype = 'coefficients'\nfile = '../taps.csv'" };
        Assert.Contains("outside the studio's folder", await Refusal("design", new { draft }));
        Assert.Contains("no file in the studio's folder", await Refusal("study", new { name = "../taps.csv" }));
        Assert.Contains(
            "not the name of a spec",
            await Refusal(
                "save",
                new
                {
                    name = "nf.config",
                    text = "",
                    version = "",
                }
            )
        );
        Assert.Contains("There is no port", await Refusal("watch", new { port = outside, draft }));
        Assert.Equal("", (string)(await Ask("stamps", new[] { outside }))![outside]!);
        Assert.Equal(Spec, File.ReadAllText(outside));
    }

    [Theory]
    [InlineData("type = 'moving-average'\ntaps = 4\nmax_settling = 0.01", "1", "max_settling", 4)]
    [InlineData(
        "type = 'lowpass'\npass = 9\nstop = 11\ntaps = 5\npass_tolerance = 0.9\nstop_tolerance = 1e-5",
        "1",
        "stop_tolerance",
        7
    )]
    [InlineData(
        "type = 'moving-average'\ntaps = 4\n[require]\nbands = [{ from = 0, to = 9, max_db = -6 }]",
        "require",
        "bands",
        5
    )]
    public async Task ASpecOutOfReach_NamesItsWorstLimit(string keys, string table, string key, int line)
    {
        object draft = new { name = "f.toml", text = $"rate = 100\n{keys}" };

        JsonNode problem = (await Post("design", new { draft }))["problem"]!;

        Assert.Equal(table, (string?)problem["table"]);
        Assert.Equal((key, line), ((string)problem["missed"]![0]!["key"]!, (int)problem["line"]!));
    }

    [Fact]
    public async Task Saving_NeedsTheVersionOnTheDisk_AndKeepsItsLineEnds()
    {
        string path = _workspace.Write("work/f.toml", Spec.ReplaceLineEndings("\r\n"));
        string version = (string)(await Ask("read", new { name = "f.toml" }))!["version"]!;

        Assert.Null(await Ask("save", new { name = "f.toml", text = "# new\n", version = "" }));
        Assert.NotNull(await Ask("save", new { name = "f.toml", text = "# mine\n", version }));
        Assert.Null(await Ask("save", new { name = "f.toml", text = "# late\n", version }));
        Assert.Equal("# mine\r\n", File.ReadAllText(path));
        Assert.Single(Directory.GetFiles(_server.Folder));
    }

    [Fact]
    public async Task AnUploadOverTheLimit_IsRefused()
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "upload?drop=1&name=big.wav");
        request.Content = new ByteArrayContent(new byte[Endpoints.MaxUploadBytes + 1]);
        request.Headers.ExpectContinue = true;

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await _client.SendAsync(request, Cancellation)).StatusCode);
    }

    [Fact]
    public async Task AChangedFileOfCoefficients_ChangesTheDesign()
    {
        object draft = new { name = "f.toml", text = "rate = 100\ntype = 'coefficients'\nfile = 'taps.csv'" };
        foreach (int taps in (int[])[3, 4])
        {
            _workspace.Write("work/taps.csv", string.Join('\n', Enumerable.Repeat("0.2", taps)));

            Assert.Equal(
                $"{taps} taps",
                (string)(await Ask("design", new { draft }))!["glance"]!["figures"]![0]!["text"]!
            );
        }
    }

    [Fact]
    public async Task EveryDownload_IsMade_AndAnExportIsTheCommandLines()
    {
        string spec = _workspace.Write("work/f.toml", Spec);
        _workspace.Run("run", spec, "noise", "--seconds", "2", "-o", _workspace.PathOf("work/in.csv")).Expect(0);
        _workspace.Run("export", spec, "--to", "c", "-o", _workspace.PathOf("c")).Expect(0);
        Dictionary<string, byte[]> files = [];

        foreach (string kind in Downloads.Choices.Select(choice => choice.Kind))
        {
            object request = new
            {
                kind,
                draft = new { name = "f.toml", text = Spec },
                recording = new { name = "in.csv" },
            };
            files[kind] = Convert.FromBase64String((string)(await Ask("download", request))!["bytes"]!);
        }

        Assert.All(files.Values, Assert.NotEmpty);
        using var zip = new ZipArchive(new MemoryStream(files["c"]));
        Assert.Equal(Directory.GetFiles(_workspace.PathOf("c")).Length, zip.Entries.Count);
        Assert.All(zip.Entries, entry =>
            Assert.Equal(
                File.ReadAllText(_workspace.PathOf($"c/{entry.Name}")),
                new StreamReader(entry.Open()).ReadToEnd()
            )
        );
    }

    private async Task<JsonNode?> Ask(string job, object request)
    {
        JsonNode answer = await Post(job, request);
        Assert.Null(answer["problem"]?.ToJsonString());
        return answer["result"];
    }

    private async Task<string> Refusal(string job, object request) =>
        (string)(await Post(job, request))["problem"]!["message"]!;

    private async Task<JsonNode> Post(string job, object request)
    {
        using HttpResponseMessage response = await _client.PostAsJsonAsync(job, request, Cancellation);
        return JsonNode.Parse((await response.Content.ReadAsStringAsync(Cancellation)).TrimEnd().Split('\n')[^1])!;
    }
}
