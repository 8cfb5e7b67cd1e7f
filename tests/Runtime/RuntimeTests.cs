using System.IO.Compression;
using NanoFilter.Firmware;
using NanoFilter.Tests.Compiler;
using NanoFilter.Tests.Deploy;
using NanoFilter.Tests.Firmware;
using NanoFilter.Tests.IlRules;
using Loaded = NanoFilter.Runtime.Filter;

namespace NanoFilter.Tests.Runtime;

/// <summary>NanoFilter.Runtime, as a library, as source and as a package.</summary>
public sealed class RuntimeTests : IDisposable
{
    private const string Create =
        "new NanoFilter.Runtime.Filter(NanoFilter.Generated.FilterImage.GetBytes()).CreateState()";

    private readonly Workspace _workspace = new();

    private static string Library => typeof(Loaded).Assembly.Location;

    [Fact]
    public void TheLibrary_KeepsToTheInterpretersRules_AndNeedsOnlyMscorlib()
    {
        NanoRules.Require(Library);
        Assert.Equal(["mscorlib"], typeof(Loaded).Assembly.GetReferencedAssemblies().Select(name => name.Name));
    }

    [Theory]
    [InlineData("runtime", false, 8)]
    [InlineData("runtime-source", false, 1)]
    [InlineData("runtime", true, 4)]
    [InlineData("runtime-source", true, 1)]
    public void AnExportedImage_IsExact_InBlocksAndSteps_AndAfterResetAndPrime(
        string target,
        bool onNanoClr,
        int trials
    )
    {
        var random = new Random(5);
        for (int trial = 0; trial < trials; trial++)
        {
            Filter filter = Pipelines.Small(random);
            _workspace.Run("export", _workspace.Write(filter), "--to", target, "-o", _workspace.Folder).Expect(0);
            string[] sources = [.. Directory.GetFiles(_workspace.Folder, "*.cs").Select(File.ReadAllText)];
            StatefulProgram.RequireExact(filter, Create, sources, onNanoClr, target == "runtime" ? [Library] : []);

            var loaded = new Loaded(File.ReadAllBytes(_workspace.PathOf("FilterImage.bin")));
            Assert.Equal(
                (filter.RateHz, filter.Decimation, filter.SampleBits),
                (loaded.RateHz, loaded.Decimation, loaded.SampleBits)
            );
        }
    }

    [Fact]
    public void ABadImage_IsAClearException()
    {
        byte[] good = Bytes(Boards.Lowpass);
        int[] newer = BoardImage.Of(Boards.Lowpass).Content,
            unstable = [.. newer];
        Envelope.Seal(newer, FilterImage.Magic, FilterImage.CurrentFormat + 1);
        unstable[^2] = 1 << 29;
        Envelope.Seal(unstable, FilterImage.Magic, FilterImage.CurrentFormat);
        string Refusal(byte[] image) => Assert.Throws<ArgumentException>(() => new Loaded(image)).Message;

        Assert.Contains("not a filter image", Refusal("{\"format\": 1}"u8.ToArray()));
        Assert.Contains("newer than this library", Refusal(Words.ToBytes(newer)));
        Assert.Contains("cannot run", Refusal(Words.ToBytes(unstable)));
        for (int i = 0; i < good.Length; i++)
        {
            Assert.Contains(i < 4 ? "not a filter image" : "damaged", Refusal(good[..i]));
            Assert.Contains(
                i < 4 ? "not a filter image" : "damaged",
                Refusal([.. good[..i], (byte)~good[i], .. good[(i + 1)..]])
            );
        }
    }

    [Fact]
    public void States_AreIndependent_AndSaturateWhatIsTooWide()
    {
        var filter = new Loaded(Bytes(Boards.Average(2)));
        (NanoFilter.Runtime.FilterState first, NanoFilter.Runtime.FilterState second) = (
            filter.CreateState(),
            filter.CreateState()
        );
        int[] block = [1 << 20, 1 << 20];

        Assert.Equal((50, -16384, 150), (first.Step(100), second.Step(-70000), first.Step(200)));
        Assert.Equal((2, 32767), (second.Process(block, block, 2), block[1]));
        Assert.Throws<ArgumentOutOfRangeException>(() => first.Process(new short[2], new short[1], 2));
        Assert.Throws<InvalidOperationException>(() =>
            new Loaded(Bytes(Boards.Average(2) with { SampleBits = 24 }))
                .CreateState()
                .Process(new short[1], new short[1], 1)
        );
    }

    [Fact]
    public void ThePackage_HasNanoFrameworksLayout()
    {
        using var feed = new StandInFeed();
        _workspace
            .Run("pack-runtime", "-o", _workspace.Folder, "--source", feed.Folder, "--cache", feed.Cache)
            .Expect(0);

        using ZipArchive package = ZipFile.OpenRead(Assert.Single(Directory.GetFiles(_workspace.Folder)));
        package.ExtractToDirectory(_workspace.PathOf("in"));
        Assert.Equal(
            ["NanoFilter.Runtime.dll", "NanoFilter.Runtime.pe", "NanoFilter.Runtime.xml"],
            Directory.GetFiles(_workspace.PathOf("in/lib")).Select(Path.GetFileName).Order()
        );
        Assert.Contains(
            "id=\"nanoFramework.CoreLibrary\" version=\"1.17.11\"",
            File.ReadAllText(_workspace.PathOf("in/NanoFilter.Runtime.nuspec"))
        );
        NanoRules.Require(_workspace.PathOf("in/lib/NanoFilter.Runtime.dll"));
    }

    public void Dispose() => _workspace.Dispose();

    private static byte[] Bytes(Filter filter) => Words.ToBytes(BoardImage.Of(filter).Content);
}
