using System.Collections.Immutable;
using NanoFilter.Design.Portable;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design;

/// <summary>Keeps the inputs at n = M−1, 2M−1, …, as a decimator does, but with no lowpass.</summary>
internal sealed record DownsampleStage : ParametricStage
{
    public static readonly ParametricKind Description = new(
        "downsample",
        DownsampleParameters.Kind,
        p => new DownsampleStage(p)
    )
    {
        Fields = ["factor"],
        Rule = "a factor of 2 or more",
        SciPy = """x[stage["factor"] - 1::stage["factor"]]""",
        Matlab = "y = y(stage.factor:stage.factor:end, :);",
    };

    public static readonly ParametricType Type = new(
        _ => new(FilterType.Downsample) { Factor = 4 },
        "Keeps one sample in so many, with no lowpass: for a level that is already smooth.",
        [KeyUse.Required(CommonKeys.Factor)],
        target => new DownsampleStage(target.Spec.Factor!.Value)
    );

    public DownsampleStage(int factor)
        : this([factor]) { }

    private DownsampleStage(ImmutableArray<int> parameters)
        : base(Description, parameters) { }

    public override int NativeStateWords => 1;

    public override string Summary => $"downsample by {Factor}";

    internal override int Factor => Parameters[0];

    internal override double DcGain => 1;

    protected override Stage Nominal => new FirStage { Taps = [2], Shift = 1, Ideal = [1], Decimation = Factor };

    public override StageWork Work(int idleTicks) => new(Step: 26, Native: 14) { Skip = 22 };

    public override IEnumerable<(string, string)> Describe(Func<double, string> duration) =>
        [("No lowpass", $"what lies above {Wording.Number(OutputRateHz / 2, 4)} Hz folds down at its full level")];

    public override FloatKernel CreateFloatKernel() => new Kernel(Factor);

    private sealed class Kernel(int factor) : FloatKernel
    {
        private int _inputsSinceOutput;

        public override int Process(Span<double> samples)
        {
            int kept = 0;
            for (int n = factor - 1 - _inputsSinceOutput; n < samples.Length; n += factor)
            {
                samples[kept++] = samples[n];
            }

            _inputsSinceOutput = (_inputsSinceOutput + samples.Length) % factor;
            return kept;
        }

        public override double Prime(double level)
        {
            _inputsSinceOutput = 0;
            return level;
        }
    }
}
