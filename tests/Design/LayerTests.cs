using System.Text.RegularExpressions;
using Mono.Cecil;

namespace NanoFilter.Tests.Design;

/// <summary>Reads the compiled assemblies, so that no way of reaching a type is missed.</summary>
public sealed partial class LayerTests
{
    /// <summary>Design's folders, lowest first. The files at its root stand above them all.</summary>
    private static readonly string[] Layers =
    [
        .. (string[])["Text", "Errors", "Units", "Searching", "Numerics", "Responses"],
        .. (string[])["Specs", "Filters", "Running", "Signals", "Figures", "Judging", "Methods"],
        .. (string[])["Approximation", "Cascades", "Quantization", "Timing", "Fir", "Iir", "Multirate"],
        .. (string[])["Kinds", "Types", "Rules", "Analysis", "StageDesign", "Chains", ""],
    ];

    /// <summary>How filters are searched for, which no other project may know.</summary>
    private static readonly string[] SearchInternals =
    [
        .. (string[])["Approximation", "Cascades", "Quantization", "Timing", "Fir", "Iir", "Multirate"],
        .. (string[])["StageDesign", "Chains"],
    ];

    private static readonly Dictionary<string, string> FolderOfType = ReadFolders();

    [Fact]
    public void EachFolder_UsesOnlyLowerOnes()
    {
        Assert.Empty(FolderOfType.Values.Except(Layers));
        using var module = ModuleDefinition.ReadModule(typeof(Designer).Assembly.Location);
        (string User, string Used)[] uses =
        [
            .. from type in module.GetTypes()
            from used in UsedBy(type)
            where used.Scope == module
            let pair = (User: NameOf(type), Used: NameOf(used))
            where FolderOfType.ContainsKey(pair.User) && FolderOfType.ContainsKey(pair.Used)
            select pair,
        ];
        Assert.Contains((nameof(Designer), nameof(Filter)), uses);
        AssertNone(
            from use in uses
            let folders = (User: FolderOfType[use.User], Used: FolderOfType[use.Used])
            where Array.IndexOf(Layers, folders.Used) > Array.IndexOf(Layers, folders.User)
            select $"{folders.User}/{use.User} uses {folders.Used}/{use.Used}"
        );
    }

    [Fact]
    public void OtherProjects_DoNotUseTheSearchInternals()
    {
        (string Project, string Type)[] uses =
        [
            .. from path in Directory.GetFiles(AppContext.BaseDirectory, "*.dll")
            let project = Path.GetFileNameWithoutExtension(path)
            where project.StartsWith("nanofilter", StringComparison.OrdinalIgnoreCase)
            where project != typeof(LayerTests).Assembly.GetName().Name
            from type in DesignTypesIn(path)
            select (project, type),
        ];
        Assert.Contains(("NanoFilter.Workbench", nameof(Designer)), uses);
        AssertNone(
            from use in uses
            where SearchInternals.Contains(FolderOfType[use.Type])
            select $"{use.Project} uses {use.Type}"
        );
    }

    private static void AssertNone(IEnumerable<string> faults) =>
        Assert.True(!faults.Any(), string.Join('\n', faults.Distinct()));

    private static string[] DesignTypesIn(string path)
    {
        using var module = ModuleDefinition.ReadModule(path);
        return [.. module.GetTypeReferences().Where(type => type.Scope.Name == "NanoFilter.Design").Select(NameOf)];
    }

    private static string NameOf(TypeReference type) =>
        type.DeclaringType is { } outer ? NameOf(outer) : type.Name.Split('`')[0];

    private static IEnumerable<TypeReference> UsedBy(TypeDefinition type)
    {
        object?[] members =
        [
            type.BaseType,
            .. type.Interfaces.Select(face => face.InterfaceType),
            .. type.Fields,
            .. type.Methods,
            .. type.Methods.Where(method => method.HasBody)
                .SelectMany(method => method.Body.Instructions.Select(instruction => instruction.Operand)),
        ];
        return members.SelectMany(TypesIn);
    }

    private static IEnumerable<TypeReference> TypesIn(object? member) =>
        member switch
        {
            GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(TypesIn)],
            TypeSpecification wrapped => TypesIn(wrapped.ElementType),
            GenericParameter => [],
            TypeReference type => [type],
            FieldReference field => [.. TypesIn(field.DeclaringType), .. TypesIn(field.FieldType)],
            MethodReference method =>
            [
                .. TypesIn(method.DeclaringType),
                .. TypesIn(method.ReturnType),
                .. method.Parameters.SelectMany(parameter => TypesIn(parameter.ParameterType)),
            ],
            _ => [],
        };

    private static Dictionary<string, string> ReadFolders()
    {
        string root = Repository.PathOf("host-designer/Design");
        return (
            from path in Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            let parts = Path.GetRelativePath(root, path).Split(Path.DirectorySeparatorChar)
            where parts[0] is not ("bin" or "obj")
            from declaration in Declaration().Matches(File.ReadAllText(path))
            select (declaration.Groups[1].Value, parts.Length > 1 ? parts[0] : "")
        )
            .Distinct()
            .ToDictionary();
    }

    [GeneratedRegex(@"^(?:public|internal)(?: [a-z]+)* (\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration();
}
