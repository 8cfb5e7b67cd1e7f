namespace NanoFilter.Compiler;

/// <summary>
/// A FIR stage, a sample at a time. Products of Q15 samples are summed as ints, and only groups' sums are widened.
/// </summary>
internal sealed class ScalarFir(LoopPass longestPass, string name, FirSum sum)
    : SaturatingStage(longestPass, outputIsLong: !sum.FitsInt, sum.CanClip, sum.SampleBits)
{
    private readonly DelayLine _line = new(longestPass, $"{name}x", sum.Length, isLong: sum.IsWide, sum.LineUse);

    public override string Description =>
        sum.Taps.Length == 1 ? "gain"
        : sum.IsWide ? "FIR, summed in 64 bits"
        : $"FIR, summed in {(sum.FitsInt ? "" : "groups that fit ")}32 bits";

    public override IEnumerable<string> Prime() => [.. _line.Fill(Level), sum.Settle];

    protected override void Write(LoopPass pass, int phase, Expr[] inputs, Expr[] outputs)
    {
        for (int i = 0; i < inputs.Length; i++)
        {
            pass.Set(_line.Advance(pass, phase + i), inputs[i]);
            pass.Set(outputs[i], RoundedSum(pass, phase + i) >> sum.Shift);
        }
    }

    private Expr RoundedSum(LoopPass pass, int phase)
    {
        Expr half = pass.Locals.Constant(sum.Half, isLong: !sum.FitsInt);
        return sum.FitsInt || sum.IsWide
            ? GroupSum(half, sum.Groups[0])
            : Expr.Sum(sum.Groups.Select(group => GroupSum(null, group).As(isLong: true)).Prepend(half));

        Expr GroupSum(Expr? start, SumTerm[] group) =>
            SumTerm.Sum(start, group, delay => _line.At(pass, phase, delay), pass.Locals);
    }
}
