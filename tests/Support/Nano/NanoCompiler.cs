using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace NanoFilter.Tests.Support;

/// <summary>Compiles C# against nanoFramework's real mscorlib, optimized. A warning fails the test.</summary>
internal static class NanoCompiler
{
    private static readonly Lazy<MetadataReference> Mscorlib = new(() =>
        MetadataReference.CreateFromFile(MscorlibPath)
    );

    public static string MscorlibPath =>
        Path.Combine(
            typeof(NanoCompiler)
                .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
                .Single(attribute => attribute.Key == "NanoCoreLibrary")
                .Value!,
            "mscorlib.dll"
        );

    /// <summary>
    /// Writes the assembly to <paramref name="path"/> and returns that. With a Main, it is a program.
    /// </summary>
    /// <param name="path">The file to write, whose stem names the assembly.</param>
    /// <param name="sources">The text of each source file.</param>
    /// <param name="references">The paths of assemblies needed besides mscorlib.</param>
    public static string Compile(string path, IEnumerable<string> sources, params string[] references)
    {
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            optimizationLevel: OptimizationLevel.Release,
            allowUnsafe: true,
            concurrentBuild: false,
            nullableContextOptions: NullableContextOptions.Annotations
        );
        CSharpCompilation compilation = CSharpCompilation.Create(
            Path.GetFileNameWithoutExtension(path),
            sources.Select(source => CSharpSyntaxTree.ParseText(source)),
            [Mscorlib.Value, .. references.Select(reference => MetadataReference.CreateFromFile(reference))],
            options
        );
        if (compilation.ContainsSymbolsWithName("Main", SymbolFilter.Member))
        {
            compilation = compilation.WithOptions(options.WithOutputKind(OutputKind.ConsoleApplication));
        }

        using FileStream file = File.Create(path);
        EmitResult result = compilation.Emit(file);
        Diagnostic[] faults = [.. result.Diagnostics.Where(fault => fault.Severity >= DiagnosticSeverity.Warning)];
        Assert.True(faults.Length == 0, string.Join('\n', faults.Take(10)));
        return path;
    }
}
