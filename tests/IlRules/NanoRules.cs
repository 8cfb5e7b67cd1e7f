using Mono.Cecil;

namespace NanoFilter.Tests.IlRules;

/// <summary>
/// Reads an assembly's IL for what nanoCLR gets wrong, none of which a run on desktop .NET would show.
/// </summary>
internal static class NanoRules
{
    public static Violation[] Check(string assemblyPath)
    {
        using var resolver = new NanoResolver(Path.GetDirectoryName(assemblyPath)!);
        using var module = ModuleDefinition.ReadModule(
            assemblyPath,
            new ReaderParameters { AssemblyResolver = resolver }
        );
        return
        [
            .. FeatureRules.Check(module),
            .. SizeRules.Check(module),
            .. module.Bodies().SelectMany(ValueRules.Check),
            .. ReferenceRules.Check(module),
            .. AllocationRule.Check(module),
        ];
    }

    public static void Require(string assemblyPath)
    {
        Violation[] violations = Check(assemblyPath);
        Assert.True(
            violations.Length == 0,
            $"docs/internals/nanoclr.md explains these:\n{string.Join('\n', violations.Distinct())}"
        );
    }

    /// <summary>
    /// Finds nanoFramework's mscorlib and the assemblies beside the one checked, and never the desktop's.
    /// </summary>
    private sealed class NanoResolver(string folder) : DefaultAssemblyResolver
    {
        public override AssemblyDefinition Resolve(AssemblyNameReference name, ReaderParameters parameters)
        {
            string path =
                name.Name == "mscorlib" ? NanoCompiler.MscorlibPath : Path.Combine(folder, $"{name.Name}.dll");
            return File.Exists(path)
                ? AssemblyDefinition.ReadAssembly(path, new ReaderParameters { AssemblyResolver = this })
                : throw new AssemblyResolutionException(name);
        }
    }
}
