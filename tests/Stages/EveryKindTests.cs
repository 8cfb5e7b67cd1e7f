using NanoFilter.Compiler;
using NanoFilter.Firmware;
using NanoFilter.Formats.Exports;
using NanoFilter.Formats.Exports.Libraries;
using NanoFilter.Formats.Filters;
using NanoFilter.Tests.Compiler;
using NanoFilter.Tests.Exports;

namespace NanoFilter.Tests.Stages;

/// <summary>Takes every registered kind of stage through every consumer, against <see cref="KindModels"/>.</summary>
public sealed class EveryKindTests : IDisposable
{
    private const int Longest = 40;

    private static readonly FirStage KeepOneInThree = new() { Taps = [2], Shift = 1, Ideal = [1], Decimation = 3 };

    private readonly Workspace _workspace = new();

    public static TheoryData<string> Kinds => [.. ParametricKinds.All.Select(kind => kind.Name)];

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void EachKind_HasItsOwnNumber_AndAModel()
    {
        Assert.Distinct([1, 2, 3, .. ParametricKinds.All.Select(kind => kind.Number)]);
        Assert.Equal(ParametricKinds.All.Select(kind => kind.Name).Order(), KindModels.All.Keys.Order());
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void TheDesktop_TheFirmware_AndTheRuntimeLibrary_GiveTheModelsBits_FromAFileAndAnImage(string kind) =>
        Assert.All(FiltersOf(kind), filter =>
        {
            int[] input = ExactModel.WideHardSignal(filter),
                wanted = ExactModel.Run(filter, input),
                output = new int[input.Length];
            FilterImage image = BoardImage.Of(filter);
            var desktop = new FilterProcessor(filter);
            int first = desktop.Process(input.AsSpan(0, 101), output),
                rest = desktop.Process(input.AsSpan(101), output.AsSpan(first));
            var library = new NanoFilter.Runtime.Filter(Words.ToBytes(image.Content));

            Assert.Equal(filter, FilterFileReader.Parse(FilterFileWriter.ToText(filter), "f.json"));
            Assert.Equal(filter.Stages[^1], BoardImage.ToFilter(image).Stages[^1]);
            Assert.Equal(filter.Decimation, image.Decimation);
            Assert.Equal(wanted, output[..(first + rest)]);
            Assert.Equal(wanted, Kept(input.Select(TableChain.Of(image.ReadCoefficients()).Step)));
            Assert.Equal(wanted, output[..library.CreateState().Process(input, output, input.Length)]);
        });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void TheDoublePrecisionForm_FollowsTheModel(string kind) =>
        Assert.All(FiltersOf(kind), filter =>
        {
            double[] signal = Gentle(filter);
            AssertFollows(filter, signal[..new FloatProcessor(filter).Process(signal)]);
        });

    [Fact]
    public void TheEngine_GivesTheModelsBits()
    {
        Filter[] filters = [.. ParametricKinds.All.SelectMany(kind => FiltersOf(kind.Name))];
        string program = NativeSources.Build(_workspace, "address,undefined", CoreCases.Source);
        var random = new Random(1);

        (Refusal Status, int[] Output)[] answers = CoreCases.Answer(
            _workspace,
            [.. filters.Select(filter => (BoardImage.Of(filter).Content, ExactModel.WideHardSignal(filter)))],
            () => random.Next(1, 70),
            args => ExternalProgram.Run(program, _workspace.Folder, args).Expect(0)
        );

        Assert.All(filters, (f, i) => Assert.Equal(ExactModel.Run(f, ExactModel.WideHardSignal(f)), answers[i].Output));
    }

    /// <summary>The driver includes the source, so that it can ask the kind's check how much state it needs.</summary>
    [Theory]
    [MemberData(nameof(Kinds))]
    public void ExportedC_GivesTheModelsBits_AndPrimesAsTheFirmwareDoes(string kind)
    {
        Filter filter = FiltersOf(kind).First();
        var stage = (ParametricStage)filter.Stages[0];
        int[] input = ExactModel.WideHardSignal(filter),
            levels = [0, -20_000, 31_000];
        CExport.Create(filter).WriteTo(_workspace.Folder);
        File.Move(_workspace.PathOf("probe.c"), _workspace.PathOf("probe.inc"));

        double[] output = _workspace.RunC(
            "probe.inc",
            input,
            $$"""
            static const int16_t levels[] = { {{string.Join(", ", levels)}} };
            probe_state state;
            nfl_needs needs = { 0, 1 };
            if (!nfl_{{kind.Replace('-', '_')}}_check(&probe_stage1_parameters, &needs)) { return 1; }
            printf("%d %d\n", needs.state_words, needs.factor);
            for (int k = -1; k < 3; k++) {
                if (k < 0) { probe_init(&state); } else { probe_prime(&state, levels[k]); }
                for (int n = k < 0 ? 0 : 101; n < N; n++) {
                    int16_t y = (int16_t)x[n];
                    if (probe_process(&state, &y, &y, 1)) { printf("%d\n", y); }
                }
            }
            """,
            "-Wconversion",
            "-Wshadow"
        );

        int[] wanted =
        [
            stage.NativeStateWords,
            stage.Factor,
            .. ExactModel.Run(filter, input),
            .. ExactModel.Run(filter, input[101..]),
            .. levels[1..].SelectMany(level => AfterPriming(stage, level, input[101..])),
        ];
        Assert.Equal(wanted, output.Select(y => (int)y));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ExportedCSharp_GivesTheModelsBits_AndKeepsToTheInterpretersRules(string kind) =>
        RequireExported(kind, onNanoClr: false);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ExportedCSharp_GivesTheModelsBits_OnTheInterpreter(string kind) =>
        RequireExported(kind, onNanoClr: true);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ABuiltInKernel_GivesTheModelsBits(string kind)
    {
        Filter filter = FiltersOf(kind).Last(one => one.SampleBits == 16);
        using var program = new KernelProgram(KernelUnderTest.BuiltIn, filter);
        short[] input = ExactModel.HardSignal(filter),
            output = new short[input.Length];

        Assert.Equal(ExactModel.Run(filter, input), output[..program.Start()(input, output, input.Length)]);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ItsPrice_IsThatOfTheIlThatRuns(string kind)
    {
        Filter filter = FiltersOf(kind).First();
        double predicted = KernelProgram.Predicted(KernelUnderTest.TableDriven, filter).Instructions;

        Assert.Equal(IlMeter.Measure(KernelUnderTest.TableDriven, filter).WorstCase, predicted, 0.1 * predicted);
    }

    [Fact]
    public void AMedianOfThree_WhichHasAFormOfItsOwn_IsExact_AndPriced()
    {
        Filter filter = RandomFilters.Of(new MedianStage(3));
        int[] input = [.. Enumerable.Range(0, 27).SelectMany(n => new[] { n / 9, n / 3 % 3, n % 3 })];
        double predicted = KernelProgram.Predicted(KernelUnderTest.TableDriven, filter).Instructions;

        Assert.Equal(ExactModel.Run(filter, input), input.Select(new MedianStage(3).CreateState().Step));
        Assert.Equal(IlMeter.Measure(KernelUnderTest.TableDriven, filter).WorstCase, predicted, 0.1 * predicted);
    }

    [Fact]
    public void SciPy_FollowsTheModel_OrRefusesByName()
    {
        string python = ExternalProgram.Require("python3", "-c", "import scipy");
        RequireScripts(filter => SciPyExport.Create(filter), kind => kind.SciPy, lines =>
        {
            string script = string.Concat(lines.Select(l => $"import {l.Name}; print(*{l.Name}.apply({l.X}))\n"));
            return ExternalProgram.Run(python, _workspace.Folder, _workspace.Write("all.py", script));
        });
    }

    [Fact]
    public void Matlab_FollowsTheModel_OrRefusesByName()
    {
        string octave = ExternalProgram.Require("octave-cli");
        RequireScripts(filter => MatlabExport.Create(filter), kind => kind.Matlab, lines =>
        {
            string script = string.Concat(lines.Select(l => $"printf('%.17g ', {l.Name}({l.X})); disp('');\n"));
            return ExternalProgram.Run(octave, _workspace.Folder, "--norc", _workspace.Write("runs.m", script));
        });
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ALibraryWithNoFunctionForIt_RefusesItByName(string kind) =>
        Assert.Contains(
            kind,
            Assert.Throws<InputException>(() => DspLibrary.EspDsp.RequireFunctionsFor(FiltersOf(kind).First())).Message
        );

    /// <summary>At both widths: alone, and then behind a decimator, which leaves it idle ticks.</summary>
    private static IEnumerable<Filter> FiltersOf(string kind)
    {
        var random = new Random(1);
        return from before in (Stage[][])[[], [], [KeepOneInThree]]
               from bits in (int[])[16, 24]
               let stage = KindModels.All[kind].Any(random, Longest)
               select RandomFilters.Of([.. before, stage]) with { SampleBits = bits };
    }

    private static int[] Kept(IEnumerable<int> ticks) => [.. ticks.Where(y => y != TableStage.NoOutput)];

    private static int[] AfterPriming(ParametricStage stage, int level, int[] input)
    {
        TableStage state = BoardImage.Of(RandomFilters.Of(stage)).ReadCoefficients()[0].CreateState();
        state.Prime(level);
        return Kept(input.Select(state.Step));
    }

    /// <summary>Noise on whole steps, as shares of full scale, that is too quiet to clip.</summary>
    private static double[] Gentle(Filter filter)
    {
        var random = new Random(2);
        int top = 1 << (filter.SampleBits - 1);
        return [.. Enumerable.Range(0, 300).Select(_ => (double)random.Next(-top / 2, top / 2) / top)];
    }

    private static void AssertFollows(Filter filter, double[] output)
    {
        double top = 1 << (filter.SampleBits - 1),
            tolerance = KindModels.All[filter.Stages[^1].Kind].FloatTolerance / 32768;
        Assert.Equal(
            ExactModel.Run(filter, Gentle(filter).Select(x => (int)(x * top))).Select(y => y / top),
            output,
            (wanted, got) => Math.Abs(wanted - got) <= tolerance
        );
    }

    private static void RequireExported(string kind, bool onNanoClr)
    {
        Filter filter = FiltersOf(kind).ElementAt(1);
        string[] sources = [BlockKernel.Compile(filter, TableCost.Prices).Text];
        StatefulProgram.RequireExact(filter, "new NanoFilter.Generated.CompiledFilter()", sources, onNanoClr);
    }

    /// <summary>One run of the interpreter serves all kinds, and prints a line for each.</summary>
    private void RequireScripts(
        Func<Filter, Export> export,
        Func<ParametricKind, string?> codeOf,
        Func<IEnumerable<(string Name, string X)>, Outcome> run
    )
    {
        List<Filter> taken = [];
        foreach (ParametricKind kind in ParametricKinds.All)
        {
            Filter filter = FiltersOf(kind.Name).First() with { Name = $"kind{kind.Number}" };
            if (codeOf(kind) is null)
            {
                Assert.Contains(kind.Name, Assert.Throws<InputException>(() => export(filter)).Message);
                continue;
            }

            export(filter).WriteTo(_workspace.Folder);
            taken.Add(filter);
        }

        string[] lines = run(
                taken.Select(f => ($"{f.Name}_filter", $"[{string.Join(", ", Gentle(f).Select(SourceText.Number))}]"))
            )
            .Expect(0)
            .Out.Split('\n');
        Assert.All(taken, (filter, i) => AssertFollows(filter, ExportWorkspace.Numbers(lines[i])));
    }
}
