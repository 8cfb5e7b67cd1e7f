using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using NanoFilter.Design;

namespace NanoFilter.Board;

/// <summary>Orders a folder's assemblies so that each follows those that it refers to.</summary>
/// <remarks>A board runs nothing if one reference finds no assembly of its major and minor version.</remarks>
internal static class LoadOrder
{
    /// <summary>Their names, with the program's last.</summary>
    public static List<string> Of(string folder, string program)
    {
        var all = Directory.GetFiles(folder, "*.dll").Select(Read).ToDictionary(assembly => assembly.Name.Name!);
        List<string> order = [];
        HashSet<string> seen = [];
        foreach (string name in all.Keys.OrderBy(name => name == program).ThenBy(name => name, StringComparer.Ordinal))
        {
            Add(name);
        }

        return order;

        void Add(string name)
        {
            if (!seen.Add(name))
            {
                return;
            }

            foreach (AssemblyName wanted in all[name].References)
            {
                Version? found = all.GetValueOrDefault(wanted.Name!).Name?.Version;
                if (found?.ToString(2) != wanted.Version!.ToString(2))
                {
                    throw new InputException(
                        $"{name} needs the assembly {wanted.Name} {wanted.Version.ToString(2)}, and the packages "
                            + $"have {(found is null ? "none" : $"only {found.ToString(2)}")}.",
                        $"List a package with that version in {PackageList.FileName}, or another version of {name}."
                    );
                }

                Add(wanted.Name!);
            }

            order.Add(name);
        }
    }

    public static bool Refers(string dll, string assembly) => Read(dll).References.Any(name => name.Name == assembly);

    private static (AssemblyName Name, AssemblyName[] References) Read(string dll)
    {
        try
        {
            using var file = new PEReader(File.OpenRead(dll));
            MetadataReader reader = file.GetMetadataReader();
            return (
                reader.GetAssemblyDefinition().GetAssemblyName(),
                [.. reader.AssemblyReferences.Select(handle => reader.GetAssemblyReference(handle).GetAssemblyName())]
            );
        }
        catch (Exception error) when (error is BadImageFormatException or InvalidOperationException)
        {
            throw new InputException($"{Path.GetFileName(dll)} is not a .NET assembly.", "Remove what brings it.");
        }
    }
}
