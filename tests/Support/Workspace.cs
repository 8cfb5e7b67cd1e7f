using System.Text;
using NanoFilter.Cli;

namespace NanoFilter.Tests.Support;

/// <summary>A scratch folder in which a test runs the tool, inside the test's process.</summary>
internal sealed class Workspace : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("nanofilter-").FullName;

    /// <summary>What `deploy` finds on a port.</summary>
    public PortOpener? OpenPort { get; init; }

    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>Writes a file and returns its full path.</summary>
    public string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    public void CopyIn(string folder, string name)
    {
        foreach (string file in Directory.GetFiles(folder, "*", SearchOption.AllDirectories))
        {
            string copy = PathOf(Path.Combine(name, Path.GetRelativePath(folder, file)));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }

    /// <summary>Runs the tool. Tests share a working folder, so paths must be full ones.</summary>
    public Outcome Run(params string[] args) => RunWithInput("", args);

    public Outcome RunWithInput(string standardInput, params string[] args)
    {
        using StringWriter output = new(),
            error = new();
        var piped = new MemoryStream();
        var terminal = new Terminal(output, error, Folder)
        {
            OpenInput = () => new MemoryStream(Encoding.UTF8.GetBytes(standardInput)),
            OpenOutput = () => piped,
            OpenPort = OpenPort,
        };
        int exitCode = Tool.Run(args, terminal);
        return new Outcome(exitCode, output + Encoding.UTF8.GetString(piped.ToArray()), error.ToString());
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
