namespace NanoFilter.Compiler;

/// <summary>A delay line of x[n−1] + x[n]·2^32, whose weighted sum is therefore y[n−1] + y[n]·2^32.</summary>
/// <remarks>So one multiplication serves two samples, and 64 bits cost nanoCLR little more than 32.</remarks>
internal sealed class PairedLine(Pass longestPass, string name, int length, int maxLocals)
{
    /// <summary>Added to a group's sum, it keeps the lower half from borrowing from the upper.</summary>
    public const long Bias = int.MaxValue;

    private readonly DelayLine _line = new(longestPass, $"{name}x", length, isLong: true, maxLocals);
    private readonly Expr _previous = longestPass.Locals.State($"{name}Previous", isLong: true);

    /// <summary>
    /// Takes in the samples. Returns what gives a group's sum, added to a constant, for the last of them.
    /// </summary>
    public Func<long, Term[], Expr> Push(Pass pass, int phase, Expr[] inputs)
    {
        for (int i = 0; i < inputs.Length; i++)
        {
            pass.Set(_line.Advance(pass, phase + i), _previous + (inputs[i].As(isLong: true).StoredIn(_previous) << 32));
        }

        return (start, group) => Term.Sum(
            pass.Locals.Constant(start, isLong: true), group, delay => _line.At(pass, phase + inputs.Length - 1, delay),
            pass.Locals);
    }
}
