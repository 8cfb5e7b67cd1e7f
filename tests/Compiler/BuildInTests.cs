using System.Text.Json.Nodes;
using NanoFilter.Tests.IlRules;

namespace NanoFilter.Tests.Compiler;

public sealed class BuildInTests : IDisposable
{
    private const string Spec = """
        rate = 360
        [[stage]]
        type = "notch"
        at = 60
        width = 2
        [[stage]]
        type = "lowpass"
        method = "window"
        window = "hamming"
        taps = 41
        cutoff = 40
        """;

    private readonly Workspace _workspace = new();
    private readonly FirmwareFolder _firmware;
    private readonly string _spec;
    private readonly string _slot;

    public BuildInTests()
    {
        _firmware = new FirmwareFolder(_workspace);
        _spec = _workspace.Write("chain.toml", Spec);
        _slot = _firmware.BuiltInPath;
    }

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void TheBoard_UsesTheCompiledKernel_ForThatFilterAlone()
    {
        _workspace.Run("build-in", _spec).Expect(0);
        string firmware = _firmware.Build();
        NanoRules.Require(firmware);
        string[] board = ["--port", "emulator", "--firmware", firmware, "--flash-dir", _workspace.PathOf("flash")];

        _workspace.Run(["flash", _spec, .. board]).Expect(0);
        Assert.Equal("compiled", KernelInUse());
        string report = _workspace.Run(["hil", _spec, .. board]).Expect(0).Out;
        Assert.Contains("noise, compiled kernel", report, StringComparison.Ordinal);
        Assert.Contains("noise, table kernel", report, StringComparison.Ordinal);

        _workspace
            .Run([
                "flash",
                _workspace.Write("other.toml", Spec.Replace("40", "41", StringComparison.Ordinal)),
                .. board,
            ])
            .Expect(0);
        Assert.Equal("table-driven", KernelInUse());

        string KernelInUse() =>
            (string)JsonNode.Parse(_workspace.Run(["status", "--json", .. board]).Expect(0).Out)!["kernel"]!;
    }

    [Fact]
    public void Emulate_RunsTheCompiledKernel_WithTheSameCodesAtThePin()
    {
        _workspace.Run("build-in", _spec).Expect(0);
        string bundled = Emulate();
        Assert.Equal(bundled, Emulate("--firmware", _firmware.Build()));

        // If the table-driven kernel had run, a fault put into the compiled one would not show.
        File.WriteAllText(_slot, File.ReadAllText(_slot).Replace(">> 13", ">> 14", StringComparison.Ordinal));
        Assert.NotEqual(bundled, Emulate("--firmware", _firmware.Build()));

        string Emulate(params string[] flags)
        {
            string output = _workspace.PathOf("pins.csv");
            _workspace
                .Run(["emulate", _spec, "--input", "ecg:70,0.8", "--seconds", "3", "-o", output, .. flags])
                .Expect(0);
            return File.ReadAllText(output);
        }
    }

    [Fact]
    public void TheLargestKernel_LeavesRoomInTheFirmware() =>
        NanoRules.Require(_firmware.BuildWith(HardFilters.All["16 stages of 200 taps"]));

    [Fact]
    public void Remove_PutsBackTheFileAsItWasShipped()
    {
        byte[] shipped = File.ReadAllBytes(_slot);
        Assert.SkipWhen(shipped[0] == '/', "This checkout has a filter built in.");
        _workspace.Run("build-in", _spec, "--project", _workspace.Folder).Expect(0);
        Assert.NotEqual(shipped, File.ReadAllBytes(_slot));
        Assert.StartsWith("Removed", _workspace.Run("build-in", "--remove").Expect(0).Out, StringComparison.Ordinal);
        Assert.Equal(shipped, File.ReadAllBytes(_slot));
        Assert.StartsWith("No filter", _workspace.Run("build-in", "--remove").Expect(0).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void AFileThatTheUserWrote_IsKept()
    {
        File.WriteAllText(_slot, "// mine");
        _workspace.Run("build-in", _spec).Expect(2, "BuiltInFilter.cs", "Move it away");
        _workspace.Run("build-in", "--remove").Expect(2);
        Assert.Equal("// mine", File.ReadAllText(_slot));
    }

    [Fact]
    public void BadUsage_IsExplained()
    {
        _workspace.Run("build-in").Expect(2, "FILTER or --remove");
        _workspace.Run("build-in", _spec, "--remove").Expect(2, "FILTER or --remove");
        _workspace.Run("build-in", _spec, "--project", _workspace.PathOf("firmware")).Expect(2, "init --firmware");
    }
}
