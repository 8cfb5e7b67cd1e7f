using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace NanoFilter.Studio;

/// <summary>Serves the studio to this computer alone, and only to a page that knows the address's key.</summary>
internal sealed class StudioServer : IDisposable
{
    private const int FirstPort = 20_000,
        Ports = 10_000;

    // Nothing is loaded from elsewhere, and no other page may frame this one.
    private const string Policy =
        "default-src 'self'; media-src blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private readonly string _key = RandomNumberGenerator.GetHexString(32, lowercase: true);
    private readonly CancellationTokenSource _stopping = new();
    private readonly Endpoints _endpoints;
    private readonly WebApplication _app;

    /// <summary>Works in the given folder, or in the spec's if that lies outside it.</summary>
    public StudioServer(string folder, string? specPath, TextWriter log)
    {
        var files = new WorkingFolder(folder);
        string? spec = specPath is null ? null : Formats.Files.FileNames.RealPath(Path.Combine(folder, specPath));
        files = spec is null || files.Holds(spec) ? files : new WorkingFolder(Path.GetDirectoryName(spec) ?? spec);
        if (!Directory.Exists(files.Root))
        {
            throw new InputException("There is no such folder.", "Check the name.", new Location(files.Root));
        }

        string? name = spec is null ? null : files.NameOf(spec);
        _ = name is null ? null : files.Read(name);
        Folder = files.Root;
        _endpoints = new Endpoints(files, name, log, _stopping.Token);

        // A browser keeps unsaved edits by port, so a folder gets the same one each time that it is free.
        int usualPort = FirstPort + BitConverter.ToUInt16(SHA256.HashData(Encoding.UTF8.GetBytes(Folder))) % Ports;
        try
        {
            _app = Start(usualPort);
        }
        catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException)
        {
            _app = Start(0);
        }

        Address = $"{_app.Urls.Single()}/{_key}/";
    }

    public string Address { get; }

    public string Folder { get; }

    public void Dispose()
    {
        _stopping.Cancel();
        _app.StopAsync().Wait();
        ((IDisposable)_app).Dispose();
        _stopping.Dispose();
    }

    private WebApplication Start(int port)
    {
        // The empty builder reads no settings, so no file or variable can add another address.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>();
        builder.Services.Configure<HostOptions>(options => options.ShutdownTimeout = TimeSpan.FromSeconds(5));
        builder.WebHost.UseKestrelCore().ConfigureKestrel(options =>
        {
            options.Listen(IPAddress.Loopback, port);
            options.AddServerHeader = false;
            options.AllowSynchronousIO = true;
            options.Limits.MaxRequestBodySize = Endpoints.MaxJsonBytes;
        });
        WebApplication app = builder.Build();
        app.Run(Serve);
        try
        {
            app.Start();
            return app;
        }
        catch
        {
            ((IDisposable)app).Dispose();
            throw;
        }
    }

    private Task Serve(HttpContext context)
    {
        (HttpRequest request, HttpResponse response) = (context.Request, context.Response);
        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        response.Headers["Referrer-Policy"] = "same-origin";

        // Another site can point a name of its own at 127.0.0.1, or post here from its page.
        string host = $"127.0.0.1:{context.Connection.LocalPort}";
        string[] steps = $"{request.Path.Value}".Split('/', 3);
        bool isOurs = request.Host.Value == host && request.Headers.Origin.All(origin => origin == $"http://{host}");
        if (!isOurs || steps is not ["", var key, ..] || !IsKey(key))
        {
            response.StatusCode = StatusCodes.Status403Forbidden;
            response.ContentType = "text/plain";
            return response.WriteAsync("Open the whole address that `nanofilter studio` printed last.\n");
        }

        if (steps.Length < 3)
        {
            response.Redirect($"/{_key}/");
            return Task.CompletedTask;
        }

        return HttpMethods.IsPost(request.Method)
            ? _endpoints.Serve(steps[2], context)
            : PageFiles.Serve(steps[2], response);
    }

    private bool IsKey(string given) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(_key));

    /// <summary>The usual lifetime would take Ctrl-C away from the command line.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
