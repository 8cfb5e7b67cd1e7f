using System.Text;
using NanoFilter.Compiler;
using NanoFilter.Design;
using NanoFilter.Formats.Files;

namespace NanoFilter.Board;

/// <summary>The one file of a firmware project that holds its compiled filter.</summary>
internal sealed class BuiltInSlot
{
    public const string RelativePath = "firmware/Esp32/BuiltInFilter.cs";

    private const int MaxBytes = 4 << 20;

    private readonly bool _isEmpty;

    private BuiltInSlot(string root)
    {
        Path = System.IO.Path.Combine([root, .. RelativePath.Split('/')]);
        string text = File.Exists(Path) ? InputFile.ReadText(Path, MaxBytes) : "";
        _isEmpty = CodeOf(text) == CodeOf(BuiltInKernel.None);
        if (text.Length > 0 && !_isEmpty && !text.StartsWith(GeneratedFile.FirstLine, StringComparison.Ordinal))
        {
            throw new InputException(
                "This file was not written by nanofilter, and would be replaced.",
                "Move it away first.",
                new Location(Path)
            );
        }
    }

    public string Path { get; }

    public static BuiltInSlot Find(string? root, string workingFolder) =>
        new(FirmwareSources.FindRoot(root, workingFolder) ?? throw FirmwareSources.Missing(null, workingFolder));

    /// <summary>Compiles a filter into the file. Returns a line on each stage, and the rates to expect.</summary>
    public (IReadOnlyList<string> Stages, string Rates) Fill(Filter filter, Work work)
    {
        GeneratedFile file = FirmwareSources.Compile(Flasher.RequireSuits(filter, sensor: null));
        var profile = BoardProfile.Of(work with { Folder = System.IO.Path.GetDirectoryName(Path)! });
        var load = new LoadEstimate(filter, profile with { IsMeant = true });
        OutputFile.Update(Path, Encoding.UTF8.GetBytes(file.Text));
        if (load.TooSlow(profile.DeployedKernel) is { } tooSlow)
        {
            work.Warn(tooSlow);
        }

        return ([.. file.Code.Descriptions], load.Summary);
    }

    /// <summary>Puts back the file that has no filter. Returns whether anything changed.</summary>
    public bool Clear()
    {
        if (!_isEmpty)
        {
            OutputFile.Update(Path, Encoding.UTF8.GetBytes(BuiltInKernel.None));
        }

        return !_isEmpty;
    }

    // A formatter must not make the stock file look like the user's own.
    private static string CodeOf(string source) =>
        string.Concat(
            source
                .Split('\n')
                .Where(line => !line.TrimStart().StartsWith("//", StringComparison.Ordinal))
                .SelectMany(line => line)
                .Where(c => !char.IsWhiteSpace(c))
        );
}
