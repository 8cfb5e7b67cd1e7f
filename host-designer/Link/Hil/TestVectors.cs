using NanoFilter.Design;

namespace NanoFilter.Link.Hil;

/// <summary>Inputs that between them reach every coefficient, both rails and the largest sum.</summary>
internal static class TestVectors
{
    private const int SamplesPerSection = 32;

    public static (string Name, short[] Input)[] For(Filter filter)
    {
        int span =
            16
            + filter.Stages.Sum(stage =>
                stage is FirStage fir ? fir.Length : SamplesPerSection * ((IirStage)stage).Sections.Length
            );
        var random = new Random(1);
        short[] impulse = [short.MinValue, .. new short[span - 1]];

        // Every other stretch is quieter, so that a filter with gain is also seen while it does not saturate.
        short[] noise =
        [
            .. Enumerable.Range(0, span + 256).Select(n => (short)(random.Next(-32768, 32768) >> (n / 64 % 2 * 3))),
        ];

        // Each sample takes the sign of the weight that it will have, so that all add up at the end.
        short[] worst = [.. Expected(filter, impulse).Reverse().Select(y => y > 0 ? short.MinValue : short.MaxValue)];
        return
        [
            ("impulse", impulse),
            ("noise", noise),
            (
                "rails",
                [
                    .. Enumerable.Repeat(short.MaxValue, span),
                    .. Enumerable.Repeat(short.MinValue, span),
                    .. Enumerable.Range(0, 64).Select(n => n % 2 == 0 ? short.MaxValue : short.MinValue),
                ]
            ),
            ("worst case", [.. worst, .. worst.Select(x => (short)~x)]),
        ];
    }

    public static short[] Expected(Filter filter, short[] input)
    {
        short[] output = [.. input];
        new FilterProcessor(filter).Process(output);
        return output;
    }
}
