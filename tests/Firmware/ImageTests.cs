using NanoFilter.Firmware;

namespace NanoFilter.Tests.Firmware;

public sealed class ImageTests
{
    private const int One = 1 << 29;

    [Fact]
    public void AnyChain_GivesTheModelsBits_ThroughItsImage()
    {
        var random = new Random(1);
        IEnumerable<Filter> everyShortFir =
            from length in Enumerable.Range(1, 20)
            from symmetry in new[] { -1, 0, 1 }
            select RandomFilters.Of(RandomFilters.Fir(random, length, symmetry));
        IEnumerable<Filter> chains = Enumerable.Range(0, 40).Select(_ => RandomFilters.Chain(random));
        foreach (Filter filter in everyShortFir.Concat(chains))
        {
            short[] input = ExactModel.HardSignal(filter);
            Assert.Equal(ExactModel.Run(filter, input), Boards.RunKernel(BoardImage.Of(filter), input));
        }
    }

    [Fact]
    public void Layout_IsTheDocumentedOne()
    {
        var filter = new Filter(
            "abcde",
            500,
            [
                new FirStage { Taps = [-1, 2, 3], Shift = 4 },
                new IirStage { Sections = [new Section(1, 0, -1, 1, -1, 1, 2)] },
                new MedianStage(7),
            ]
        );
        int[] words =
        [
            .. new[] { 0x544C464E, 3, 30, 1, unchecked((int)0xD0000000), 7, 0, 0x407F4000 },
            .. new[] { 5, 0x64636261, 0x65, 0, 3, 16 },
            .. new[] { 1, 3, 4, 0x0002FFFF, 3 },
            .. new[] { 2, 1, One / 2, 0, -One / 2, -One / 4, One / 4 },
            .. new[] { 5, 1, 7 },
        ];

        Assert.Equal([.. words, Link.Reference.Crc32(Link.Reference.Bytes(words))], BoardImage.Of(filter).Content);
    }

    [Theory]
    [InlineData(One, 0, 0, 0, One - 1, (int)Refusal.None)]
    [InlineData(One, 0, 0, 0, One, (int)Refusal.Unstable)]
    [InlineData(One, 0, 0, 0, -One, (int)Refusal.Unstable)]
    [InlineData(One, 0, 0, One + 4, 5, (int)Refusal.None)]
    [InlineData(One, 0, 0, One + 5, 5, (int)Refusal.Unstable)]
    [InlineData(One, 0, 0, -One - 5, 5, (int)Refusal.Unstable)]
    [InlineData(int.MinValue, 0, 0, 0, 0, (int)Refusal.Overflows)]
    [InlineData(int.MaxValue, -int.MaxValue, int.MaxValue, 2 * One - 2, One - 1, (int)Refusal.None)]
    [InlineData(int.MaxValue, -int.MaxValue, int.MaxValue, 2 * One + 4, One - 1, (int)Refusal.Overflows)]
    public void Section_IsJudgedExactlyAtItsLimits(int b0, int b1, int b2, int a1, int a2, int verdict)
    {
        int[] words = BoardImage.Of(Boards.Lowpass).Content;
        new[] { b0, b1, b2, a1, a2 }.CopyTo(words, words.Length - 6);
        Envelope.Seal(words, FilterImage.Magic, FilterImage.CurrentFormat);

        Assert.Equal((Refusal)verdict, new FilterImage(words).Problem);
    }

    [Fact]
    public void EarlierFormats_AreReadWhole_AndKeepTheirBuiltInKernel() =>
        Assert.All(StoredImages.All, stored =>
        {
            var image = new FilterImage(stored.Words);
            int[] input = ExactModel.WideHardSignal(stored.Filter);
            TableStage state = TableChain.Of(image.ReadCoefficients());

            Assert.Equal(stored.Filter, BoardImage.ToFilter(image));
            Assert.Equal(BoardImage.KernelChecksum(stored.Filter), image.KernelChecksum);
            Assert.Equal(
                ExactModel.Run(stored.Filter, input),
                input.Select(state.Step).Where(y => y != TableStage.NoOutput)
            );
        });

    [Fact]
    public void LaterFormat_IsToldFromDamage()
    {
        int[] words = BoardImage.Of(Boards.Lowpass).Content;
        words[1] = FilterImage.CurrentFormat + 1;
        words[^1] = Crc32.Of(words, 0, words.Length - 1);

        Assert.Equal(Refusal.UnknownVersion, new FilterImage(words).Problem);
    }

    [Fact]
    public void KernelChecksum_FollowsTheIntegersAlone()
    {
        int checksum = BoardImage.KernelChecksum(Boards.Average(8));

        Assert.Equal(checksum, BoardImage.Of(Boards.Average(8, 44_100) with { Name = "other" }).KernelChecksum);
        Assert.NotEqual(checksum, BoardImage.KernelChecksum(Boards.Average(9)));
    }

