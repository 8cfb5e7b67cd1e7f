using System.Reflection;
using System.Text;
using NanoFilter.Compiler;

namespace NanoFilter.Board;

/// <summary>The files that start a user's folder. They are embedded, so that an installed tool has them.</summary>
internal static class ProjectTemplate
{
    public const string SpecName = "filter.toml";

    private const string Prefix = "template/";

    private const string Spec = """
        # Smooths a sensor and removes 50 Hz mains hum.
        rate = 500

        [[stage]]
        type = "notch"
        at = 50
        width = 2

        [[stage]]
        type = "lowpass"
        pass = 20
        stop = 60
        ripple_db = 0.5
        attenuation_db = 40

        """;

    private static Assembly Tool => typeof(ProjectTemplate).Assembly;

    public static Dictionary<string, byte[]> Starter(string target, bool hasApp = false) =>
        new()
        {
            [BoardConfig.FileName] = Encoding.UTF8.GetBytes(
                ConfigTemplate.For(target, hasApp ? AppTemplate.Folder : null)
            ),
            [SpecName] = Encoding.UTF8.GetBytes(Spec),
        };

    /// <summary>The firmware's sources and both of its projects, with the device APIs that one of them needs.</summary>
    public static Dictionary<string, byte[]> Firmware(bool hasDac = true)
    {
        Dictionary<string, byte[]> files = Tool.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix + "firmware/", StringComparison.Ordinal))
            .ToDictionary(name => name[Prefix.Length..].Replace('\\', '/'), Read);

        // The checkout that this tool was built from may have had a filter built in.
        files[BuiltInSlot.RelativePath] = Encoding.UTF8.GetBytes(BuiltInKernel.None);
        string project = Encoding.UTF8.GetString(files[FirmwareSources.ProjectFile]);
        files[FirmwareSources.ProjectFile] = Encoding.UTF8.GetBytes(
            hasDac ? project : project.Replace("<HasDac>true", "<HasDac>false", StringComparison.Ordinal)
        );
        string devices = typeof(Devices.Board).Assembly.Location;
        files[$"firmware/Emulated/{Path.GetFileName(devices)}"] = File.ReadAllBytes(devices);
        return files;
    }

    public static byte[] Read(string resource)
    {
        using Stream stream = Tool.GetManifestResourceStream(resource)!;
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
