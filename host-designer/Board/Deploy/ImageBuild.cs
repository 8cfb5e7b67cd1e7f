using NanoFilter.Design;

namespace NanoFilter.Board;

/// <summary>Builds the firmware, and gathers it and its libraries into an image.</summary>
internal sealed class ImageBuild(Toolchain toolchain, FirmwareSources sources)
{
    private readonly NanoBuild _build = new(toolchain);

    public PlannedCommand[] Plan => [new(DeployStep.Build, _build.Restore), new(DeployStep.Build, _build.Build)];

    /// <summary>Builds as a step of a deployment.</summary>
    public DeployableImage Run(bool hasEngine, Action<DeployProgress> progress)
    {
        progress(new(DeployStep.Build));
        progress(new(DeployStep.Build, $"From the sources in {sources.Root ?? "the tool"}."));
        DeployableImage image = Run(hasEngine);
        progress(new(DeployStep.Build, $"The image has {Wording.Count(image.ToBytes().Length, "byte")}."));
        return image;
    }

    /// <summary>Builds the firmware for stock nanoFramework, or for one that has the native engine.</summary>
    public DeployableImage Run(bool hasEngine = false)
    {
        toolchain.Clear();
        if (hasEngine)
        {
            BuildEngine();
        }

        _build.Run(DeployableImage.FirmwareName, sources.Program(hasEngine), sources.Packages(), sources.Root);

        // Visual Studio too puts the core library first and the program last.
        return new DeployableImage([
            .. from assembly in Directory.GetFiles(toolchain.ScratchPath("pe"), "*.pe").Select(NanoAssembly.Read)
            orderby assembly.Name != "mscorlib", assembly.Name == DeployableImage.FirmwareName, assembly.Name
            select assembly,
        ]);
    }

    /// <summary>Leaves the interop assembly in lib/, where the next build finds it.</summary>
    private void BuildEngine()
    {
        const string Name = EngineImage.AssemblyName;
        _build.Run(Name, sources.Engine, [sources.CoreLibrary()], sources.Root);
        byte[] dll = File.ReadAllBytes(toolchain.ScratchPath($"out/{Name}.dll")),
            pe = File.ReadAllBytes(toolchain.ScratchPath($"pe/{Name}.pe"));
        toolchain.Clear();
        toolchain.Write($"lib/{Name}.dll", dll);
        toolchain.Write($"lib/{Name}.pe", pe);
    }
}
