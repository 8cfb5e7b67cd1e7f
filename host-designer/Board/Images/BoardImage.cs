using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>Turns a filter into the image that the firmware stores, and back.</summary>
internal static class BoardImage
{
    public const double MinRateHz = OneHertz / FilterImage.MaxPeriod;
    public const double MaxRateHz = OneHertz / FilterImage.MinPeriod;

    /// <summary>A second, in the units of an image's period.</summary>
    public const double OneHertz = 1e6 * (1 << FilterImage.PeriodShift);

    /// <summary>The image of a quantized filter. Refuses one that the firmware would refuse.</summary>
    public static FilterImage Of(Filter filter)
    {
        if (filter.RateHz is < MinRateHz or > MaxRateHz)
        {
            throw new InputException(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"The firmware's microsecond clock cannot pace {filter.RateHz} Hz."
                ),
                "It takes rates from 0.001 Hz to 1 MHz. `nanofilter run` filters a file at any rate."
            );
        }

        var image = new FilterImage(WordsOf(filter));
        return image.Problem == Refusal.None
            ? image
            : throw new InputException(
                $"The firmware cannot run \"{filter.Name}\": {Refusals.Explain(image.Problem)}.",
                $"It takes {FilterImage.MaxStages} stages of up to {StoredFir.MaxTaps} taps or "
                    + $"{StoredIir.MaxSections} stable sections, a decimation of up to {FilterImage.MaxDecimation}, "
                    + $"and a name of {FilterImage.MaxNameBytes} bytes."
            );
    }

    /// <summary>What identifies a filter's integers to the firmware, and so a built-in kernel.</summary>
    public static int KernelChecksum(Filter filter) => Of(filter with { Name = "", RateHz = 1 }).KernelChecksum;

    /// <summary>The filter in a valid image. Its sections come back in Q29, and without the ideal design.</summary>
    public static Filter ToFilter(FilterImage image) =>
        new(NameIn(image.Content), RateIn(image.Content), [.. image.Stages.Select(StageOf)])
        {
            SampleBits = image.SampleBits,
            Range = ImageMetadata.RangeIn(image),
        };

    /// <summary>Needs only the image's words up to the end of the name.</summary>
    public static string NameIn(int[] words) =>
        Encoding.UTF8.GetString(Words.ToBytes(words[(FilterImage.NameAt + 1)..]), 0, words[FilterImage.NameAt]);

    /// <summary>The firmware checks only the period, so the exact rate is believed only if it agrees.</summary>
    public static double RateIn(int[] words)
    {
        double pacedHz = OneHertz / Math.Max(1, Words.GetLong(words, FilterImage.PeriodAt));
        double statedHz = BitConverter.Int64BitsToDouble(Words.GetLong(words, FilterImage.RateAt));
        return Math.Abs(statedHz / pacedHz - 1) < 1e-6 ? statedHz : pacedHz;
    }

    /// <summary>Two values to a word, the last word filled up with zero.</summary>
    public static int[] Pack(ReadOnlySpan<short> values)
    {
        int[] words = new int[(values.Length + 1) / 2];
        values.CopyTo(Unpack(words));
        return words;
    }

    public static Span<short> Unpack(Span<int> words) => MemoryMarshal.Cast<int, short>(words);

    private static int[] WordsOf(Filter filter)
    {
        byte[] name = Encoding.UTF8.GetBytes(filter.Name);
        int[] metadata = ImageMetadata.Of(filter.Range);
        int[] words =
        [
            .. new int[FilterImage.NameAt],
            name.Length,
            .. Words.FromBytes([.. name, .. new byte[-name.Length & 3]])!,
            metadata.Length,
            .. metadata,
            filter.Stages.Length,
            filter.SampleBits,
            .. filter.Stages.SelectMany(WordsOf),
            0,
        ];
        words[FilterImage.SequenceAt] = 1;
        Words.PutLong(words, FilterImage.PeriodAt, (long)Math.Round(OneHertz / filter.RateHz));
        Words.PutLong(words, FilterImage.RateAt, BitConverter.DoubleToInt64Bits(filter.RateHz));
        Envelope.Seal(words, FilterImage.Magic, FilterImage.CurrentFormat);
        return words;
    }

    public static int[] WordsOf(Stage stage) =>
        stage.Match<int[]>(
            fir =>
                fir.Decimation == 1
                    ? [StoredFir.PlainKind, fir.Taps.Length, fir.Shift, .. Pack(fir.Taps.AsSpan())]
                    :
                    [
                        StoredFir.DecimatingKind,
                        fir.Taps.Length,
                        fir.Shift,
                        fir.Decimation,
                        .. Pack(fir.Taps.AsSpan()),
                    ],
            iir =>
                [
                    StoredIir.IirKind,
                    iir.Sections.Length,
                    .. iir.Sections.SelectMany(section => section.ToQ29()).Select(int.CreateSaturating),
                ],
            other => [other.Definition.Number, other.Parameters.Length, .. other.Parameters]
        );

    private static Stage StageOf(StoredStage stored)
    {
        int[] words = stored.Content[stored.CoefficientsAt..stored.End];
        return stored switch
        {
            StoredFir => new FirStage
            {
                Shift = stored.Content[stored.Start + StoredFir.ShiftAt],
                Decimation = stored.Factor,
                Taps = [.. Unpack(words)[..stored.Count]],
            },
            StoredIir => new IirStage { Sections = [.. words.Chunk(BiquadCoefficients.PerSection).Select(ToSection)] },
            _ => ParametricKinds.All.Single(kind => kind.Number == stored.Kind).Create([.. words]),
        };

        static Section ToSection(int[] c) =>
            new(c[0], c[1], c[2], Section.KernelShift, c[3], c[4], Section.KernelShift);
    }
}
