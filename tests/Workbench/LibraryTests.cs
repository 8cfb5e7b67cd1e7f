using System.Globalization;
using NanoFilter.Cli;

namespace NanoFilter.Tests.Workbench;

public sealed class LibraryTests : IDisposable
{
    private readonly Workspace _workspace = new();

    [Theory]
    [InlineData("ecg")]
    [InlineData("sensor")]
    public void InAnyCulture_TheLibraryWritesWhatTheToolDoes(string example)
    {
        string spec = Repository.PathOf($"examples/{example}.toml"),
            file = _workspace.PathOf("filter.json"),
            page = _workspace.PathOf("page.html");
        _workspace.Run("design", spec, "-o", file).Expect(0);
        string json = _workspace.Run("analyze", file, "--json", "--report", page).Expect(0).Out;
        string[] targets = ["c", "csharp", "scipy", "cmsis", "csv"];
        Array.ForEach(targets, to => _workspace.Run("export", file, "--to", to, "-o", _workspace.PathOf(to)).Expect(0));

        CultureInfo.CurrentCulture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        CultureInfo.CurrentCulture.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture.NumberFormat.NegativeSign = "−";
        Filter filter = Designer.Design(SpecFiles.Load(spec));

        Assert.Equal(File.ReadAllText(file), FilterFiles.ToText(filter));
        Assert.Equal(json, FilterReports.Json(FilterFiles.Load(file)));
        Assert.Equal(
            File.ReadAllText(page).Replace("--json", "the json option"),
            FilterReports.Html(FilterFiles.Load(file))
        );
        Assert.All(targets, target =>
            Assert.Equal(
                Directory.GetFiles(_workspace.PathOf(target)).Order().Select(File.ReadAllBytes),
                FilterExport.Of(filter, target).Files.OrderBy(one => one.Key).Select(one => one.Value.ToArray())
            )
        );
        Assert.Equal("0,5", $"{0.5}");
    }

    [Fact]
    public void ASavedSpec_LoadsEqual()
    {
        FilterSpec spec = SpecFiles.Load(Repository.PathOf("examples/ecg.toml"));
        SpecFiles.Save(spec, _workspace.PathOf("other.toml"));

        Assert.Equal(spec, SpecFiles.Load(_workspace.PathOf("other.toml")));
        Assert.NotEqual(spec, SpecFiles.Parse(SpecFiles.ToText(spec).Replace("360", "361")));
    }

    [Fact]
    public void DoubtfulCoefficients_AreNeverTakenSilently()
    {
        const string Spec = "rate = 100\ntype = 'coefficients'\nb = [4096, 8192, 4096]";
        List<string> warnings = [];
        SpecFiles.Parse(Spec, onWarning: warnings.Add);

        Assert.Contains("divide_by", Assert.Single(warnings));
        Assert.Contains("divide_by", Assert.Throws<InputException>(() => SpecFiles.Parse(Spec)).Message);
        _workspace.Run("compare", _workspace.Write("spec.toml", Spec)).Expect(0, "divide_by");
    }

    [Fact]
    public void AFilterPutTogetherWrongly_IsNeitherSavedNorExported()
    {
        var unstable = new IirStage { Sections = [new Section(1, 0, 0, 0, -3, 0, 0)] };
        var filter = new Filter("mine", 100, [unstable]);

        Assert.Throws<InputException>(() => FilterFiles.Save(filter, _workspace.PathOf("filter.json")));
        Assert.Throws<InputException>(() => FilterExport.Of(filter, "c"));
        Assert.Empty(Directory.GetFiles(_workspace.Folder));
    }

    [Fact]
    public void EveryControl_IsAFlagOfTheTool_AndNoMessageBelowItNamesOne()
    {
        var commands = Tool.Commands(new Terminal(TextWriter.Null, TextWriter.Null, _workspace.Folder)).Subcommands;
        string[] flags = [.. commands.SelectMany(command => command.Options.Select(option => option.Name))];
        Type[] layers =
        [
            typeof(CompilerControls),
            typeof(FormatsControls),
            typeof(BoardControls),
            typeof(WorkbenchControls),
        ];
        Control[] controls =
        [
            .. from getter in layers.SelectMany(layer => layer.GetMethods())
            where getter.ReturnType == typeof(Control)
            select (Control)getter.Invoke(null, null)!,
        ];
        Assert.Contains(Control.Range, controls);
        Assert.All(
            controls.Where(control => commands.All(one => FlagNames.Of(control) != $"`nanofilter {one.Name}`")),
            control => Assert.NotEmpty(FlagNames.Of(control).Split(' ', '`').Intersect(flags))
        );

        // The deployment passes flags of the same names to other programs, and a new nf.config has comments.
        Assert.Empty(
            from part in "Design Formats Compiler Emulator Board Workbench".Split(' ')
            from type in Mono.Cecil.ModuleDefinition.ReadModule(PathOf(part)).GetTypes()
            where type.Name is not (nameof(Toolchain) or nameof(Nanoff) or nameof(ConfigTemplate))
            from method in type.Methods.Where(method => method.HasBody)
            from text in method.Body.Instructions.Select(instruction => instruction.Operand).OfType<string>()
            where text.Split(' ', '`', '(', '.', ',').Intersect(flags).Any()
            select text
        );

        static string PathOf(string part) => Path.Combine(AppContext.BaseDirectory, $"NanoFilter.{part}.dll");
    }

    public void Dispose() => _workspace.Dispose();
}
