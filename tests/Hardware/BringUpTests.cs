namespace NanoFilter.Tests.Hardware;

public sealed class BringUpTests
{
    [Fact]
    public void ThePagesCommands_EndInAPassingAnalogTest_OnTheVirtualBoard()
    {
        using var workspace = new Workspace();
        string[] page = HardwarePage.Read("bring-up.md").Split('\n');

        // The exported image is a board's flash, so booting from that folder stands in for nanoff.
        string[] Place(string word) =>
            word switch
            {
                "COM4" => ["emulator", "--realistic", "--flash-dir", workspace.PathOf("image")],
                "filter.toml" or "hil.html" => [workspace.PathOf(word)],
                "-o" => [$"--output={workspace.PathOf("image")}"],
                _ => [word],
            };
        Outcome[] outcomes =
        [
            .. page.Where(line => line.StartsWith("nanofilter ", StringComparison.Ordinal))
                .Select(line =>
                    workspace.Run([.. line.Replace("-o image", "-o").Split(' ').Skip(1).SelectMany(Place)]).Expect(0)
                ),
        ];

        Assert.Matches(@"adc_zero +\| pass", outcomes[^1].Out);
        Assert.All(
            page.SelectMany(line => line.Split(' '))
                .Where(word => word.StartsWith("firmware/", StringComparison.Ordinal) && !word.Contains("/bin/")),
            path => Assert.True(File.Exists(workspace.PathOf(path)), path)
        );
    }

    [Fact]
    public void ThePage_AndTheWorkflow_BuildTheFirmwareAlike()
    {
        string workflow = File.ReadAllText(Repository.PathOf(".github/workflows/firmware.yml"));
        string[] page = HardwarePage.Read("bring-up.md").Split('\n');

        Assert.Contains(page.Single(line => line.StartsWith("nuget ", StringComparison.Ordinal)), workflow);
        Assert.Contains(page.Single(line => line.StartsWith("msbuild ", StringComparison.Ordinal)), workflow);
        Assert.Contains(page.Single(line => line.Contains("--deploy ")).Split(' ')[^1], workflow);
    }
}
