using System.Reflection;
using System.Runtime.Loader;
using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Emulator;

/// <summary>A firmware assembly that was built against the emulator's device APIs.</summary>
/// <param name="Main">Its entry point.</param>
/// <param name="HasBuiltIn">Whether it has a compiled kernel for the filter with a checksum.</param>
internal sealed record FirmwareBuild(Action Main, Func<int, bool> HasBuiltIn)
{
    private const string HowToBuild =
        "Run `dotnet build firmware/Emulated` and name the NanoFilter.Firmware.dll that it writes.";

    public static FirmwareBuild Bundled { get; } = new(Program.Main, checksum => BuiltInFilter.For(checksum) != null);

    /// <summary>Null unless it is an app.</summary>
    public SensorInfo? Sensor { get; init; }

    /// <summary>Whether that sensor needs hardware, and so gives only zeros unless a recording plays.</summary>
    public bool LacksSensor { get; init; }

    /// <summary>Loads a user's build beside the bundled one. The two share the device APIs.</summary>
    public static FirmwareBuild Load(string path, Stream content)
    {
        Assembly assembly;
        try
        {
            assembly = new AssemblyLoadContext(path).LoadFromStream(content);
        }
        catch (Exception error) when (error is BadImageFormatException or FileLoadException)
        {
            throw new InputException("This is not a .NET assembly.", HowToBuild, new Location(path));
        }

        string? devices = typeof(Devices.Board).Assembly.GetName().Name;
        if (
            !assembly.GetReferencedAssemblies().Any(reference => reference.Name == devices)
            || Find(assembly, typeof(Program), nameof(Program.Main)) is not { } main
            || main.ReturnType != typeof(void)
            || main.GetParameters().Length > 0
        )
        {
            throw new InputException("This is not a firmware built for the emulator.", HowToBuild, new Location(path));
        }

        MethodInfo? builtIn = Find(assembly, typeof(BuiltInFilter), nameof(BuiltInFilter.For));
        return new FirmwareBuild(main.CreateDelegate<Action>(), checksum => builtIn?.Invoke(null, [checksum]) != null);
    }

    private static MethodInfo? Find(Assembly assembly, Type twin, string method) =>
        assembly.GetType(twin.FullName!)?.GetMethod(method, BindingFlags.Public | BindingFlags.Static);
}
