using System.Text;
using System.Xml.Linq;

namespace NanoFilter.Board;

/// <summary>The files of a new app: those in examples/app, and a project for Visual Studio.</summary>
internal static class AppTemplate
{
    public const string Folder = "app";

    private const string Name = "App";
    private const string Library = DeployableImage.LibraryName;

    public static Dictionary<string, byte[]> Files() =>
        new()
        {
            [$"{Folder}/Program.cs"] = ProjectTemplate.Read("template/app/Program.cs"),
            [$"{Folder}/packages.config"] = ProjectTemplate.Read("template/app/packages.config"),
            [$"{Folder}/{Name}.nfproj"] = Encoding.UTF8.GetBytes($"{Project()}\n"),
        };

    /// <summary>The firmware's own project, with the app's name, sources and references.</summary>
    private static XElement Project()
    {
        var project = XElement.Load(new MemoryStream(ProjectTemplate.Firmware()[FirmwareSources.ProjectFile]));
        XNamespace msbuild = project.Name.Namespace;
        XElement Find(string name) => project.Descendants(msbuild + name).First();
        XElement Item(string kind, string include, params object[] content) =>
            new(msbuild + kind, new XAttribute("Include", include), content);
        XElement Reference(string assembly, (string Id, string Version) package) =>
            Item(
                "Reference",
                assembly,
                new XElement(msbuild + "HintPath", $@"packages\{package.Id}.{package.Version}\lib\{assembly}.dll")
            );

        Find("AssemblyName").Value = Find("RootNamespace").Value = Name;
        Find("ProjectGuid").Value = $"{Guid.NewGuid():B}".ToUpperInvariant();
        project.DescendantNodes().OfType<XComment>().Remove();
        project.Descendants(msbuild + "HasDac").Remove();
        XElement[] groups = [.. project.Elements(msbuild + "ItemGroup")];
        groups[0]
            .AddBeforeSelf(
                new XElement(
                    msbuild + "ItemGroup",
                    Item("Compile", @"**\*.cs", new XAttribute("Exclude", @"bin\**;obj\**;packages\**")),
                    Item("None", PackageList.FileName),
                    Reference("mscorlib", FirmwareSources.Own.CoreLibrary()),
                    Reference(Library, (Library, RuntimePackage.Version))
                )
            );
        groups.Remove();
        return project;
    }
}
