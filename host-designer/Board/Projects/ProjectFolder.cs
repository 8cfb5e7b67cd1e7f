using NanoFilter.Design;
using NanoFilter.Formats.Files;

namespace NanoFilter.Board;

/// <summary>Starts a user's folder. It never replaces a file.</summary>
internal sealed class ProjectFolder(string root)
{
    private readonly string _root =
        root.Length == 0 || File.Exists(root)
            ? throw new InputException($"\"{root}\" is not a folder.", "Name a folder, old or new.")
            : root;

    private string ConfigPath => Path.Combine(_root, BoardConfig.FileName);

    /// <summary>Writes nf.config and a spec, and says of each whether it is new.</summary>
    /// <param name="target">The user's word for a chip or its image, or null for the default.</param>
    /// <param name="hasApp">Whether to write an app too.</param>
    public (string Name, bool IsNew)[] AddStarter(string? target = null, bool hasApp = false)
    {
        string image = target is null ? BoardConfig.DefaultTarget : Targets.RequirePublished(target);
        string kept = target is not null && File.Exists(ConfigPath) ? BoardConfig.Read(ConfigPath).Image : image;
        if (kept != image)
        {
            throw new InputException(
                $"This file is for {kept}, not {image}, and is never replaced.",
                "Move it away first, or name another folder.",
                new Location(ConfigPath)
            );
        }

        // A second project beside one that the user has renamed would stop the build.
        bool isAppThere = hasApp && File.Exists(Path.Combine(_root, AppTemplate.Folder, PackageList.FileName));
        var files = ProjectTemplate.Starter(image, hasApp).Concat(hasApp && !isAppThere ? AppTemplate.Files() : []);
        return
        [
            .. from file in files
            select (file.Key, WriteNew(file.Key, file.Value)),
            .. isAppThere ? [($"{AppTemplate.Folder}/", false)] : Array.Empty<(string, bool)>(),
        ];
    }

    /// <summary>Whether its nf.config names an app.</summary>
    public bool RunsApp => BoardConfig.Read(ConfigPath).Project is not null;

    /// <summary>Writes the firmware's sources and projects, and returns how many files are new.</summary>
    public int AddFirmware(Work work)
    {
        FirmwareSources.RequireCurrent(_root);
        bool hasDac = BoardProfile.Of(work with { ConfigPath = null, Folder = _root }).Chip.HasDac;
        int written = 0;
        foreach ((string name, byte[] bytes) in ProjectTemplate.Firmware(hasDac))
        {
            if (WriteNew(name, bytes))
            {
                written++;
            }
            else if (!File.ReadAllBytes(Path.Combine(_root, name)).AsSpan().SequenceEqual(bytes))
            {
                work.Warn($"{name} differs from this version's, and was kept. Delete it to have it written again.");
            }
        }

        return written;
    }

    private bool WriteNew(string name, byte[] bytes)
    {
        string path = Path.Combine(_root, name);
        if (File.Exists(path))
        {
            return false;
        }

        OutputFile.Write(path, stream => stream.Write(bytes));
        return true;
    }
}
