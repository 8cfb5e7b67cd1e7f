namespace NanoFilter.Compiler;

/// <summary>A delay line of x[n−1] + x[n]·2^32, whose weighted sum is therefore y[n−1] + y[n]·2^32.</summary>
/// <remarks>So one multiplication serves two samples, and 64 bits cost nanoCLR little more than 32.</remarks>
internal sealed class PairedLine(LoopPass longestPass, string name, int length)
{
    /// <summary>Added to a group's sum, it keeps the lower half from borrowing from the upper.</summary>
    public const long Bias = int.MaxValue;

    public const string SteadyPair = $"{StageCode.Level} + ({StageCode.Level} << 32)";

    /// <summary>A pair that is read serves two samples or two taps.</summary>
    public static readonly LineUse Use = new(UnreadShare: 0.5);

    private readonly DelayLine _line = new(longestPass, $"{name}x", length, isLong: true, Use);
    private readonly Expr _previous = longestPass.Locals.State($"{name}Previous", isLong: true);

    public IEnumerable<string> Prime() => [.. _line.Fill(SteadyPair), $"{_previous.Text} = {StageCode.Level};"];

    /// <summary>Takes in the samples, and returns the phase of the last.</summary>
    public int Push(LoopPass pass, int phase, Expr[] inputs)
    {
        for (int i = 0; i < inputs.Length; i++)
        {
            pass.Set(
                _line.Advance(pass, phase + i),
                _previous + (inputs[i].As(isLong: true).StoredIn(_previous) << 32)
            );
        }

        return phase + inputs.Length - 1;
    }

    public Expr At(LoopPass pass, int phase, int delay) => _line.At(pass, phase, delay);

    /// <summary>A group's weighted sum of the pairs, added to a constant.</summary>
    public Expr Sum(LoopPass pass, int phase, long start, SumTerm[] group) =>
        SumTerm.Sum(pass.Locals.Constant(start, isLong: true), group, delay => At(pass, phase, delay), pass.Locals);
}
