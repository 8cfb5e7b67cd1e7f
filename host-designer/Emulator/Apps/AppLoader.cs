using System.Reflection;
using System.Runtime.Loader;
using NanoFilter.Design;

namespace NanoFilter.Emulator;

/// <summary>Loads an app that was compiled against the bundled firmware, with its packages' assemblies.</summary>
internal sealed class AppLoader(IReadOnlyDictionary<string, byte[]> libraries) : AssemblyLoadContext("app")
{
    /// <summary>Boots it once, to learn what its sensor is.</summary>
    /// <param name="app">The program.</param>
    /// <param name="libraries">By their assemblies' names.</param>
    public static FirmwareBuild Load(byte[] app, IReadOnlyDictionary<string, byte[]> libraries)
    {
        MethodInfo main = new AppLoader(libraries).LoadFromStream(new MemoryStream(app)).EntryPoint!;
        object[] arguments = [.. main.GetParameters().Select(_ => Array.Empty<string>())];
        FirmwareBuild build = FirmwareBuild.Bundled with
        {
            Main = () => main.Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null),
        };
        using var board = new PoweredBoard(new BoardOptions { Firmware = build });
        board.Wait(TimeSpan.Zero);
        return board.Sensor is { } sensor
            ? build with { Sensor = sensor.Info, LacksSensor = sensor.IsLeftOut }
            : throw new InputException("The app does not start its filter.", "Call FilterDevice.Run from its Main.");
    }

    /// <summary>The core library is the desktop's, and the firmware the tool's own.</summary>
    protected override Assembly? Load(AssemblyName assemblyName) =>
        assemblyName.Name is { } name and not ("mscorlib" or DeployableImage.FirmwareName)
        && libraries.TryGetValue(name, out byte[]? bytes)
            ? LoadFromStream(new MemoryStream(bytes))
            : null;
}
