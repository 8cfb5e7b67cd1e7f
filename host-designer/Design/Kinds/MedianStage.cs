using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using NanoFilter.Design.Portable;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design;

/// <summary>The middle one, by size, of an odd number of the latest inputs.</summary>
internal sealed record MedianStage : ParametricStage
{
    public static readonly ParametricKind Description = new("median", MedianParameters.Kind, p => new MedianStage(p))
    {
        Fields = ["length"],
        Rule = $"an odd length from 1 to {StageParameters.MaxLength}",

        // SciPy centres the window. This origin makes it end at the present sample.
        SciPy = """ndimage.median_filter(np.pad(x, (n := stage["length"], 0)), n, origin=n // 2)[n:]""",
        Matlab = """
            padded = [zeros(stage.length - 1, size(y, 2)); y];
            for n = 1:size(y, 1)
                window = sort(padded(n:n + stage.length - 1, :), 1);
                y(n, :) = window((stage.length + 1) / 2, :);
            end
            """,
    };

    public static readonly ParametricType Type = new(
        _ => new(FilterType.Median) { Taps = 5 },
        "Takes the middle one of the latest samples, which removes spikes.",
        [KeyUse.Required(CommonKeys.Taps)],
        target => new MedianStage(target.Spec.Taps!.Value)
    )
    {
        Rule = (spec, _) => RequireOdd(spec.Taps),
    };

    public MedianStage(int length)
        : this([length]) { }

    private MedianStage(ImmutableArray<int> parameters)
        : base(Description, parameters) { }

    public int Length => Parameters[0];

    public override int Span => Length;

    public override int ShortestPulse => Length / 2 + 1;

    public override int NativeStateWords => 1 + 2 * Length;

    internal override double DcGain => 1;

    public override StageWork Work(int idleTicks)
    {
        int search = 32 * (int.Log2(Length) + 1),
            native = 70 + 4 * Length;
        return Length == 3 ? new(Step: 36, native)
            : idleTicks > 0 ? new(Step: 110, native) { WorkAhead = 75 + search }
            : new(Step: 153 + search, native);
    }

    public override IEnumerable<(string, string)> Describe(Func<double, string> duration) =>
        [
            ("Not linear", $"removes spikes of up to {Wording.Count(Length / 2, "sample")}"),
            ("Lag", $"{duration(LagSamples)}, for a step or a ramp"),
        ];

    public override FloatKernel CreateFloatKernel() => new Kernel(Length);

    private static void RequireOdd(int? taps)
    {
        if (taps % 2 == 0)
        {
            throw SpecKey.Error(
                CommonKeys.Taps.Name,
                $"taps = {taps} has no middle sample.",
                $"Give an odd number, such as {taps - 1} or {taps + 1}."
            );
        }
    }

    /// <summary>Keeps the window both in order of arrival and in order of size.</summary>
    private sealed class Kernel(int length) : FloatKernel
    {
        private readonly double[] _arrived = new double[length],
            _sorted = new double[length];
        private int _oldest;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override int Process(Span<double> samples)
        {
            Span<double> sorted = _sorted;
            foreach (ref double sample in samples)
            {
                int hole = Math.Min(CountBelow(sorted, _arrived[_oldest]), length - 1),
                    place = CountBelow(sorted, sample);
                if (place > hole)
                {
                    sorted[(hole + 1)..place--].CopyTo(sorted[hole..]);
                }
                else
                {
                    sorted[place..hole].CopyTo(sorted[(place + 1)..]);
                }

                sorted[place] = _arrived[_oldest] = sample;
                _oldest = _oldest + 1 == length ? 0 : _oldest + 1;
                sample = sorted[length / 2];
            }

            return samples.Length;
        }

        public override double Prime(double level)
        {
            Array.Fill(_arrived, level);
            Array.Fill(_sorted, level);
            return level;
        }

        // A binary search with no branch, which noise would mispredict half the time.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static int CountBelow(ReadOnlySpan<double> sorted, double value)
        {
            int first = 0;
            for (int count = sorted.Length; count > 1; count -= count / 2)
            {
                first += count / 2 & -Unsafe.BitCast<bool, byte>(sorted[first + count / 2] < value);
            }

            return first + Unsafe.BitCast<bool, byte>(sorted[first] < value);
        }
    }
}
