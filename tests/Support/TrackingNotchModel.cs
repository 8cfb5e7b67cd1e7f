using System.Collections.Immutable;
using System.Numerics;

namespace NanoFilter.Tests.Support;

/// <summary>The tracking notch as docs/arithmetic.md defines it, in numbers that cannot overflow.</summary>
internal static class TrackingNotchModel
{
    public static ParametricStage Any(Random random)
    {
        int harmonics = random.Next(1, 4);
        double centre = (1 + random.NextDouble()) / harmonics,
            width = centre / random.Next(4, 20);
        return TrackingNotchStage.Of(centre, track: width / 2, width, harmonics);
    }

    public static IEnumerable<BigInteger> Run(ParametricStage stage, int[] input)
    {
        var field = stage.Fields.ToDictionary(one => one.Name, one => (BigInteger)one.Value);
        ImmutableArray<int> weights = stage.ListedParameters;
        int guard = 28 - stage.SampleBits,
            blockShift = (int)field["block_shift"];
        var resonators = new (BigInteger P, BigInteger Q)[weights.Length, 2];
        BigInteger f = field["centre"] << 16, slope = 0, held = 0, correlation = 0, power = 0;
        List<BigInteger> d = [];
        foreach ((int n, int x) in input.Index())
        {
            d = n % field["block"] == 0 ? [0, f >> 16] : d;
            while (d.Count <= weights.Length)
            {
                d.Add(2 * d[^1] + 2 * d[1] - d[^2] - Round(d[^1] * d[1], 28));
            }

            BigInteger v = (BigInteger)x << guard;
            for (int k = 0; k < weights.Length; k++)
            {
                BigInteger tone = Resonate(ref resonators[k, 0], v, d[k + 1]),
                    heard = resonators[k, 1].P >> 29,
                    error = tone - heard;
                BigInteger quadrature =
                    ((resonators[k, 1].Q >> 29) * ((((1 << 30) - d[k + 1]) * weights[k]) >> 29)) >> 16;
                correlation += error * quadrature / (1 << blockShift);
                power += (heard * heard + field["error_weight"] * error * error) / (1 << blockShift);
                v -= tone;
                Resonate(ref resonators[k, 1], tone, d[k + 1]);
            }

            yield return Round(v, guard);
            if ((n + 2) % field["block"] != 0)
            {
                continue;
            }

            held = BigInteger.Max(power, held - (held >> 3));
            BigInteger step = field["loop_gain"] * BigInteger.Clamp(correlation / ((held >> 12) + 1), -8192, 8192);
            slope += step - slope / 128;
            BigInteger moved = f + step + slope / 64;
            f = BigInteger.Clamp(moved, field["lowest"] << 16, field["highest"] << 16);
            (slope, correlation, power) = (f == moved ? slope : 0, 0, 0);
        }

        BigInteger Resonate(ref (BigInteger P, BigInteger Q) r, BigInteger input, BigInteger versine)
        {
            BigInteger e = input - (r.P >> 29),
                output = (r.P + field["damping"] * e) >> 29,
                u = r.P + 2 * field["damping"] * e,
                loss = versine * ((u + r.Q) >> 29);
            r = (u + 2 * r.Q - loss, r.Q - loss);
            return output;
        }
    }

    private static BigInteger Round(BigInteger value, int bits) => (value + (BigInteger.One << (bits - 1))) >> bits;
}
