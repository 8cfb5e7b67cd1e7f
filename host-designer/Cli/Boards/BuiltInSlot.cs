using NanoFilter.Compiler;
using NanoFilter.Design;
using NanoFilter.Formats.Files;

namespace NanoFilter.Cli;

/// <summary>The one file of a firmware project that holds its compiled filter.</summary>
internal sealed class BuiltInSlot
{
    public const string RelativePath = "firmware/Esp32/BuiltInFilter.cs";

    private const string ProjectFile = "firmware/Esp32/NanoFilter.Esp32.nfproj";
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

    /// <summary>
    /// The slot of the project in <paramref name="root"/>, or else of the nearest at or above the working folder.
    /// </summary>
    public static BuiltInSlot Find(string? root, string workingFolder)
    {
        string? folder = root ?? workingFolder;
        while (folder is not null && !File.Exists(System.IO.Path.Combine(folder, ProjectFile)))
        {
            folder = root is null ? System.IO.Path.GetDirectoryName(folder) : null;
        }

        return folder is not null
            ? new BuiltInSlot(folder)
            : throw new InputException(
                $"There is no {ProjectFile} in \"{root ?? workingFolder}\"{(root is null ? " or above it" : "")}.",
                "`nanofilter init --firmware` writes the firmware; --project names the folder that holds firmware/."
            );
    }

    public void Write(string source) => OutputFile.WriteText(Path, source);

    /// <summary>Puts back the file that has no filter. Returns whether anything changed.</summary>
    public bool Clear()
    {
        if (!_isEmpty)
        {
            Write(BuiltInKernel.None);
        }

        return !_isEmpty;
    }

    // A formatter, or another version's comments, must not make the stock file look like the user's own.
    private static string CodeOf(string source) =>
        string.Concat(
            source
                .Split('\n')
                .Where(line => !line.TrimStart().StartsWith("//", StringComparison.Ordinal))
                .SelectMany(line => line)
                .Where(c => !char.IsWhiteSpace(c))
        );
}
