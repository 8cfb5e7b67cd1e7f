using System.Reflection;
using System.Runtime.Loader;
using System.Text;

namespace NanoFilter.Tests.Exports;

/// <summary>Each target's own toolchain reads back the unit, the scale and the channels' names.</summary>
public sealed class ConstantsTests : IDisposable
{
    private const string Unit = "=µ\"*/,??/\\'%";

    private const string Spec = $"""
        rate = 100
        unit = '''{Unit}'''
        range = [-20, 60]
        type = "gain"
        gain = 0.5
        """;

    /// <summary>The range's ends, then the offset and the step of an input and of an output.</summary>
    private static readonly double[] Scale = [-20, 60, 20, 80 / 65536.0, 10, 80 / 65536.0];

    private static readonly string[] Numbers =
    [
        "RANGE_LOW",
        "RANGE_HIGH",
        "INPUT_OFFSET",
        "INPUT_STEP",
        "OUTPUT_OFFSET",
        "OUTPUT_STEP",
    ];

    private readonly Workspace _workspace = new();

    private static double[] Expected => [.. Scale, .. Encoding.UTF8.GetBytes(Unit).Select(b => (double)b)];

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void InC()
    {
        _workspace.Export(Spec, "c").Expect(0);
        string statements =
            string.Concat(Numbers.Select(name => $"printf(\"%.17g \", PROBE_{name} + x[0]);"))
            + "for (const char *c = PROBE_UNIT; *c; c++) { printf(\"%d \", *c & 255); }";
        Assert.Equal(Expected, _workspace.RunC("probe.h", [0], statements));
    }

    [Theory]
    [InlineData("q15", "int16_t")]
    [InlineData("q31", "int32_t")]
    [InlineData("f32", "float")]
    public void InALibrarysOwnSamples_AValueGoesThroughTheFilter(string format, string type)
    {
        _workspace.Export(Spec, "cmsis", "--format", format).Expect(0);
        double[] printed = _workspace.RunC(
            "probe_cmsis.h",
            [50],
            $"""
            static probe_cmsis_state state;
            {type} sample = ({type})((x[0] - PROBE_CMSIS_INPUT_OFFSET) / PROBE_CMSIS_INPUT_STEP);
            probe_cmsis_init(&state);
            probe_cmsis_process(&state, &sample, &sample, 1);
            printf("%f %f", PROBE_CMSIS_OUTPUT_OFFSET + PROBE_CMSIS_OUTPUT_STEP * sample, (double)sample);
            """
        );

        Assert.Equal(25, printed[0], 0.002);
        Assert.Equal(0.375, printed[1] / format switch { "q15" => 1 << 15, "q31" => 1L << 31, _ => 1 }, 1e-4);
    }

    [Fact]
    public void InPython()
    {
        string python = ExternalProgram.Require("python3", "-c", "import scipy");
        _workspace.Export(Spec, "scipy").Expect(0);
        string script = $"from probe_filter import *; print({string.Join(',', Numbers)}, *UNIT.encode())";
        Assert.Equal(Expected, Printed(python, "-c", script));
    }

    [Fact]
    public void InOctave()
    {
        string octave = ExternalProgram.Require("octave-cli"),
            fields = string.Join(',', Numbers.Select(name => $"s.{name.ToLowerInvariant()}"));
        _workspace.Export(Spec, "matlab").Expect(0);
        string script = $"[~, ~, ~, ~, s] = probe_filter([]); printf('%.17g ', {fields}, double(s.unit))";
        Assert.Equal(Expected, Printed(octave, "--norc", "--no-history", "--eval", script));
    }

    [Theory]
    [InlineData("csharp")]
    [InlineData("runtime")]
    public void InCSharp(string target)
    {
        _workspace.Export(Spec, target, "--class", "Unit").Expect(2, "\"Unit\" is taken");
        _workspace.Export(Spec, target, "--class", "Probe").Expect(0);
        string assembly = NanoCompiler.Compile(
            _workspace.PathOf("probe.dll"),
            [File.ReadAllText(_workspace.PathOf("Probe.cs"))]
        );
        using var bytes = new MemoryStream(File.ReadAllBytes(assembly));
        Dictionary<string, object?> fields = new AssemblyLoadContext(null, isCollectible: true)
            .LoadFromStream(bytes)
            .GetType("NanoFilter.Generated.Probe")!
            .GetFields(BindingFlags.Public | BindingFlags.Static)
            .ToDictionary(field => field.Name, field => field.GetValue(null), StringComparer.OrdinalIgnoreCase);

        Assert.Equal(Scale, Numbers.Select(name => (double)fields[name.Replace("_", "")]!));
        Assert.Equal(Unit, fields["Unit"]);
    }

    [Fact]
    public void InCsv_WhereTextIsNoFormula()
    {
        _workspace.Export(Spec, "csv").Expect(0);
        string[] rows = File.ReadAllLines(_workspace.PathOf("probe_constants.csv"));

        Assert.Equal(["name,value", "unit,\"'=µ\"\"*/,??/\\'%\"", "range_low,-20"], rows[..3]);
        Assert.Contains("output_offset,10", rows);
    }

    [Theory]
    [InlineData("c", "probe.c")]
    [InlineData("cmsis", "probe_cmsis.c")]
    [InlineData("scipy", "probe_filter.py")]
    [InlineData("matlab", "probe_filter.m")]
    public void AnExportThatWasCoefficientsToImport_StillIs(string target, string file)
    {
        const string Taps = "\ntype = 'coefficients'\nb = [0.25, 0.5, 0.25]";
        string spec = _workspace.Write("again.toml", $"rate = 100\ntype = 'coefficients'\nfile = '{file}'");
        Outcome Imported(string keys)
        {
            _workspace.Export(keys + Taps, target).Expect(0);
            return _workspace.Run("design", spec);
        }

        Outcome plain = Imported("rate = 100"),
            scaled = Imported(Spec[..Spec.IndexOf("type", StringComparison.Ordinal)]);
        Assert.Equal((plain.ExitCode, plain.Out), (scaled.ExitCode, scaled.Out));
    }

    private double[] Printed(string program, params string[] args) =>
        ExportWorkspace.Numbers(ExternalProgram.Run(program, _workspace.Folder, args).Expect(0).Out);
}
