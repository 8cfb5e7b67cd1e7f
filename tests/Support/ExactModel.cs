using System.Numerics;

namespace NanoFilter.Tests.Support;

/// <summary>The documented arithmetic in integers that cannot overflow. It shares no code with any kernel.</summary>
internal static class ExactModel
{
    public static short[] Run(Filter filter, IEnumerable<short> input) =>
        filter.Stages.Aggregate(input.ToArray(), (x, stage) =>
            stage is FirStage fir ? Fir(fir, x) : Iir((IirStage)stage, x)
        );

    public static short FromAdc(int code, int adcZero = 2048) => Saturate((code - adcZero) * 16);

    public static int ToDac(short y) => Math.Clamp((int)Math.Floor((y + 128) / 256.0) + 128, 0, 255);

    /// <summary>An impulse, noise, rail-to-rail steps, and the input that drives a leading FIR highest.</summary>
    public static short[] HardSignal(Filter filter, int seed = 1)
    {
        var random = new Random(seed);
        short[] worst = filter.Stages[0] is FirStage fir
            ? [.. fir.Taps.Reverse().Select(tap => tap < 0 ? short.MinValue : short.MaxValue)]
            : [];
        return
        [
            short.MinValue,
            .. new short[100],
            .. Enumerable.Range(0, 700).Select(_ => (short)random.Next(-32768, 32768)),
            .. worst,
            .. worst.Select(x => (short)~x),
            .. Enumerable.Range(0, 600).Select(n => n / 150 % 2 == 0 ? short.MaxValue : short.MinValue),
            .. Enumerable.Range(0, 100).Select(n => n % 2 == 0 ? short.MaxValue : short.MinValue),
            .. Enumerable.Range(0, 301).Select(_ => (short)random.Next(-3, 4)),
        ];
    }

    private static short[] Fir(FirStage fir, short[] x) =>
        [
            .. x.Select(
                (_, n) =>
                    Saturate(
                        RoundedShift(
                            Enumerable
                                .Range(0, Math.Min(n + 1, fir.Taps.Length))
                                .Sum(i => (long)fir.Taps[i] * x[n - i]),
                            fir.Shift
                        )
                    )
            ),
        ];

    private static short[] Iir(IirStage iir, short[] x) =>
        [
            .. iir
                .Sections.Aggregate(x.Select(sample => (BigInteger)sample << 13), Biquad)
                .Select(v => Saturate(RoundedShift(v, 13))),
        ];

    private static IEnumerable<BigInteger> Biquad(IEnumerable<BigInteger> input, Section s)
    {
        BigInteger v1 = 0,
            v2 = 0,
            w1 = 0,
            w2 = 0,
            carry = 0;
        foreach (BigInteger v in input)
        {
            BigInteger sum =
                carry
                + ((s.B0 * v + s.B1 * v1 + s.B2 * v2) << (29 - s.BShift))
                - ((s.A1 * w1 + s.A2 * w2) << (29 - s.AShift));
            BigInteger w = RoundedShift(sum, 29),
                clamped = BigInteger.Clamp(w, -(1 << 30), (1 << 30) - 1);
            carry = clamped == w ? sum - (w << 29) : 0;
            (v2, v1, w2, w1) = (v1, v, w1, clamped);
            yield return clamped;
        }
    }

    private static BigInteger RoundedShift(BigInteger value, int shift) => (value + (1 << (shift - 1))) >> shift;

    private static short Saturate(BigInteger value) => (short)BigInteger.Clamp(value, short.MinValue, short.MaxValue);
}
