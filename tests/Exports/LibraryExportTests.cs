using System.Globalization;
using System.Text.RegularExpressions;
using NanoFilter.Cli;
using NanoFilter.Formats.Exports;
using NanoFilter.Formats.Exports.Libraries;

namespace NanoFilter.Tests.Exports;

/// <summary>The generated C runs against stand-in libraries, which share no code with the exporter's models.</summary>
public sealed partial class LibraryExportTests
{
    private const string Lopsided = "rate = 2\ntype = 'coefficients'\nb = [0.5, -0.25, 0.125, 0.0625, 0.25]";
    private const string Loud = "rate = 2\ntype = 'coefficients'\nb = [1.5, -0.75]";
    private const string Quiet = "rate = 2\ntype = 'coefficients'\nb = [0.0004, -0.0002, 0.0003]\nshift = 26";
    private const string Gentle = "rate = 1000\ntype = 'lowpass'\nmethod = 'butterworth'\norder = 4\ncutoff = 250";
    private const string Slow = "rate = 8000\ntype = 'lowpass'\nmethod = 'butterworth'\norder = 2\ncutoff = 2";
    private const string Fir =
        "rate = 1000\ntype = 'lowpass'\nmethod = 'equiripple'\npass = 50\nstop = 120\nripple_db = 0.2\n";

    public static TheoryData<string, string, string[], string> Cases =>
        new()
        {
            { Lopsided, "cmsis", [], "arm_fir_q15" },
            { Loud, "cmsis", [], "arm_fir_q15" },
            { Loud, "cmsis", ["--format", "q31"], "arm_fir_q31" },
            { Lopsided, "cmsis", ["--format", "F32"], "arm_fir_f32" },
            { Fir + "attenuation_db = 50", "cmsis", [], "arm_fir_q15" },
            { Fir + "attenuation_db = 85", "cmsis", [], "arm_fir_q31" },
            { Gentle, "cmsis", [], "arm_biquad_cascade_df1_q15" },
            { Gentle, "cmsis", ["--format", "f32"], "arm_biquad_cascade_df2T_f32" },
            { ExportWorkspace.Ecg, "cmsis", [], "arm_biquad_cascade_df1_q31" },
            { Slow, "cmsis", [], "arm_biquad_cas_df1_32x64_q31" },
            { Lopsided, "esp-dsp", [], "dsps_fird_s16" },
            { Fir + "attenuation_db = 85", "esp-dsp", [], "dsps_fird_s16" },
            { Quiet, "esp-dsp", [], "dsps_fird_s16" },
            { Lopsided, "esp-dsp", ["--format", "f32"], "dsps_fir_f32" },
            { Gentle, "esp-dsp", [], "dsps_biquad_f32" },
        };

    [Theory]
    [MemberData(nameof(Cases))]
    public void Export_PassesItsSelfTest_AndFollowsTheFilterWithoutDelayOrWrapping(
        string spec,
        string target,
        string[] flags,
        string function
    )
    {
        using var workspace = new Workspace();
        Assert.Contains($", {function}:", workspace.Export(spec, target, flags).Expect(0).Out);
        var random = new Random(1);
        short[] input =
        [
            .. Enumerable.Range(0, 500).Select(_ => (short)random.Next(-8000, 8000)),
            .. Enumerable.Range(0, 200).Select(n => n < 100 ? short.MaxValue : short.MinValue),
        ];

        (int wrong, double[] output) = Run(workspace, target, input);

        Assert.Equal(0, wrong);
        double[] expected = [.. ExactModel.Run(Designed(workspace), input).Select(y => (double)y)];
        double[] errors = [.. output.Zip(expected, (got, want) => Math.Abs(Math.Clamp(got, -32768, 32767) - want))];
        // A requantized filter may differ by its ripple. A section of Q15 saturates sooner than the firmware's does.
        Assert.InRange(errors[..500].Max(), 0, spec.Contains("ripple_db") && function == "arm_fir_q15" ? 60 : 8);
        Assert.InRange(errors.Max(), 0, function == "arm_biquad_cascade_df1_q15" ? 8000 : 200);
    }

