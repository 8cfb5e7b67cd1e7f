using System.Globalization;
using NanoFilter.Compiler;

namespace NanoFilter.Tests.Compiler;

public sealed class CompilerTests
{
    [Theory]
    [InlineData(63, 15, "two samples in each product.", false)]
    [InlineData(63, 17, "in groups that fit 32 bits", false)]
    [InlineData(400, 17, "two samples in each product", true)]
    [InlineData(2800, 22, "two taps in each product", true)]
    [InlineData(Limits.MaxTaps, 17, "from a table", true)]
    public void ALongerFir_FallsBack_ByStep(int taps, int shift, string form, bool usesAnArray)
    {
        Filter filter = RandomFilters.Of(ReferenceFilters.Lowpass(taps, shift));
        GeneratedFile file = BlockKernel.Compile(filter, TableCost.Prices);
        Assert.Contains(form, file.Code.Descriptions.Single(), StringComparison.Ordinal);
        Assert.Equal(
            usesAnArray,
            file.Text.Contains("[] ", StringComparison.Ordinal)
                && file.Text.Contains("= new ", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void ABuiltInFir_PairsItsTaps_ForUnder150IlOperations() =>
        Assert.InRange(IlMeter.Measure(KernelUnderTest.BuiltIn, ReferenceFilters.FirQ15).Operations, 90, 149);

    [Fact]
    public void AMovingAverage_CostsLittle_HoweverLong()
    {
        var average = new FirStage { Taps = [.. Enumerable.Repeat((short)16384, 4096)], Shift = 26 };
        Assert.InRange(IlMeter.Measure(KernelUnderTest.BuiltIn, RandomFilters.Of(average)).Operations, 10, 80);
    }

    [Fact]
    public void MoreCoefficientsThanAnAssemblyHolds_AreRefused()
    {
        Filter filter = HardFilters.Chain(Limits.MaxStages, (random, _) =>
            HardFilters.Spike(random, Limits.MaxTaps, symmetry: 1)
        );
        InputException error = Assert.Throws<InputException>(() => BlockKernel.Compile(filter, TableCost.Prices));
        Assert.Contains("131072 bytes", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void GeneratedCode_IsTheSameInAnyCulture()
    {
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NegativeSign, odd.NumberFormat.NumberDecimalSeparator) = ("~", ",");
        Filter[] filters =
        [
            HardFilters.InTables with { RateHz = 0.5 },
            HardFilters.All["a resonance that clamps"],
            HardFilters.All["65 antisymmetric taps"],
        ];

        Assert.Equal(TextsIn(CultureInfo.InvariantCulture), TextsIn(odd));

        string[] TextsIn(CultureInfo culture)
        {
            CultureInfo before = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = culture;
            try
            {
                TableCost p = TableCost.Prices;
                return [.. filters.Select(f => BlockKernel.Compile(f, p).Text + BuiltInKernel.Compile(f, -7, p).Text)];
            }
            finally
            {
                CultureInfo.CurrentCulture = before;
            }
        }
    }

    [Fact]
    public void AName_StaysInItsComment()
    {
        using var program = new KernelProgram(
            KernelUnderTest.Exported,
            ReferenceFilters.FourBiquads with
            {
                Name = "a\n#error\r#error\u2028#error\u0085#error",
            }
        );
        short[] input = [1000, -2000, 3000],
            output = new short[input.Length];
        program.Start()(input, output, input.Length);
        Assert.Equal(ExactModel.Run(ReferenceFilters.FourBiquads, input), output);
    }

    [Fact]
    public void ABadCount_IsRefused_BeforeTheStateChanges()
    {
        Filter filter = HardFilters.All["255 taps"];
        using var program = new KernelProgram(KernelUnderTest.Exported, filter);
        KernelProgram.Process process = program.Start();
        short[] input = [.. Enumerable.Repeat((short)9000, 300)],
            output = new short[300];
        Assert.Throws<ArgumentOutOfRangeException>(() => process(input, new short[299], 300));
        Assert.Throws<ArgumentOutOfRangeException>(() => process(input, output, -1));
        process(input, output, 300);
        Assert.Equal(ExactModel.Run(filter, input), output);
    }

    /// <summary>The clamp is at four times full scale, and a single pole's peak gain is its gain at 0 Hz.</summary>
    [Theory]
    [InlineData(3.9, 0.5, false)]
    [InlineData(4.001, 0.5, true)]
    [InlineData(3.9, 0.999, false)]
    [InlineData(4.001, 0.999, true)]
    [InlineData(4.001, 0.999999, true)]
    public void AClampTest_IsLeftOut_OnlyWhereNoInputReachesIt(double gain, double pole, bool mayClamp)
    {
        int a1 = -(int)Math.ScaleB(pole, 29),
            b0 = (int)Math.Ceiling(gain * ((1 << 29) + a1));
        Assert.Equal(
            [mayClamp],
            ClampProof.MayClamp(new IirStage { Sections = [new Section(b0, 0, 0, 29, a1, 0, 29)] })
        );
    }

    [Fact]
    public void AfterASectionThatMayClamp_TheProofStartsFromTheClamp()
    {
        static Section Gain(int eighths) => new(eighths, 0, 0, 3, 0, 0, 0);
        Assert.Equal(
            [false, true, false, true],
            ClampProof.MayClamp(new IirStage { Sections = [Gain(24), Gain(24), Gain(7), Gain(10)] })
        );
    }
}
