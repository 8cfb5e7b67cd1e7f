using System.Runtime.InteropServices;
using NanoFilter.Firmware;
using NanoFilter.Link;
using NanoFilter.Tests.Compiler;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Native;

/// <summary>The C core under the address and undefined-behaviour sanitizers.</summary>
public sealed class NativeCoreTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void EveryKindOfStage_GivesTheModelsBits_InAnyBlocks()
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
            .. Enumerable.Range(0, 200).Select(_ => Pipelines.Small(random)),
        ];
        (int[] Image, int[] Input)[] cases =
        [
            .. filters.Select(f => (BoardImage.Of(f).Content, ExactModel.WideHardSignal(f))),
        ];

        (Refusal Status, int[] Output)[] answers = Run(cases, random);

        Assert.All(filters, (filter, i) => Assert.Equal(ExactModel.Run(filter, cases[i].Input), answers[i].Output));
    }

    [Fact]
    public void AMutatedImage_IsRefusedAsTheFirmwareRefusesIt_OrRunsExactly()
    {
        var random = new Random(61);
        int[] input = [.. Enumerable.Range(0, 40).Select(_ => random.Next(short.MinValue, short.MaxValue + 1))];
        (int[] Image, int[] Input)[] cases =
        [
            .. from image in Enumerable.Range(0, 100).Select(_ => BoardImage.Of(Pipelines.Any(random, 8)).Content)
            from mutation in Enumerable.Range(0, 150)
            select (Mutated(image, random), input),
        ];

        (Refusal Status, int[] Output)[] answers = Run(cases, random);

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

    private (Refusal Status, int[] Output)[] Run((int[] Image, int[] Input)[] cases, Random random)
    {
        int[] words =
        [
            .. cases.SelectMany(one =>
                (int[])[random.Next(1, 70), one.Image.Length, .. one.Image, one.Input.Length, .. one.Input]
            ),
        ];
        string program = NativeSources.Build(
            _workspace,
            "address,undefined",
            Repository.PathOf("tests/Native/run_filters.c")
        );
        _workspace.Write("cases", MemoryMarshal.AsBytes(words.AsSpan()).ToArray());
        ExternalProgram.Run(program, _workspace.Folder, "cases", "answers").Expect(0);
        var answers = new Queue<int>(
            MemoryMarshal.Cast<byte, int>(File.ReadAllBytes(_workspace.PathOf("answers"))).ToArray()
        );
        return Array.ConvertAll(cases, _ =>
        {
            var status = (Refusal)answers.Dequeue();
            return (
                status,
                Enumerable
                    .Range(0, status == Refusal.None ? answers.Dequeue() : 0)
                    .Select(_ => answers.Dequeue())
                    .ToArray()
            );
        });
    }
}
