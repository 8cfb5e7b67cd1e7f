using NanoFilter.Firmware;

namespace NanoFilter.Emulator;

/// <summary>The board's flash drive: in a folder, where it outlives the process, or else in memory.</summary>
internal class VirtualFlash(string? folder = null)
{
    private readonly Dictionary<string, byte[]> _files = [];

    /// <summary>A drive in memory that holds one filter.</summary>
    public static VirtualFlash Holding(FilterImage image)
    {
        var flash = new VirtualFlash();
        flash.Write(FlashFiles.SlotName(0), Words.ToBytes(image.Content));
        return flash;
    }

    public byte[]? Read(string name) =>
        folder is null ? _files.GetValueOrDefault(name)?.ToArray()
        : File.Exists(Path.Combine(folder, name)) ? File.ReadAllBytes(Path.Combine(folder, name))
        : null;

    /// <summary>Writes in place, as the board does, so a kill can leave a torn file. Null deletes.</summary>
    public virtual void Write(string name, byte[]? content)
    {
        if (folder is not null)
        {
            Directory.CreateDirectory(folder);
            if (content is null)
            {
                File.Delete(Path.Combine(folder, name));
            }
            else
            {
                File.WriteAllBytes(Path.Combine(folder, name), content);
            }
        }
        else if (content is null)
        {
            _files.Remove(name);
        }
        else
        {
            _files[name] = [.. content];
        }
    }

    /// <summary>The settings that the drive keeps, if any.</summary>
    public Settings? StoredSettings
    {
        get
        {
            Settings? stored =
                SettingsIn(Read(FlashFiles.SettingsName)) ?? SettingsIn(Read(FlashFiles.SpareSettingsName));
            int[] changes = Words.FromBytes(Read(FlashFiles.NewSettingsName) ?? []) ?? [];
            return stored is null ? Settings.Parse(changes) : stored.With(changes) ?? stored;
        }
    }

    /// <summary>The filter that a board would boot with, if any.</summary>
    public FilterImage? StoredImage =>
        (ImageIn(Read(FlashFiles.SlotName(0))), ImageIn(Read(FlashFiles.SlotName(1)))) switch
        {
            ({ } first, { } second) => second.Sequence - first.Sequence > 0 ? second : first,
            var (first, second) => first ?? second,
        };

    public static Settings? SettingsIn(byte[]? file) => Settings.Parse(Words.FromBytes(file ?? []) ?? []);

    /// <summary>The valid filter image that a file holds, if it does.</summary>
    public static FilterImage? ImageIn(byte[]? file) =>
        new FilterImage(Words.FromBytes(file ?? []) ?? []) is { Problem: Refusal.None } image ? image : null;
}
