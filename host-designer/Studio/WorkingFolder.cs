using System.Security.Cryptography;
using System.Text;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Files;

namespace NanoFilter.Studio;

/// <summary>A spec on the disk. Its version changes with its text, and is empty if there is no such file.</summary>
internal sealed record SavedSpec(string Text, string Version);

/// <summary>The one folder in which the studio reads and writes. Links that lead out of it are not followed.</summary>
internal sealed class WorkingFolder(string folder)
{
    private const int MostListed = 300;

    private readonly Lock _saving = new();

    public string Root { get; } = FileNames.RealPath(folder);

    /// <summary>The name under which the page watches whichever nf.config applies here.</summary>
    public string ConfigPath => Path.Combine(Root, BoardConfig.FileName);

    public bool Holds(string path) =>
        !path.Contains('\0')
        && FileNames.RealPath(path) is var real
        && (Path.TrimEndingDirectorySeparator(Root).TrimEnd('/', '\\') + Path.DirectorySeparatorChar) is var prefix
        && real.Length > prefix.Length
        && FileNames.Comparer.Equals(real[..prefix.Length], prefix);

    /// <summary>Refuses any other file but the nf.config that applies here, which may be above.</summary>
    public void RequireReadable(string path)
    {
        if (!Holds(path) && path != BoardConfig.PathFrom(Root))
        {
            throw new InputException(
                $"{Wording.Quote(Path.GetFileName(path))} lies outside the studio's folder.",
                "Copy it in, or start the studio in a folder that holds it too."
            );
        }
    }

    /// <summary>A file's size and time, to detect changes. Empty if it is absent or may not be read.</summary>
    public string StampOf(string path) =>
        (path == ConfigPath ? BoardConfig.PathFrom(Root) : Holds(path) ? path : null) is { } found
        && new FileInfo(FileNames.RealPath(found)) is { Exists: true } file
            ? $"{file.Length} {file.LastWriteTimeUtc.Ticks}"
            : "";

    public string PathOf(string name)
    {
        string path = Path.Combine(Root, name);
        return Holds(path)
            ? path
            : throw new InputException(
                $"{Wording.Quote(name)} is no file in the studio's folder.",
                "Give another name."
            );
    }

    public string SpecPathOf(string name) =>
        name.EndsWith(".toml", StringComparison.OrdinalIgnoreCase)
            ? PathOf(name)
            : throw new InputException($"{Wording.Quote(name)} is not the name of a spec.", "End it in .toml.");

    public string NameOf(string path) => Path.GetRelativePath(Root, path).Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>The files of some kind, here and one folder down.</summary>
    public string[] List(Func<string, bool> isWanted)
    {
        var options = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            MaxRecursionDepth = 1,
            AttributesToSkip = FileAttributes.Hidden | FileAttributes.System | FileAttributes.ReparsePoint,
        };
        return
        [
            .. Directory
                .EnumerateFiles(Root, "*", options)
                .Where(isWanted)
                .Take(MostListed)
                .Select(NameOf)
                .Order(StringComparer.OrdinalIgnoreCase),
        ];
    }

    public SavedSpec Read(string name) => Describe(TextOf(SpecPathOf(name)));

    /// <summary>Writes whole or not at all. Null if the file is no longer the version that was edited.</summary>
    public SavedSpec? Save(string name, string text, string version)
    {
        string path = SpecPathOf(name);
        lock (_saving)
        {
            string? old = TextOf(path);
            if (Describe(old).Version != version)
            {
                return null;
            }

            text = text.ReplaceLineEndings(old?.Contains("\r\n") == true ? "\r\n" : "\n");
            OutputFile.Update(path, Encoding.UTF8.GetBytes(text));
            return Describe(text);
        }
    }

    /// <summary>Keeps a version of a spec in a new file beside it, and returns that file's name.</summary>
    public string SetAside(string name, string text)
    {
        SpecPathOf(name);
        return Enumerable
            .Range(1, int.MaxValue)
            .Select(count => Path.ChangeExtension(name, $"replaced-{count}.toml"))
            .First(copy => Save(copy, text, version: "") is not null || Read(copy).Text == text);
    }

    private static string? TextOf(string path) =>
        !File.Exists(path) ? null
        : OutputFile.HasContent(path) ? InputFile.ReadText(path, TomlReader.MaxBytes)
        : "";

    private static SavedSpec Describe(string? text) =>
        text is null
            ? new("", "")
            : new(text.ReplaceLineEndings("\n"), Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text))));
}
