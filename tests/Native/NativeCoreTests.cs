using NanoFilter.Firmware;
using NanoFilter.Tests.Compiler;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Native;

/// <summary>The core: its C under the sanitizers, and its assembly under QEMU.</summary>
public sealed class NativeCoreTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EveryKindOfStage_GivesTheModelsBits_InAnyBlocks(bool onXtensa)
    {
        var random = new Random(16);
        Filter[] filters =
        [
            .. HardFilters.All.Values,
            .. from length in Enumerable.Range(1, 20)
            from symmetry in (int[])[-1, 0, 1]
            select RandomFilters.Of(RandomFilters.Fir(random, length, symmetry)),
            .. from tap in (short[])[short.MinValue, short.MinValue + 1, short.MaxValue]
            select RandomFilters.Of(new FirStage { Taps = [.. Enumerable.Repeat(tap, 300)], Shift = 30 }),
            .. Enumerable.Range(0, onXtensa ? 60 : 200).Select(_ => Pipelines.Small(random)),
        ];

        CheckBits(filters, filter => ExactModel.WideHardSignal(filter), random, onXtensa);
    }

    /// <summary>
    /// Taps of full scale, just within and just past the number whose sum fits MAC16's 40 bits, and after the shift 32.
    /// </summary>
    [Fact]
    public void OnXtensa_TheWorstSums_AreExact_OnBothSidesOfTheAccumulatorsLimit()
    {
        Filter[] filters =
        [
            .. from shift in (int[])[1, 2, 7, 8, 9, 15, 24, 25, 30]
            from more in (int[])[-2, -1, 0, 1]
            from tap in (short[])[short.MinValue, short.MaxValue]
            let count = (2 << Math.Min(shift, 8)) + more
            select RandomFilters.Of(new FirStage { Taps = [.. Enumerable.Repeat(tap, count)], Shift = shift }),
        ];

        CheckBits(filters, BothRails, new Random(40), onXtensa: true);

        static int[] BothRails(Filter filter)
        {
            int count = ((FirStage)filter.Stages[0]).Length + 1;
            return [.. Enumerable.Repeat(-32768, count), .. Enumerable.Repeat(32767, count)];
        }
    }

    [Fact]
    public void ImagesOfEarlierFormats_GiveTheModelsBits()
    {
        (int[], int[])[] cases = [.. StoredImages.All.Select(s => (s.Words, ExactModel.WideHardSignal(s.Filter)))];

        Assert.Equal(
            StoredImages.All.Select(old => ExactModel.Run(old.Filter, ExactModel.WideHardSignal(old.Filter))),
            Run(cases, new Random(1), onXtensa: false).Select(answer => answer.Output)
        );
    }

    [Fact]
    public void AMutatedImage_IsRefusedAsTheFirmwareRefusesIt_OrRunsExactly()
    {
        var random = new Random(61);
        int[] input = [.. Enumerable.Range(0, 40).Select(_ => random.Next(short.MinValue, short.MaxValue + 1))];
        (int[] Image, int[] Input)[] cases =
        [
            .. from image in Enumerable
                .Range(0, 100)
                .Select(_ => BoardImage.Of(Pipelines.Any(random, 8)).Content)
                .Concat(StoredImages.All.Select(old => old.Words))
            from mutation in Enumerable.Range(0, 150)
            select (Mutated(image, random), input),
        ];

        (Refusal Status, int[] Output)[] answers = Run(cases, random, onXtensa: false);

        Assert.Equal(6, answers.Select(answer => answer.Status).Distinct().Count());
        Assert.All(cases.Zip(answers), pair =>
        {
            var image = new FilterImage(pair.First.Image);
            Assert.Equal(image.Problem, pair.Second.Status);
            TableStage? table = image.Problem == Refusal.None ? TableChain.Of(image.ReadCoefficients()) : null;
            Assert.Equal(
                table is null ? [] : input.Select(table.Step).Where(y => y != TableStage.NoOutput),
                pair.Second.Output
            );
        });
    }

    /// <summary>Most get a right checksum again, or they would test nothing behind it.</summary>
    private static int[] Mutated(int[] image, Random random)
    {
        int[] edges =
        [
            0,
            1,
            2,
            3,
            4,
            5,
            6,
            7,
            -1,
            16,
            17,
            24,
            30,
            31,
            256,
            257,
            8191,
            8192,
            1_000_000,
            int.MaxValue,
            int.MinValue,
        ];
        int[] words = random.Next(6) == 0 ? [.. image.Concat([0, 0]).Take(random.Next(image.Length + 3))] : [.. image];
        for (int changes = random.Next(3); changes > 0 && words.Length > 0; changes--)
        {
            int at = random.Next(words.Length);
            words[at] = random.Next(3) == 0 ? words[at] ^ (1 << random.Next(32)) : edges[random.Next(edges.Length)];
        }

        if (words.Length > Envelope.HeaderWords && random.Next(20) > 0)
        {
            Envelope.Seal(words, FilterImage.Magic, words[Envelope.FormatAt]);
        }

        return words;
    }

    private void CheckBits(Filter[] filters, Func<Filter, int[]> signal, Random random, bool onXtensa)
    {
        (int[] Image, int[] Input)[] cases = [.. filters.Select(f => (BoardImage.Of(f).Content, signal(f)))];

        (Refusal Status, int[] Output)[] answers = Run(cases, random, onXtensa);

        Assert.All(filters, (filter, i) => Assert.Equal(ExactModel.Run(filter, cases[i].Input), answers[i].Output));
    }

    private (Refusal Status, int[] Output)[] Run((int[] Image, int[] Input)[] cases, Random random, bool onXtensa)
    {
        return CoreCases.Answer(
            _workspace,
            cases,
            () => random.Next(1, 70),
            onXtensa ? new XtensaProgram(_workspace, CoreCases.Source).Run : RunOnPc
        );

        void RunOnPc(string[] args) =>
            ExternalProgram
                .Run(NativeSources.Build(_workspace, "address,undefined", CoreCases.Source), _workspace.Folder, args)
                .Expect(0);
    }
}
