using System.Reflection;
using Microsoft.Build.Framework;

namespace NanoFilter.StandIns;

/// <summary>Has the real task's name and parameters. It wraps an assembly where the real one converts it.</summary>
public sealed class MetaDataProcessorTask : ITask
{
    public IBuildEngine? BuildEngine { get; set; }

    public ITaskHost? HostObject { get; set; }

    public ITaskItem[] LoadHints { get; set; } = [];

    public string Parse { get; set; } = "";

    public string Compile { get; set; } = "";

    public bool Execute()
    {
        AssemblyName name = AssemblyName.GetAssemblyName(Parse);
        File.WriteAllBytes(
            Compile,
            new StandInAssembly(
                name.Name!,
                name.Name == StandInBoard.Engine ? StandInBoard.EngineChecksum : 0,
                name.Version!,
                File.ReadAllBytes(Parse)
            ).ToBytes()
        );

        // The real one finds references through these alone.
        return LoadHints.Any(hint => File.Exists(hint.ItemSpec) && Path.GetFileName(hint.ItemSpec) == "mscorlib.dll");
    }
}