    [Theory]
    [InlineData(Fir + "attenuation_db = 50\ntaps = 41", "q15")]
    [InlineData(Fir + "attenuation_db = 50\ntaps = 41", "q31")]
    [InlineData(Fir + "attenuation_db = 50\ntaps = 41", "f32")]
    [InlineData(Gentle, "q15")]
    [InlineData(Gentle, "q31")]
    [InlineData(ExportWorkspace.Ecg, "q31")]
    public void OnHelium_AnyCount_GivesWhatOneCallOfThePortableKernelsGives(string spec, string format)
    {
        using var workspace = new Workspace();
        workspace.Export(spec, "cmsis", "--format", format).Expect(0);
        var random = new Random(3);
        short[] input = [.. Enumerable.Range(0, 3000).Select(_ => (short)random.Next(-30000, 30000))];
        double[] whole = Run(workspace, "cmsis", input).Output;

        (int wrong, double[] output) = Run(workspace, "cmsis", input, "-DHELIUM=1", "-DCOUNT=(turn%70)");

        Assert.Equal(0, wrong);
        Assert.InRange(output.Zip(whole, (got, want) => Math.Abs(got - want)).Max(), 0, format == "q31" ? 0.5 : 0);
    }

    [Fact]
    public void SelfTest_FailsOnAFaultThatOnlySomeCountsShow()
    {
        using var workspace = new Workspace();
        workspace.Export(Fir + "attenuation_db = 50\ntaps = 41", "cmsis").Expect(0);
        string source = File.ReadAllText(workspace.PathOf("probe_cmsis.c"));
        workspace.Write("probe_cmsis.c", source.Replace("part = count", "part = count == 10 ? 10 : count"));

        Assert.True(Run(workspace, "cmsis", [0], "-DHELIUM=1").Wrong > 0);
    }

    [Theory]
    [InlineData("cmsis")]
    [InlineData("esp-dsp")]
    public void Floats_FollowTheGivenCoefficients_AndNotTheirIntegers(string target)
    {
        using var workspace = new Workspace();
        string spec = """
            rate = 2
            [[stage]]
            type = 'coefficients'
            b = [0.3, 0.000001, -0.2]
            bits = 4
            [[stage]]
            type = 'coefficients'
            sos = [0.1, 0, 0, 1, -0.9, 0]
            bits = 16
            """;
        Assert.Contains("the floating-point design", workspace.Export(spec, target, "--format", "f32").Expect(0).Out);

        double[] output = Run(workspace, target, [short.MinValue, .. new short[39]]).Output;

        double y = 0;
        double[] taps = [0.3, 0.000001, -0.2, .. new double[37]];
        Assert.All(output.Zip(taps), pair => Assert.Equal(y = 0.9 * y - 3276.8 * pair.Second, pair.First, 0.001));
    }

    [Fact]
    public void Floats_KeepTheIntegers_WhereOnlyThoseMeetTheSpec()
    {
        var spec = new StageSpec(FilterType.Lowpass) { PassHz = [1], StopHz = [499], RippleDb = 1, AttenuationDb = 40 };
        var fir = new FirStage { Ideal = [0.4, 0.6], Taps = [1, 1], Shift = 1, Spec = spec };

        Export export = LibraryExport.Create(new Filter("probe", 1000, [fir]), DspLibrary.Cmsis, "f32");

        Assert.Contains(export.Notes, note => note.Contains("the integers' values"));
        Assert.Contains("0.5f, 0.5f", System.Text.Encoding.UTF8.GetString(export.Files[1].Bytes));
    }

