using System.Text;
using System.Text.RegularExpressions;
using Mono.Cecil;
using NanoFilter.Firmware;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Native;

/// <summary>The assembly NanoFilter.Native against its native half.</summary>
public sealed partial class InteropTests
{
    private static string Glue => File.ReadAllText(Path.Combine(NativeSources.Folder, "NanoFilter_Native.cpp"));

    /// <summary>
    /// A checksum misses methods before the first native one, so each slot is held to its method too.
    /// </summary>
    [Fact]
    public void EverySlot_HoldsItsMethod_AndTheChecksumIsTheAssemblys()
    {
        using var module = ModuleDefinition.ReadModule(NanoClr.InteropPath);
        MethodDefinition[] methods =
        [
            .. from type in module.GetTypes().OrderBy(type => type.FullName, StringComparer.Ordinal)
            from method in type.Methods.OrderBy(method => !method.IsVirtual).ThenBy(method => method.IsStatic)
            select method,
        ];

        Assert.Equal(
            methods.Select(method => ($"{method.DeclaringType.Name}.{method.Name}", HandlerOf(method))),
            Slot().Matches(Glue).Select(slot => (slot.Groups["method"].Value, slot.Groups["handler"].Value))
        );
        Assert.Contains($"\"NanoFilter.Native\", 0x{methods.Aggregate(0u, Checksum):X8},", Glue);
        object greeting = methods[0].DeclaringType.Fields.Single(field => field.Name == "Greeting").Constant;
        Assert.Contains($"GREETING = 0x{greeting:X8};", Glue);
    }

    [Fact]
    public void ThePackage_HasTheSameSlots()
    {
        static string[] Slots(Stream assembly)
        {
            using var module = ModuleDefinition.ReadModule(assembly);
            return [.. module.GetTypes().SelectMany(type => type.Methods).Select(method => method.FullName)];
        }

        using var feed = new Deploy.StandInFeed();
        using var workspace = new Workspace();
        workspace
            .Run("pack-runtime", "--native", "-o", workspace.Folder, "--source", feed.Folder, "--cache", feed.Cache)
            .Expect(0);
        System.IO.Compression.ZipFile.ExtractToDirectory(
            Directory.GetFiles(workspace.Folder).Single(),
            workspace.PathOf("out")
        );

        using FileStream packed = File.OpenRead(workspace.PathOf("out/lib/NanoFilter.Native.dll")),
            tested = File.OpenRead(NanoClr.InteropPath);
        Assert.Equal(Slots(tested), Slots(packed));
        Assert.True(File.Exists(workspace.PathOf("out/lib/NanoFilter.Native.pe")));
    }

    [Fact]
    public void OnNanoClr_BlocksGiveTheModelsBits_AndMisuseThrows()
    {
        NanoClr.RequireEngine();
        var random = new Random(2);
        Filter[] filters = [.. Enumerable.Range(0, 12).Select(_ => Pipelines.Small(random))];
        int[] input = [.. Enumerable.Range(0, 300).Select(n => random.Next(-40_000, 40_000) << (n / 200 * 9))];
        string images = string.Join(
            ", ",
            filters.Select(f => KernelProgram.ArrayOf("byte", Words.ToBytes(BoardImage.Of(f).Content)))
        );

        string[] lines = NanoClr.RunWithInterop($$"""
            byte[][] images = { {{images}} };
            int[] input = {{KernelProgram.ArrayOf("int", input)}}, output = new int[300];
            foreach (byte[] image in images)
            {
                var filter = new NativeFilter(image);
                filter.Process(input, output, 7);
                filter.Reset();
                int made = filter.Process(input, output, 300);
                for (int i = 0; i < made; i++) Console.WriteLine("y " + output[i]);
            }

            var narrow = new NativeFilter({{KernelProgram.ArrayOf("int", BoardImage.Of(Boards.Average(2)).Content)}});
            short[] both = { 100, -300, 32767 };
            narrow.Process(both, both, 3);
            foreach (short y in both) Console.WriteLine("short " + y);
            try { narrow.Process(both, both, 4); } catch (ArgumentOutOfRangeException) { Console.WriteLine("threw 1"); }
            try { new NativeFilter(new byte[40]); } catch (ArgumentException) { Console.WriteLine("threw 2"); }
            try { Engine.ReadCounters(null); } catch (ArgumentException) { Console.WriteLine("threw 3"); }
            """);

        Assert.Equal(
            filters.SelectMany(f =>
                ExactModel.Run(
                    f,
                    input.Select(x => Math.Clamp(x, -1 << (f.SampleBits - 1), ~(-1 << (f.SampleBits - 1))))
                )
            ),
            NanoClr.Labelled("y", lines)
        );
        Assert.Equal(ExactModel.Run(Boards.Average(2), (int[])[100, -300, 32767]), NanoClr.Labelled("short", lines));
        Assert.Equal([1, 2, 3], NanoClr.Labelled("threw", lines));
    }

    private static string HandlerOf(MethodDefinition method) =>
        !method.IsInternalCall ? "nullptr"
        : method.Name switch
        {
            "RunShorts" => "Run<int16_t>",
            "RunInts" => "Run<int32_t>",
            var name => name,
        };

    /// <summary>As nanoFramework's metadata processor reckons it, for the types that this assembly uses.</summary>
    private static uint Checksum(uint crc, MethodDefinition method)
    {
        static string NameOf(TypeReference type) =>
            type.IsArray
                ? $"SZARRAY_{NameOf(type.GetElementType())}"
                : type.Name switch
                {
                    "Int16" => "I2",
                    "Int32" => "I4",
                    "Int64" => "I8",
                    _ => "VOID",
                };
        IEnumerable<string> types = method
            .Parameters.Select(p => p.ParameterType)
            .Prepend(method.ReturnType)
            .Select(NameOf);
        string name = $"{method.Name}___STATIC__{string.Join("__", types)}";

        // Nothing counts until the name of the first native method.
        string text =
            !method.IsInternalCall ? (crc == 0 ? "" : "NULL")
            : crc == 0 ? name
            : $"NanoFilter.Native{method.DeclaringType.FullName.Replace('.', '_')}{name}";
        foreach (byte value in Encoding.ASCII.GetBytes(text))
        {
            crc = Enumerable
                .Range(0, 8)
                .Aggregate(crc ^ ((uint)value << 24), (c, _) => (c << 1) ^ ((c >> 31) * 0x04C11DB7));
        }

        return crc;
    }

    [GeneratedRegex(@"^ +(?<handler>\S+), +// (?<method>\S+)\r?$", RegexOptions.Multiline)]
    private static partial Regex Slot();
}
