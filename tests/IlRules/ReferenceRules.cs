using System.Reflection;
using System.Runtime.Loader;
using Mono.Cecil;

namespace NanoFilter.Tests.IlRules;

/// <summary>One assembly runs on both runtimes, so whatever it refers to must be in both.</summary>
internal static class ReferenceRules
{
    public static IEnumerable<Violation> Check(ModuleDefinition module)
    {
        using FileStream image = File.OpenRead(module.FileName);
        Module onDesktop = new AssemblyLoadContext(null, isCollectible: true).LoadFromStream(image).ManifestModule;

        // An attribute is looked up only if something asks for it, and the firmware never does.
        MemberReference[] references =
        [
            .. module
                .GetTypeReferences()
                .Concat(module.GetMemberReferences())
                .Where(member =>
                    member.DeclaringType is not TypeSpecification
                    && !(member as TypeReference ?? member.DeclaringType).Name.EndsWith(
                        "Attribute",
                        StringComparison.Ordinal
                    )
                ),
        ];
        return
        [
            .. references
                .Where(member => member.Definition() is null)
                .Select(member => member.Breaks(Rule.MissingOnNanoFramework)),
            .. references
                .Where(member => !Resolves(onDesktop, member))
                .Select(member => member.Breaks(Rule.MissingOnDesktop)),
        ];
    }

    private static bool Resolves(Module module, MemberReference member)
    {
        try
        {
            return module.ResolveMember(member.MetadataToken.ToInt32()) is not null;
        }
        catch (Exception error)
            when (error is TypeLoadException or MissingMemberException or ArgumentException or IOException)
        {
            return false;
        }
    }
}