    [Fact]
    public void NoiseThatALaterStageAmplifies_IsReported_AndDecidesTheFormat()
    {
        using var workspace = new Workspace();
        const string Spec = """
            rate = 2
            [[stage]]
            type = 'coefficients'
            b = [0.03125, 0.03125]
            [[stage]]
            type = 'coefficients'
            b = [16]
            """;
        Assert.Contains("Not in q15: the whole filter has noise", workspace.Export(Spec, "cmsis").Expect(0).Out);
        string said = workspace.Export(Spec, "cmsis", "--format", "q15").Expect(0, "stages together add").Out;
        var random = new Random(4);
        short[] input = [0, .. Enumerable.Range(0, 4000).Select(_ => (short)random.Next(-9000, 9000))];

        double[] output = Run(workspace, "cmsis", input).Output;

        double measured = Math.Sqrt(
            Enumerable.Range(1, 4000).Average(n => Math.Pow(output[n] - (input[n] + input[n - 1]) / 2.0, 2))
        );
        string reported = Noise().Matches(said)[^1].Groups[1].Value;
        Assert.Equal(measured, double.Parse(reported, CultureInfo.InvariantCulture), 0.05 * measured);
    }

    [Fact]
    public void ExportsOfTwoFilters_ToEveryTarget_ShareATranslationUnit()
    {
        using var workspace = new Workspace();
        foreach (string name in new[] { "one", "two" })
        {
            string spec = $"name = '{name}'\n{ExportWorkspace.Ecg.Replace("cutoff = 0.5", "cutoff = 20")}";
            Array.ForEach(["c", "cmsis", "esp-dsp"], target => workspace.Export(spec, target).Expect(0));
        }

        string[] sources = Directory.GetFiles(workspace.Folder, "*.c");
        workspace.Write("all.h", string.Concat(sources.Select(File.ReadAllText)));
        Array.ForEach(sources, File.Delete);

        double[] printed = workspace.RunC(
            "all.h",
            [0],
            """
            printf("%d %d ", one_cmsis_self_test(), one_esp_dsp_self_test());
            printf("%d %d ", two_cmsis_self_test(), two_esp_dsp_self_test() + x[0]);
            """
        );

        Assert.Equal([0, 0, 0, 0], printed);
    }

    [Fact]
    public void TheS3Kernel_GetsItsTapsReversed()
    {
        using var workspace = new Workspace();
        workspace.Export(Lopsided, "esp-dsp").Expect(0);

        (int wrong, double[] output) = Run(
            workspace,
            "esp-dsp",
            [16384, 0, 0, 0, 0, 0],
            "-Ddsps_fird_s16_aes3_enabled"
        );

        Assert.Equal(0, wrong);
        Assert.Equal([8192, -4096, 2048, 1024, 4096, 0], output);
    }

    [Theory]
    [InlineData("q15", "16384")]
    [InlineData("f32", "0.5f")]
    public void SelfTest_FailsOnAWrongCoefficient(string format, string tap)
    {
        using var workspace = new Workspace();
        workspace.Export(Lopsided, "cmsis", "--format", format).Expect(0);
        string source = File.ReadAllText(workspace.PathOf("probe_cmsis.c"));
        workspace.Write("probe_cmsis.c", source.Replace(tap, $"{tap} - {tap} / 1000"));

        Assert.True(Run(workspace, "cmsis", [0]).Wrong > 0);
    }

    [Fact]
    public void RequantizedTaps_MeetTheSpec_AsTheLibraryRunsThem()
    {
        using var workspace = new Workspace();
        string said = workspace.Export(Fir + "attenuation_db = 72\ntaps = 47", "cmsis").Expect(0).Out;
        Assert.Contains("Samples are q15", said);

        // An impulse of -1 is the one input for which truncation loses nothing.
        double[] taps = [.. Run(workspace, "cmsis", [short.MinValue, .. new short[99]]).Output.Select(y => -y / 32768)];

        double GainDb(double hz) =>
            20
            * Math.Log10(
                taps.Select((tap, n) => System.Numerics.Complex.FromPolarCoordinates(tap, 2 * Math.PI * hz * n / 1000))
                    .Aggregate((a, b) => a + b)
                    .Magnitude
            );
        double[] passband = [.. Enumerable.Range(0, 501).Select(k => GainDb(k / 10.0))];
        Assert.InRange(passband.Max() - passband.Min(), 0, 0.2);
        Assert.InRange(Enumerable.Range(1200, 3801).Max(k => GainDb(k / 10.0)), -200, -72);
    }

