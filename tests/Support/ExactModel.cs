using System.Numerics;

namespace NanoFilter.Tests.Support;

/// <summary>The documented arithmetic in integers that cannot overflow. It shares no code with any kernel.</summary>
internal static class ExactModel
{
    public static short[] Run(Filter filter, IEnumerable<short> input) =>
        [.. Run(filter, input.Select(sample => (int)sample)).Select(sample => checked((short)sample))];

    /// <summary>For samples of either width. A filter that decimates gives fewer than it takes.</summary>
    public static int[] Run(Filter filter, IEnumerable<int> input) =>
        filter.Stages.Aggregate(input.ToArray(), (x, stage) =>
            [.. Unsaturated(stage, x, filter.SampleBits).Select(y => Saturate(y, filter.SampleBits))]
        );

    public static short FromAdc(int code, int adcZero = 2048) => (short)Saturate((code - adcZero) * 16, 16);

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

    /// <summary>The hard signal at the filter's own width, with noise in the bits that a wide sample adds.</summary>
    public static int[] WideHardSignal(Filter filter, int seed = 1)
    {
        var random = new Random(seed);
        int extra = filter.SampleBits - 16;
        return [.. HardSignal(filter, seed).Select(x => (x << extra) + random.Next(1 << extra))];
    }

    private static IEnumerable<BigInteger> Unsaturated(Stage stage, int[] x, int bits) =>
        stage switch
        {
            FirStage fir => Enumerable
                .Range(0, x.Length)
                .Where(n => (n + 1) % fir.Decimation == 0)
                .Select(n => Latest(x, n, fir.Taps.Length).Zip(fir.Taps, (sample, tap) => sample * tap).Sum())
                .Select(sum => RoundedShift(sum, fir.Shift)),
            IirStage iir => iir
                .Sections.Aggregate(x.Select(sample => (BigInteger)sample << (29 - bits)), Biquad)
                .Select(v => RoundedShift(v, 29 - bits)),
            ParametricStage other => KindModels.All[other.Kind].Exact(other, x),
            _ => throw new ArgumentException($"No model of {stage}.", nameof(stage)),
        };

    /// <summary>x[n], x[n−1], …, with zeros before the start.</summary>
    private static IEnumerable<long> Latest(int[] x, int n, int count) =>
        Enumerable.Range(0, count).Select(i => i <= n ? x[n - i] : 0L);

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

    private static int Saturate(BigInteger value, int bits) =>
        (int)BigInteger.Clamp(value, -(1 << (bits - 1)), (1 << (bits - 1)) - 1);
}
