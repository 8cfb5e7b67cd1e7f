namespace NanoFilter.Tests.Compiler;

/// <summary>The firmware's sources as `init --firmware` writes them into a workspace.</summary>
internal sealed class FirmwareFolder
{
    private readonly Workspace _workspace;

    public FirmwareFolder(Workspace workspace)
    {
        _workspace = workspace;
        workspace.Run("init", "--firmware").Expect(0);
    }

    public string BuiltInPath => _workspace.PathOf("firmware/Esp32/BuiltInFilter.cs");

    /// <summary>Whether firmware/Emulated's project compiles a file of the template.</summary>
    public static bool IsEmulated(string name) =>
        name.Split('/', '\\') is [_, "Core" or "Device" or "Esp32" or "Emulated", .., var file]
        && file is not ("NoEngine.cs" or "NoDac.cs")
        && Path.GetExtension(file) == ".cs";

    /// <summary>Compiles the sources as they stand, and returns the assembly's path.</summary>
    public string Build() =>
        NanoCompiler.Compile(
            _workspace.PathOf("firmware/Emulated/NanoFilter.Firmware.dll"),
            Directory
                .GetFiles(_workspace.PathOf("firmware"), "*.cs", SearchOption.AllDirectories)
                .Where(path => IsEmulated(Path.GetRelativePath(_workspace.Folder, path)))
                .Select(File.ReadAllText),
            _workspace.PathOf("firmware/Emulated/NanoFilter.Devices.dll")
        );

    public string BuildWith(Filter builtIn)
    {
        File.WriteAllText(BuiltInPath, FirmwareSources.Compile(builtIn).Text);
        return Build();
    }
}
