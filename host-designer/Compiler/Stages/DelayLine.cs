namespace NanoFilter.Compiler;

/// <summary>
/// The last values of a signal: the newer ones in locals, and any that those cannot hold in an array.
/// </summary>
/// <remarks>
/// The locals form a row of rings whose size divides the length of the pass. Unrolling turns each ring, so within one
/// nothing moves; a sample moves one value from each ring to the next. That is the same work for every sample, which
/// a paced loop needs. Between passes local n holds the value that is n samples old, whatever the pass's length.
/// </remarks>
internal sealed class DelayLine
{
    /// <summary>Moving this many values between locals costs about what a ring in an array does.</summary>
    private const int MostMoves = 10;

    /// <summary>The same between fields.</summary>
    private const int MostFieldMoves = 3;

    private readonly Expr[] _locals;
    private readonly LineArray? _older;
    private readonly int _length;

    /// <summary>Declares a line of <paramref name="length"/> values, the present one included.</summary>
    /// <remarks>
    /// It has one ring, and as many more as there are spare locals, unless it must be all in locals. A long line that
    /// is sparse, so that few of its values are read, takes none.
    /// </remarks>
    public DelayLine(
        LoopPass longestPass,
        string name,
        int length,
        bool isLong,
        LineUse use = default,
        bool allInLocals = false
    )
    {
        int ring = RingSize(length, longestPass.Length);
        int extraRings = (length - 1) / ring;
        bool takesSpare =
            longestPass.Locals.HasFewVariables
                ? extraRings <= MostFieldMoves
                : !use.IsSparse || extraRings <= MostMoves;
        int count =
            ring
            * (1 + (allInLocals ? extraRings : longestPass.Locals.TakeSpare(takesSpare ? extraRings : 0, ring)));
        _locals =
        [
            .. Enumerable
                .Range(1, count)
                .Select(age =>
                    age < length
                        ? longestPass.Locals.State($"{name}{age}", isLong)
                        : longestPass.Locals.Scratch($"{name}{age}", isLong)
                ),
        ];
        _length = length;
        _older =
            count < length ? LineArray.Of(longestPass.Locals, $"{name}Older", length - count, isLong, use) : null;
    }

    /// <summary>The statements that give every past value the same long, where the state is in fields.</summary>
    public IEnumerable<string> Fill(string value)
    {
        string[] statements =
        [
            .. _locals.Take(_length - 1).Select(field => $"{field.Text} = past;"),
            .. _older is null ? Array.Empty<string>() : [_older.Fill("past")],
        ];
        string past = _locals[0].IsLong ? $"long past = {value};" : $"int past = (int){value};";
        return statements.Length == 0 ? [] : [$"{{ {past} {string.Join(' ', statements)} }}"];
    }

    /// <summary>Ages every value by a sample, and returns the local in which to put the present one.</summary>
    public Expr Advance(LoopPass pass, int phase)
    {
        int ring = RingSize(_length, pass.Length);
        _older?.Push(pass, At(pass, phase, _locals.Length - ring));
        for (int delay = (Math.Min(_length, _locals.Length) - 1) / ring * ring; delay > 0; delay -= ring)
        {
            pass.Set(At(pass, phase, delay), At(pass, phase, delay - ring));
        }

        return At(pass, phase, 0);
    }

    /// <summary>Where the value from <paramref name="delay"/> samples back is, once this phase has advanced.</summary>
    public Expr At(LoopPass pass, int phase, int delay)
    {
        int ring = RingSize(_length, pass.Length);
        return delay < _locals.Length
            ? _locals[delay / ring * ring + (delay + pass.Length - 1 - phase) % ring]
            : _older!.At(delay - _locals.Length);
    }

    private static int RingSize(int length, int passLength)
    {
        int size = Math.Min(length, passLength);
        while (passLength % size != 0)
        {
            size++;
        }

        return size;
    }
}
