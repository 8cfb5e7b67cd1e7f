namespace NanoFilter.Compiler;

/// <summary>A FIR stage that applies two taps with each product, and so needs no second sample to wait for.</summary>
/// <remarks>
/// The upper half of (x[n−1] + x[n]·2^32) · (h0 + h1·2^32) is h0·x[n] + h1·x[n−1]. The lower half is of no use, but
/// within a group it fits 32 bits and a shift drops it. Mirrored taps meet their samples in the other order, so the
/// older part of the line holds its pairs with the halves swapped, and folds as usual.
/// </remarks>
internal sealed class PairedTapsFir : SaturatingStage
{
    private readonly FirSum _sum;
    private readonly int _swappedFrom;
    private readonly SumTerm[][] _groups;
    private readonly PairedLine _newer;
    private readonly DelayLine? _older;

    public PairedTapsFir(LoopPass longestPass, string name, FirSum sum)
        : base(longestPass, outputIsLong: true, sum.CanClip, sum.SampleBits)
    {
        long[] taps = sum.Taps;
        _sum = sum;
        _swappedFrom = taps.Length - (sum.MirrorSign != 0 ? taps.Length / 4 * 2 : 0);
        long[] factors = new long[taps.Length];
        for (int delay = 0; delay < _swappedFrom; delay += 2)
        {
            factors[delay] = taps[delay] + (delay + 1 < _swappedFrom ? taps[delay + 1] << 32 : 0);
        }

        for (int delay = _swappedFrom; delay < taps.Length; delay += 2)
        {
            factors[delay] = taps[delay + 1] + (taps[delay] << 32);
        }

        _groups = SumTerm.GroupsOf(factors, factor =>
            Math.Abs((long)(int)factor) + Math.Abs((factor - (int)factor) >> 32)
        );
        _newer = new PairedLine(longestPass, name, Math.Min(_swappedFrom + 1, taps.Length));
        _older =
            _swappedFrom == taps.Length
                ? null
                : new DelayLine(
                    longestPass,
                    $"{name}Swapped",
                    taps.Length - _swappedFrom - 1,
                    isLong: true,
                    PairedLine.Use
                );
    }

    public override string Description => "FIR, two taps in each product";

    /// <summary>Two taps of −32768 would not fit a group.</summary>
    public static bool Suits(FirSum sum) => !sum.IsWide && !sum.Taps.Contains(short.MinValue);

    public override IEnumerable<string> Prime() =>
        [.. _newer.Prime(), .. _older?.Fill(PairedLine.SteadyPair) ?? [], _sum.Settle];

    protected override void Write(LoopPass pass, int phase, Expr[] inputs, Expr[] outputs)
    {
        Expr bias = pass.Locals.Constant(PairedLine.Bias, isLong: true);
        for (int i = 0; i < inputs.Length; i++)
        {
            int now = phase + i;
            _newer.Push(pass, now, [inputs[i]]);
            if (_older is not null)
            {
                Expr pair = _newer.At(pass, now, _swappedFrom);
                pass.Set(_older.Advance(pass, now), ((pair + bias) >> 32) + (pair << 32));
            }

            IEnumerable<Expr> uppers = _groups.Select(group =>
                SumTerm.Sum(bias, group, At, pass.Locals).Wrapping() >> 32
            );
            Expr half = pass.Locals.Constant(_sum.Half, isLong: true);
            pass.Set(outputs[i], Expr.Sum(uppers.Prepend(half)) >> _sum.Shift);

            Expr At(int delay) =>
                delay < _swappedFrom ? _newer.At(pass, now, delay) : _older!.At(pass, now, delay - _swappedFrom);
        }
    }
}