    [Fact]
    public void Mutations_NeverCrashTheParser_NorGetABadFilterPastIt()
    {
        var random = new Random(2);
        int[][] originals =
        [
            .. Enumerable
                .Range(0, 50)
                .Select(_ =>
                    BoardImage
                        .Of(
                            RandomFilters.Of(
                                RandomFilters.Fir(random, random.Next(1, 9), 1),
                                RandomFilters.Iir(random, random.Next(1, 3))
                            )
                        )
                        .Content
                ),
        ];
        int[] input = [short.MinValue, short.MaxValue, short.MaxValue, -7, 12_345, short.MinValue];
        int accepted = 0;
        for (int i = 0; i < 100_000; i++)
        {
            int[] original = originals[i % originals.Length],
                words = Mutate(original, random);

            // A fresh checksum lets a mutation reach the checks behind it.
            bool isResealed = i % 4 != 0 && words.Length > Envelope.HeaderWords;
            if (isResealed)
            {
                Envelope.Seal(words, FilterImage.Magic, FilterImage.CurrentFormat);
            }

            if (new FilterImage(words) is { Problem: Refusal.None } image)
            {
                accepted++;
                Assert.True(isResealed || words.SequenceEqual(original));
                Filter filter;
                try
                {
                    filter = BoardImage.ToFilter(image);
                }
                catch (InputException) when (image.Content[image.MetadataAt] > 0)
                {
                    // Only hosts read the range, so only they can refuse it.
                    continue;
                }

                Assert.InRange(filter.RateHz, 0.000999, 1_000_001);
                Assert.True(filter.Stages.All(IsSound));
                Assert.Equal(
                    ExactModel.Run(filter, input),
                    input.Select(TableChain.Of(image.ReadCoefficients()).Step).Where(y => y != TableStage.NoOutput)
                );
            }
        }

        Assert.InRange(accepted, 10_000, 60_000);

        static bool IsSound(Stage stage) =>
            stage.Match(
                fir => fir is { Shift: >= 1 and <= 30, Taps.Length: > 0 },
                iir => iir.Sections.All(section => section.FitsKernel && section.ToBiquad().IsStable),
                other => other.Problem is null
            );
    }

    [Fact]
    public void SettingsOfFormatOne_AreReadWhole()
    {
        // Boards hold files like this one, so it is never regenerated.
        Settings read = Settings.Parse([1414743630, 1, 13, 57600, 18, 19, 4, 1, 5, 0, 1371, 65536, -1995320266])!;

        Assert.Equal((57600, 18, 19, 1371, 65536), (read.Baud, read.TxPin, read.RxPin, read.AdcZero, read.HeapBytes));
        Assert.Equal((4, 5), (read.InputAdcChannel, read.MonitorAdcChannel));
        Assert.Equal((1, 0), (read.OutputDacChannel, read.TestDacChannel));
    }

    [Fact]
    public void MutatedSettings_AreRefused_OrCanBeOpened()
    {
        var random = new Random(3);
        int refused = 0;
        for (int i = 0; i < 5_000; i++)
        {
            int[] words = Mutate(new Settings().ToWords(), random);
            if (words.Length > Envelope.HeaderWords)
            {
                Envelope.Seal(words, Settings.Magic);
            }

            Settings? settings = Settings.Parse(words);
            refused += settings is null ? 1 : 0;
            Assert.True(
                settings
                    is null
                        or
                    {
                        AdcZero: >= 0 and < 4096,
                        Baud: > 0,
                        HeapBytes: > 0,
                        InputAdcChannel: >= 0 and < 20 and not 9,
                        OutputDacChannel: 0 or 1,
                        TestDacChannel: 0 or 1,
                        TxPin: >= 0 and (< 34 or > 39),
                    }
            );
        }

        Assert.InRange(refused, 2_000, 4_990);
    }

    private static int[] Mutate(int[] original, Random random)
    {
        int[] edges = [0, 1, -1, 2, 16, 17, 30, 31, 256, 8191, 8192, One, -One, int.MaxValue, int.MinValue];
        List<int> words = [.. original];
        for (int count = random.Next(1, 4); count > 0 && words.Count > 0; count--)
        {
            int at = random.Next(words.Count);
            switch (random.Next(10))
            {
                case 0:
                    words.RemoveRange(at, random.Next(1, words.Count - at + 1));
                    break;
                case 1:
                    words.Insert(at, random.Next(-3, 4));
                    break;
                case < 5:
                    words[at] = edges[random.Next(edges.Length)];
                    break;
                default:
                    words[at] ^= 1 << random.Next(32);
                    break;
            }
        }

        return [.. words];
    }
}
