using NanoFilter.StandIns;
using NanoFilter.Tests.Deploy;

namespace NanoFilter.Tests.Hardware;

public sealed class BringUpTests(StandInFeed feed) : IClassFixture<StandInFeed>
{
    [Fact]
    public void ThePagesCommands_TakeABlankBoardToAPassingAnalogTest()
    {
        using var workspace = new Workspace { OpenPort = UsbBoard.Open };
        string usb = workspace.PathOf("usb"),
            flash = Directory.CreateDirectory(workspace.PathOf("flash")).FullName,
            firmware = workspace.PathOf("firmware.dll");
        new StandInBoard().Save(usb);
        string[] Place(string word, string line) =>
            word switch
            {
                "COM3" when line.Contains(" deploy ") => [usb, "--yes", "--source", feed.Folder, "--cache", feed.Cache],
                "COM3" => ["emulator", "--realistic", "--flash-dir", flash, "--firmware", firmware, .. Circuit(line)],
                "filter.toml" or "hil.html" or "live.csv" => [workspace.PathOf(word)],
                _ => [word],
            };

        // The board is bare until the analog test.
        static string[] Circuit(string line) => line.Contains("--analog") ? [] : ["--fault", "open-loopback"];

        string printed = "";
        foreach (string line in HardwarePage.Read("bring-up.md").Split('\n').Where(IsCommand))
        {
            string[] words = line.Split(' ');
            printed += workspace.Run([.. words.Skip(1).SelectMany(word => Place(word, line))]).Expect(0).Out;
            if (words[1] == "deploy")
            {
                var board = StandInBoard.Load(usb);
                File.WriteAllBytes(firmware, UsbBoard.FirmwareIn(board.Deployment));
                board.Files.ToList().ForEach(file => File.WriteAllBytes(Path.Combine(flash, file.Key), file.Value));
            }
        }

        Assert.Matches(@"noise, compiled kernel +\| pass", printed);
        Assert.Matches(@"adc_zero +\| pass", printed);
    }

    private static bool IsCommand(string line) => line.StartsWith("nanofilter ", StringComparison.Ordinal);
}
