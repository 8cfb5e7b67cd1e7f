using System.CommandLine;
using System.Text.RegularExpressions;
using NanoFilter.Cli;

namespace NanoFilter.Tests.Cli;

/// <summary>What the README, the manual, the examples and --help show must work.</summary>
public sealed partial class ManualTests : IDisposable
{
    private readonly Workspace _workspace = new();

    private static string[] Pages =>
        [
            Repository.PathOf("README.md"),
            .. Directory.GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories),
            .. Directory.GetFiles(Repository.PathOf("hardware"), "*.md"),
        ];

    private RootCommand Commands => Tool.Commands(new Terminal(TextWriter.Null, TextWriter.Null, _workspace.Folder));

    /// <summary>A spec that starts with its file's name is saved, and a text block is what was printed last.</summary>
    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/tutorial.md")]
    [InlineData("docs/recipes.md")]
    public void APagesCommands_RunInOrder_AndPrintWhatItShows(string page)
    {
        _workspace.CopyIn(Repository.PathOf("examples"), "examples");
        string tool = Path.Combine(AppContext.BaseDirectory, "nanofilter.dll"),
            printed = "";
        int shown = 0;
        foreach (Match block in Fenced().Matches(File.ReadAllText(Repository.PathOf(page))))
        {
            string code = block.Groups["code"].Value;
            string[] lines = code.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            if (block.Groups["language"].Value == "toml" && lines[0].EndsWith(".toml", StringComparison.Ordinal))
            {
                _workspace.Write(lines[0][2..], code);
            }
            else if (block.Groups["language"].Value == "text")
            {
                Assert.All(lines.Except(["…"]), line => Assert.Contains(line, printed));
                shown++;
            }
            else
            {
                // The studio never ends by itself, and a serial port needs a board.
                printed = string.Concat(
                    from args in CommandsIn(code)
                    where args[0] != "studio" && !args.Contains("PORT")
                    select ExternalProgram.Run("dotnet", _workspace.Folder, [tool, .. args]).Expect(0).Out
                );
            }
        }

        Assert.True(shown > 0);
    }

    [Theory]
    [InlineData("ecg", 10, 60)]
    [InlineData("mains-hum", 20, 150)]
    [InlineData("sensor", 0.5, 12)]
    [InlineData("telephone", 1000, 50)]
    public void Example_PassesItsSignal_AndStopsItsNoise(string name, double signalHz, double noiseHz)
    {
        string path = _workspace.PathOf("filter.json"),
            output = _workspace.PathOf("out.s16");
        _workspace.Run("design", Repository.PathOf($"examples/{name}.toml"), "-o", path).Expect(0);
        double Amplitude(double hz)
        {
            _workspace
                .Run("run", path, FormattableString.Invariant($"tone:{hz},0.5"), "--seconds", "10", "-o", output)
                .Expect(0);
            byte[] bytes = File.ReadAllBytes(output);
            return bytes.Chunk(2).Skip(bytes.Length / 4).Max(pair => Math.Abs(BitConverter.ToInt16(pair) / 16384.0));
        }

        Assert.InRange(Amplitude(signalHz), 0.88, 1.12);
        Assert.InRange(Amplitude(noiseHz), 0, 0.0101);
    }

    [Fact]
    public void EveryCommand_HasAnExampleInItsHelp_ThatParses() => Assert.All(Commands.Subcommands, command =>
        {
            string[][] examples = CommandsIn(
                _workspace.Run(command.Name, "--help").Expect(0).Out.Split("Examples:")[1]
            );
            Assert.Contains(examples, args => args[0] == command.Name);
            Assert.All(examples, args => Assert.Empty(Commands.Parse(args).Errors));
        });

    [Fact]
    public void CommandsInTheManual_Parse() =>
        Assert.All(
            Pages
                .SelectMany(page => Fenced().Matches(File.ReadAllText(page)))
                .SelectMany(block => CommandsIn(block.Groups["code"].Value)),
            args => Assert.True(Commands.Parse(args).Errors.Count == 0, string.Join(' ', args))
        );

    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/spec.md")]
    [InlineData("docs/internals/filter-file.md")]
    public void FirstSampleFile_OnThePage_IsValid(string page)
    {
        string code = Fenced()
            .Matches(File.ReadAllText(Repository.PathOf(page)))
            .First(block => block.Groups["language"].Value is "toml" or "json")
            .Groups["code"]
            .Value;
        _workspace.Run("analyze", _workspace.Write("sample", code)).Expect(0);
    }

    [Fact]
    public void Links_LeadToFilesAndHeadings() =>
        Assert.All(
            Pages.SelectMany(page => Link().Matches(File.ReadAllText(page)).Select(link => (Page: page, link.Groups))),
            link =>
            {
                (string path, string anchor) = (link.Groups["path"].Value, link.Groups["anchor"].Value);
                string target =
                    path.Length == 0 ? link.Page : Path.GetFullPath(path, Path.GetDirectoryName(link.Page)!);
                Assert.True(Path.Exists(target), $"{link.Page} links to {path}.");
                Assert.True(
                    anchor.Length == 0
                        || File.ReadLines(target).Any(line => line.StartsWith('#') && AnchorOf(line) == anchor),
                    $"{link.Page} links to {path}#{anchor}."
                );
            }
        );

    public void Dispose() => _workspace.Dispose();

    private static string AnchorOf(string heading) =>
        string.Concat(
            heading
                .TrimStart('#', ' ')
                .ToLowerInvariant()
                .Replace(' ', '-')
                .Where(c => char.IsLetterOrDigit(c) || c is '-' or '_')
        );

    private static string[][] CommandsIn(string text) =>
        [
            .. CommandLine()
                .Matches(text)
                .Select(line => line.Groups["args"].Value.Split(' ', StringSplitOptions.RemoveEmptyEntries)),
        ];

    [GeneratedRegex(
        @"^[ $]*(nanofilter|dotnet run --project host-designer/Cli --) (?<args>[a-z-]+( [^#|>\r\n]*)?)(?=$|[#|>\r])(?<!\.)",
        RegexOptions.Multiline
    )]
    private static partial Regex CommandLine();

    [GeneratedRegex(@"^```(?<language>\w*)\r?\n(?<code>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fenced();

    [GeneratedRegex(@"\]\((?<path>[^:)#]*)(#(?<anchor>[^)]*))?\)")]
    private static partial Regex Link();
}
