using System.Reflection;
using System.Runtime.Loader;
using NanoFilter.Design;

namespace NanoFilter.Emulator;

/// <summary>Loads an app that was compiled against the bundled firmware, with its packages' assemblies.</summary>
internal sealed class AppLoader(IReadOnlyDictionary<string, byte[]> assemblies)
    : AssemblyLoadContext("app", isCollectible: true)
{
    /// <summary>Boots it once, to learn what its sensor is.</summary>
    /// <param name="program">The name of the assembly with Main.</param>
    /// <param name="assemblies">By their names.</param>
    public static FirmwareBuild Load(string program, IReadOnlyDictionary<string, byte[]> assemblies)
    {
        FirmwareBuild build = FirmwareBuild.Bundled with { Main = () => new AppLoader(assemblies).Boot(program) };
        var wire = new EmulatorWire(new BoardOptions { Firmware = build });
        using var board = new BoardClient(wire);
        SensorInfo sensor =
            board.ReadInfo().Sensor
            ?? throw new InputException($"{program} has no sensor.", "Call FilterDevice.Run from its Main.");

        // Only a sensor's first sample shows whether reading it needs hardware.
        wire.Wait(TimeSpan.FromSeconds(2 / (sensor.RateHz ?? double.PositiveInfinity)));
        return build with { Sensor = sensor, LacksSensor = wire.Board.Sensor!.IsLeftOut };
    }

    /// <summary>The core library is the desktop's, and the firmware the tool's own.</summary>
    protected override Assembly? Load(AssemblyName assemblyName) =>
        assemblyName.Name is { } name and not ("mscorlib" or DeployableImage.FirmwareName)
        && assemblies.TryGetValue(name, out byte[]? bytes)
            ? LoadFromStream(new MemoryStream(bytes))
            : null;

    /// <summary>Each boot has a loader of its own, so that the app's static fields start anew.</summary>
    private void Boot(string program)
    {
        MethodInfo main = LoadFromAssemblyName(new AssemblyName { Name = program }).EntryPoint!;
        object[] arguments = [.. main.GetParameters().Select(_ => Array.Empty<string>())];
        main.Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null);
    }
}
