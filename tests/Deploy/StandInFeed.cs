using System.IO.Compression;
using System.Text;
using NanoFilter.Firmware;
using NanoFilter.StandIns;

namespace NanoFilter.Tests.Deploy;

/// <summary>A local feed laid out like nanoFramework's, a cache for it, and an image built through both.</summary>
/// <remarks>The core library is the real one. The emulator's device APIs stand in for the other libraries'.</remarks>
public sealed class StandInFeed : IDisposable
{
    private const string Processor = "nanoFramework.Tools.MetadataProcessor.MsBuildTask";

    private readonly Workspace _workspace = new();
    private readonly Lazy<DeployableImage> _image;

    public StandInFeed()
    {
        Directory.CreateDirectory(Folder);
        var sources = FirmwareSources.Find(null, _workspace.Folder);
        Array.ForEach(sources.Packages(), package => PackLibrary(package.Id, package.Version));
        byte[] standIns = File.ReadAllBytes(typeof(StandInBoard).Assembly.Location);
        Pack(Processor, "3.0.100", "", ($"lib/net6.0/{Processor}.dll", standIns));
        Pack(
            "nanoff",
            "2.5.162",
            """<packageTypes><packageType name="DotnetTool" /></packageTypes>""",
            ("tools/net8.0/any/nanoff.dll", standIns),
            Text(
                "tools/net8.0/any/nanoff.runtimeconfig.json",
                """{"runtimeOptions": {"framework": {"name": "Microsoft.NETCore.App", "version": "8.0.0"}}}"""
            ),
            Text(
                "tools/net8.0/any/DotnetToolSettings.xml",
                """
                <DotNetCliTool Version="1">
                  <Commands><Command Name="nanoff" EntryPoint="nanoff.dll" Runner="dotnet" /></Commands>
                </DotNetCliTool>
                """
            )
        );
        _image = new(() =>
        {
            using Toolchain toolchain = OpenToolchain();
            return new ImageBuild(toolchain, sources, Firmware.Boards.Lowpass).For(Chip.Esp32, hasEngine: false);
        });
    }

    public string Folder => _workspace.PathOf("feed");

    /// <summary>Its name has what a shell or MSBuild might trip over.</summary>
    public string Cache => _workspace.PathOf("Grüße & cache (1)");

    /// <summary>The firmware with the tests' lowpass built in.</summary>
    internal DeployableImage Image => _image.Value;

    public void Dispose() => _workspace.Dispose();

    internal Toolchain OpenToolchain() => new(Cache, Folder);

    /// <summary>Adds a package with one assembly, compiled from this source.</summary>
    internal void Add(string id, string version, string source) =>
        Pack(id, version, "", Library(id, version, NanoCompiler.Compile(_workspace.PathOf($"{id}.dll"), [source])));

    private static (string, byte[]) Text(string name, string text) => (name, Encoding.UTF8.GetBytes(text));

    private static (string, byte[])[] Library(string name, string version, string dll)
    {
        uint checksum = StandInBoard.StockChecksums.GetValueOrDefault(name);
        var pe = new StandInAssembly(name, checksum, Version.Parse($"{version}.0"), []);
        return [($"lib/{name}.dll", File.ReadAllBytes(dll)), ($"lib/{name}.pe", pe.ToBytes())];
    }

    private void PackLibrary(string id, string version)
    {
        string name = id.Contains(".System.") && !id.EndsWith("Text", StringComparison.Ordinal) ? id[14..] : id;
        Pack(
            id,
            version,
            "",
            name switch
            {
                "nanoFramework.CoreLibrary" => Library("mscorlib", version, NanoCompiler.MscorlibPath),
                "System.IO.Streams" => Library("NanoFilter.Devices", version, typeof(Devices.Board).Assembly.Location),
                _ => Library(name, version, NanoCompiler.Compile(_workspace.PathOf($"{name}.dll"), [""])),
            }
        );
    }

    private void Pack(string id, string version, string metadata, params (string Name, byte[] Bytes)[] files)
    {
        string nuspec = $"""
            <package><metadata>
              <id>{id}</id><version>{version}</version><authors>-</authors><description>-</description>{metadata}
            </metadata></package>
            """;
        using ZipArchive zip = ZipFile.Open(Path.Combine(Folder, $"{id}.{version}.nupkg"), ZipArchiveMode.Create);
        foreach ((string name, byte[] bytes) in files.Append(Text($"{id}.nuspec", nuspec)))
        {
            using Stream entry = zip.CreateEntry(name).Open();
            entry.Write(bytes);
        }
    }
}
