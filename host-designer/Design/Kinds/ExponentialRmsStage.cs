using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using NanoFilter.Design.Portable;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design;

/// <summary>The root of m[n] = m[n−1] + α · (x[n]² − m[n−1]): an rms with a time constant.</summary>
internal sealed record ExponentialRmsStage : ParametricStage
{
    public static readonly ParametricKind Description = new(
        "exponential-rms",
        ExponentialRmsParameters.Kind,
        p => new ExponentialRmsStage(p)
    )
    {
        Fields = ["weight", "shift"],
        Rule = $"a weight from 1 to {1 << WeightBits} and a shift from {WeightBits} to {MaxShift}",
        SciPy = """np.sqrt(signal.lfilter([a := stage["weight"] / 2**stage["shift"]], [1, a - 1], x * x))""",
        Matlab = """
            a = stage.weight / 2^stage.shift;
            y = sqrt(filter(a, [1, a - 1], y .^ 2, [], 1));
            """,
    };

    public static readonly SpecKey TimeConstant = new(
        "time_constant", ValueKind.Duration, "Makes an rms an exponential mean, with this time constant.",
        s => s.TimeConstantSeconds, (s, v) => s with { TimeConstantSeconds = (double?)v })
    {
        Excludes = [(CommonKeys.Taps, "Use taps for a window of the latest samples, or time_constant in its place.")],
    };

    private const int WeightBits = ExponentialRmsParameters.WeightBits,
        MaxShift = ExponentialRmsParameters.MaxShift;

    /// <summary>Up to here the weight keeps its 16 bits.</summary>
    private const double MostSamples = 1e9;

    /// <summary>With a time constant of so many samples.</summary>
    public ExponentialRmsStage(double samples)
        : this(Words(1 - Math.Exp(-1 / samples))) { }

    private ExponentialRmsStage(ImmutableArray<int> parameters)
        : base(Description, parameters) { }

    /// <summary>Three time constants, but no more than tests have time for.</summary>
    public override int Span => (int)Math.Clamp(3 * LagSamples, 1, StageParameters.MaxLength);

    /// <summary>The time constant.</summary>
    public override double LagSamples => -1 / Math.Log(1 - Alpha);

    public override double SettlingSamples => 7 * LagSamples;

    public override bool HasOneDelay => false;

    public override int NativeStateWords => 4;

    public override string Summary => $"rms with a time constant of {Wording.Number(LagSamples / RateHz, 4)} s";

    internal override bool NeedsTrueZero => true;

    internal override double DcGain => 1;

    private double Alpha => Math.ScaleB(Parameters[0], -Parameters[1]);

    public static void RequireTimeConstant(StageSpec spec, double rateHz)
    {
        if (spec.TimeConstantSeconds is { } seconds && seconds * rateHz is not (>= 1 - 1e-9 and <= MostSamples))
        {
            throw SpecKey.Error(
                TimeConstant.Name,
                $"time_constant = {seconds} s is out of range at this stage's {rateHz:G6} Hz.",
                $"Give a time from one sample, {1 / rateHz:G6} s, to {MostSamples / rateHz:G3} s."
            );
        }
    }

    public override StageWork Work(int idleTicks) =>
        new(Step: 188, Native: SampleBits == Limits.NarrowSampleBits ? 275 : 450);

    public override IEnumerable<(string, string)> Describe(Func<double, string> duration) =>
        [
            ("Not linear", "gives the root of an exponential mean of squares"),
            ("Lag", $"{duration(LagSamples)}, to 63% of a step in power"),
            ("Decay", $"{Wording.Number(10 * Math.Log10(Math.E) * RateHz / LagSamples, 3)} dB a second, in silence"),
        ];

    public override FloatKernel CreateFloatKernel() => new Kernel(Alpha);

    private static ImmutableArray<int> Words(double alpha)
    {
        int shift = Math.Min(MaxShift, WeightBits - 1 - Math.ILogB(alpha));
        return [(int)Math.Round(Math.ScaleB(alpha, shift)), shift];
    }

    private sealed class Kernel(double alpha) : FloatKernel
    {
        // Far above the subnormal numbers, which are slow.
        private const double Negligible = 1e-200;

        private double _mean;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override int Process(Span<double> samples)
        {
            double mean = _mean;
            foreach (ref double sample in samples)
            {
                mean += alpha * (sample * sample - mean);
                sample = Math.Sqrt(mean = mean < Negligible ? 0 : mean);
            }

            _mean = mean;
            return samples.Length;
        }

        public override double Prime(double level)
        {
            _mean = level * level;
            return Math.Abs(level);
        }
    }
}