    [Fact]
    public void ReportedNoise_IsWhatTheLibraryAdds()
    {
        using var workspace = new Workspace();
        string said = workspace.Export(Lopsided, "cmsis").Expect(0).Out;
        var random = new Random(2);
        short[] input = [.. Enumerable.Range(0, 4000).Select(_ => (short)random.Next(-9000, 9000))];
        double[] taps = [0.5, -0.25, 0.125, 0.0625, 0.25];

        double measured = Math.Sqrt(
            Run(workspace, "cmsis", input)
                .Output.Select((y, n) => Math.Pow(y - taps.Take(n + 1).Select((tap, i) => tap * input[n - i]).Sum(), 2))
                .Average()
        );

        Assert.Equal(measured, double.Parse(Noise().Match(said).Groups[1].Value, CultureInfo.InvariantCulture), 0.03);
    }

    [Theory]
    [InlineData(ExportWorkspace.Ecg, "cmsis", "q15", "stage 1")]
    [InlineData(Fir + "attenuation_db = 85", "cmsis", "q15", "asked at least 85 dB")]
    [InlineData(Gentle, "esp-dsp", "q15", "no function")]
    [InlineData(Slow, "esp-dsp", "f32", "dsps_biquad_f32")]
    public void AFormatThatCannotWork_IsRefused_AndNothingIsWritten(
        string spec,
        string target,
        string format,
        string reason
    )
    {
        using var workspace = new Workspace();

        workspace.Export(spec, target, "--format", format).Expect(ExitCode.RequirementNotMet, reason, "--to c");

        Assert.Equal([workspace.PathOf("probe.toml")], Directory.GetFiles(workspace.Folder));
    }

    [Fact]
    public void AMoveToAnotherFormat_IsExplained_AndNoiseIsWarnedOf()
    {
        using var workspace = new Workspace();

        Assert.Contains("Not in q15, stage 1", workspace.Export(ExportWorkspace.Ecg, "cmsis").Expect(0).Out);
        workspace.Export(Gentle.Replace("250", "60"), "cmsis", "--format", "q15").Expect(0, "warning: Stage 1 adds");
    }

    private static Filter Designed(Workspace workspace) =>
        Designing.Load(workspace.PathOf("probe.toml"), new Work(workspace.Folder));

    /// <summary>The self-test's result, and the output for the input, in place and in steps of Q15.</summary>
    /// <remarks>The state starts as garbage. A flag may define COUNT, the samples in each call, from "turn".</remarks>
    private static (int Wrong, double[] Output) Run(
        Workspace workspace,
        string target,
        short[] input,
        params string[] flags
    )
    {
        string name = $"probe_{target.Replace('-', '_')}",
            header = File.ReadAllText(workspace.PathOf($"{name}.h"));
        (string type, string lsb) =
            header.Contains("Samples are q15") ? ("int16_t", "1.0")
            : header.Contains("Samples are q31") ? ("int32_t", "65536.0")
            : ("float", "(1 / 32768.0)");
        double[] printed = workspace.RunC(
            $"{name}.h",
            input.Select(x => (int)x),
            $$"""
            static {{name}}_state state;
            static {{type}} y[N];
            printf("%d\n", {{name}}_self_test());
            for (int n = 0; n < N; n++) { y[n] = ({{type}})(x[n] * {{lsb}}); }
            memset(&state, 0xff, sizeof state);
            if (!{{name}}_init(&state)) { return 1; }
            #ifndef COUNT
            #define COUNT N
            #endif
            for (int at = 0, turn = 0, count; at < N; at += count, turn++) {
                count = COUNT < N - at ? COUNT : N - at;
                {{name}}_process(&state, y + at, y + at, count);
            }
            for (int n = 0; n < N; n++) { printf("%f\n", y[n] / {{lsb}}); }
            """,
            flags
        );
        return ((int)printed[0], printed[1..]);
    }

    [GeneratedRegex(@"noise ([\d.]+) LSB")]
    private static partial Regex Noise();
}
