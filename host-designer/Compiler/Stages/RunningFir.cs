namespace NanoFilter.Compiler;

/// <summary>A FIR stage whose taps stand in long runs, as a moving average's do: it updates its last sum.</summary>
/// <remarks>
/// Only the samples at the ends of the runs change their weight. The sum is exact, so it never drifts.
/// </remarks>
internal sealed class RunningFir(LoopPass longestPass, string name, FirSum sum)
    : SaturatingStage(longestPass, outputIsLong: true, sum.CanClip, sum.SampleBits)
{
    private readonly DelayLine _line = new(
        longestPass,
        $"{name}x",
        sum.Length,
        isLong: true,
        sum.LineUse
    );
    private readonly Expr _total = longestPass.Locals.State($"{name}Total", isLong: true, sum.Half);

    public override string Description => "FIR, as a running sum";

    public override IEnumerable<string> Prime() =>
        [.. _line.Fill(Level), $"{_total.Text} = {sum.SteadySum(sum.Taps.Sum()).Text};", sum.Settle];

    protected override void Write(LoopPass pass, int phase, Expr[] inputs, Expr[] outputs)
    {
        for (int i = 0; i < inputs.Length; i++)
        {
            pass.Set(_line.Advance(pass, phase + i), inputs[i]);
            Expr total = SumTerm.Sum(_total, sum.Steps!, delay => _line.At(pass, phase + i, delay), pass.Locals);
            pass.Set(outputs[i], total.StoredIn(_total) >> sum.Shift);
        }
    }
}
