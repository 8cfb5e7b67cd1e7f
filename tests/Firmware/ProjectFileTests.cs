using System.Reflection.Metadata;
using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace NanoFilter.Tests.Firmware;

/// <summary>The .nfproj files cannot be built here, so they are held against the builds that can.</summary>
public sealed class ProjectFileTests
{
    private const string FirmwareProject = "firmware/Esp32/NanoFilter.Esp32.nfproj";
    private const string SuiteProject = "tests/Device/NFUnitTest.nfproj";

    [Theory]
    [InlineData(FirmwareProject, "NanoFilter.Firmware")]
    [InlineData(SuiteProject, "NFUnitTest")]
    public void Nfproj_TakesTheFilesThatItsTwinCompiled(string project, string assembly)
    {
        string evaluated = ExternalProgram
            .Run(ExternalProgram.Require("dotnet"), Repository.Root, "msbuild", project, "-getItem:Compile")
            .Expect(0)
            .Out;
        IEnumerable<string> listed = JsonNode.Parse(evaluated)!["Items"]!["Compile"]!
            .AsArray()
            .Select(item => (string)item!["FullPath"]!)
            .Where(path => !path.EndsWith("NoEngine.cs", StringComparison.Ordinal)); // The twin has a virtual engine.

        Assert.Equal(assembly, Elements(project, "AssemblyName").Single().Value);
        Assert.Equal(SourcesOf(assembly).Order(), listed.Order());
    }

    [Theory]
    [InlineData(FirmwareProject)]
    [InlineData(SuiteProject)]
    public void Nfproj_ReferencesExactlyItsPackages(string project)
    {
        IEnumerable<string> packages = Elements($"{Path.GetDirectoryName(project)}/packages.config", "package")
            .Select(package => $"{package.Attribute("id")!.Value}.{package.Attribute("version")!.Value}");
        string library = Elements("firmware/NanoFramework.props", "CoreLibraryVersion").Single().Value;

        Assert.Equal(packages, Elements(project, "HintPath").Select(path => path.Value.Split('\\')[3]).Distinct());
        Assert.Contains($"nanoFramework.CoreLibrary.{library}", packages);
    }

    [Fact]
    public void Firmware_ReportsItsAssemblysVersion()
    {
        Version version = typeof(NanoFilter.Firmware.Program).Assembly.GetName().Version!;
        using BoardClient board = new NanoFilter.Emulator.BoardOptions().Connect();

        Assert.Equal(version.ToString(3), board.ReadInfo().FirmwareVersion);
    }

    private static IEnumerable<XElement> Elements(string file, string name) =>
        XDocument.Load(Repository.PathOf(file)).Descendants().Where(element => element.Name.LocalName == name);

    /// <summary>The compiler's own record, without what the twin adds: generated files and stand-ins.</summary>
    private static string[] SourcesOf(string assembly)
    {
        using var symbols = MetadataReaderProvider.FromPortablePdbStream(
            File.OpenRead(Path.Combine(AppContext.BaseDirectory, $"{assembly}.pdb"))
        );
        MetadataReader reader = symbols.GetMetadataReader();
        return
        [
            .. reader
                .Documents.Select(handle => reader.GetString(reader.GetDocument(handle).Name))
                .Where(path => !Path.GetRelativePath(Repository.Root, path).Split('/', '\\').Contains("Emulated"))
                .Select(path => Path.GetFullPath(path)),
        ];
    }
}
