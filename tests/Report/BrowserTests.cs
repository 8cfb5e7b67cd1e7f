using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace NanoFilter.Tests.Report;

public sealed partial class BrowserTests
{
    private const string Name = "</script><img src=x onerror=document.title='ran'> <!-- é";

    private const string CatchErrors = "const errors = []; onerror = onsecuritypolicyviolation = e => errors.push(e);";

    /// <summary>Opens the page from a file, and lets BrowserProbe.js use it as a person would.</summary>
    [Fact]
    public void InChromium_EveryChartDraws_Zooms_AndReadsOut()
    {
        string chromium = ExternalProgram.Require("chromium");
        using var workspace = new Workspace();
        string html = workspace.Report("analyze", $"name = \"{Name}\"\n{Pages.Lowpass}");
        string page = workspace.Write(
            "probed.html",
            html.Replace("<body>", $"<body><script>{CatchErrors}</script>")
                .Replace(
                    "</body>",
                    $"<script>{File.ReadAllText(Repository.PathOf("tests/Report/BrowserProbe.js"))}</script></body>"
                )
        );

        string dom = ExternalProgram
            .Run(
                chromium,
                workspace.Folder,
                [
                    "--headless",
                    "--disable-gpu",
                    "--disable-quic",
                    "--no-first-run",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                    $"--user-data-dir={workspace.PathOf("profile")}",
                    // Chromium will not start as root with its sandbox on.
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                    "--window-size=1280,900",
                    "--virtual-time-budget=5000",
                    "--dump-dom",
                    new Uri(page).AbsoluteUri,
                ]
            )
            .Expect(0)
            .Out;
        JsonNode seen = JsonNode.Parse(WebUtility.HtmlDecode(Findings().Match(dom).Groups[1].Value))!;

        Assert.Equal("[]", seen["errors"]!.ToJsonString());
        Assert.Equal(Name, (string)seen["heading"]!);
        Assert.Equal(0, (int)seen["images"]!);
        Assert.Equal(Pages.Charts(html).Keys, seen["drawn"]!.AsArray().Select(title => (string)title!));
        Assert.Equal(50, (double)seen["readHz"]!, 1.0);
        Assert.Equal(0, (double)seen["readDb"]!, 0.5);
        Assert.Equal(100, (double)seen["zoomed"]![0]!, 1.0);
        Assert.Equal(200, (double)seen["zoomed"]![1]!, 1.0);
        Assert.Equal("[0,500]", seen["reset"]!.ToJsonString());
        Assert.Equal(0.5, (double)seen["shareOfLogMiddle"]!, 0.01);
        Assert.Contains("radius 1", (string)seen["zero"]!);
        Assert.StartsWith("Step 1 of", (string)seen["firstStep"]!);
    }

    [GeneratedRegex("<pre id=\"findings\">(.*?)</pre>")]
    private static partial Regex Findings();
}
