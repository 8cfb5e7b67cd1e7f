using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using NanoFilter.Design.Portable;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design;

/// <summary>y[n] = saturate(⌊√⌊Σx² / Length⌋⌋) over the latest inputs.</summary>
internal sealed record RmsStage : ParametricStage
{
    public static readonly ParametricKind Description = new("rms", RmsParameters.Kind, p => new RmsStage(p))
    {
        Fields = ["length"],
        Rule = $"a length from 1 to {StageParameters.MaxLength}",
        SciPy = """np.sqrt(signal.lfilter(np.ones(stage["length"]), 1, x * x) / stage["length"])""",
        Matlab = "y = sqrt(filter(ones(1, stage.length), 1, y .^ 2, [], 1) / stage.length);",
    };

    public static readonly ParametricType Type = new(
        _ => new(FilterType.Rms) { Taps = 5 },
        "Takes the root mean square, of the latest samples or with a time constant.",
        [CommonKeys.Taps, ExponentialRmsStage.TimeConstant],
        target =>
            target.Spec.Taps is { } taps
                ? new RmsStage(taps)
                : new ExponentialRmsStage(target.Spec.TimeConstantSeconds!.Value * target.RateHz)
    )
    {
        OneOf = [CommonKeys.Taps, ExponentialRmsStage.TimeConstant],
        Rule = ExponentialRmsStage.RequireTimeConstant,
    };

    public RmsStage(int length)
        : this([length]) { }

    private RmsStage(ImmutableArray<int> parameters)
        : base(Description, parameters) { }

    public int Length => Parameters[0];

    public override int Span => Length;

    public override int NativeStateWords => 3 + Length;

    internal override bool NeedsTrueZero => true;

    internal override double DcGain => 1;

    public override StageWork Work(int idleTicks) =>
        new(Step: 188, Native: SampleBits == Limits.NarrowSampleBits ? 275 : 450);

    public override IEnumerable<(string, string)> Describe(Func<double, string> duration) =>
        [
            ("Not linear", $"gives the RMS level of the last {duration(Length)}"),
            ("Lag", $"{duration(LagSamples)}, to the middle of that window"),
        ];

    public override FloatKernel CreateFloatKernel() => new Kernel(Length);

    /// <remarks>
    /// A running sum would keep a spike's rounding error after the spike had left. So nothing is subtracted: the sum
    /// is a suffix sum of the previous round of N squares, plus the sum of this round's so far.
    /// </remarks>
    private sealed class Kernel(int length) : FloatKernel
    {
        // Before the position, this round's squares. From it on, the previous round's suffix sums.
        private readonly double[] _cells = new double[length + 1];
        private double _sumSince;
        private int _position;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override int Process(Span<double> samples)
        {
            foreach (ref double sample in samples)
            {
                _sumSince += _cells[_position++] = sample * sample;
                sample = Math.Sqrt((_sumSince + _cells[_position]) / length);
                if (_position == length)
                {
                    StartRound();
                }
            }

            return samples.Length;
        }

        public override double Prime(double level)
        {
            _cells.AsSpan(0, length).Fill(level * level);
            StartRound();
            return Math.Abs(level);
        }

        private void StartRound()
        {
            for (int i = length - 1; i >= 0; i--)
            {
                _cells[i] += _cells[i + 1];
            }

            (_position, _sumSince) = (0, 0);
        }
    }
}
