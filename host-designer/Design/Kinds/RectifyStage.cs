using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using NanoFilter.Design.Portable;

namespace NanoFilter.Design;

/// <summary>y[n] = saturate(|x[n]|).</summary>
internal sealed record RectifyStage : ParametricStage
{
    public static readonly ParametricKind Description = new("rectify", RectifyParameters.Kind, p => new RectifyStage(p))
    {
        SciPy = "np.abs(x)",
        Matlab = "y = abs(y);",
    };

    public static readonly ParametricType Type = new(
        _ => new(FilterType.Rectify),
        "Takes the absolute value.",
        [],
        _ => new RectifyStage()
    );

    public RectifyStage()
        : this([]) { }

    private RectifyStage(ImmutableArray<int> parameters)
        : base(Description, parameters) { }

    public override int NativeStateWords => 0;

    internal override bool NeedsTrueZero => true;

    internal override double DcGain => 1;

    public override StageWork Work(int idleTicks) => new(Step: 10, Native: 10);

    public override IEnumerable<(string, string)> Describe(Func<double, string> duration) =>
        [("Not linear", "gives the size of each sample, at once")];

    public override FloatKernel CreateFloatKernel() => new Kernel();

    private sealed class Kernel : FloatKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override int Process(Span<double> samples)
        {
            foreach (ref double sample in samples)
            {
                sample = Math.Abs(sample);
            }

            return samples.Length;
        }

        public override double Prime(double level) => Math.Abs(level);
    }
}
