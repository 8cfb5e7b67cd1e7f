using NanoFilter.Tests.Compiler;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Cli;

/// <summary>Boards, folders and builds whose firmware is of another version than the tool.</summary>
public sealed class VersionTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("0x00_03_00", "firmware 0.3.0", "nanofilter deploy")]
    [InlineData("0x01_00_02", "firmware 1.0.2", "Update nanofilter")]
    public void ABoard_IsToldWhatToDo_AndItsFlashIsLeftAlone(string version, string found, string advice)
    {
        var folder = new FirmwareFolder(_workspace);
        Replace("../Device/Controller.cs", "0x00_04_00", version);
        string flash = _workspace.PathOf("flash");
        string[] board = ["--port", "emulator", "--flash-dir", flash, "--firmware", folder.Build()];

        _workspace.Run(["flash", _workspace.Write(Boards.Lowpass), .. board]).Expect(3, found, advice);
        _workspace.Run(["status", .. board]).Expect(3, found, advice);

        Assert.False(Directory.Exists(flash));
    }

    [Fact]
    public void AFolderAndItsBuild_AreToldHowToBeRenewed_AndNothingInThemChanges()
    {
        var folder = new FirmwareFolder(_workspace);
        Replace("Properties/AssemblyInfo.cs", "0.4.0", "0.3.0");
        string filter = _workspace.Write(Boards.Lowpass),
            build = folder.Build();
        File.Delete(folder.BuiltInPath);
        string[][] commands =
        [
            ["init", "--firmware"],
            ["build-in", filter],
            ["deploy", "-o", _workspace.PathOf("image.bin")],
            ["status", "--port", "emulator", "--firmware", build],
        ];

        Assert.All(commands, command => _workspace.Run(command).Expect(2, "firmware 0.3.0", "Move firmware/ away"));

        Assert.False(File.Exists(folder.BuiltInPath));
    }

    private void Replace(string file, string old, string wanted)
    {
        string path = _workspace.PathOf($"firmware/Esp32/{file}");
        File.WriteAllText(path, File.ReadAllText(path).Replace(old, wanted, StringComparison.Ordinal));
    }
}
