namespace NanoFilter.Compiler;

/// <summary>A FIR stage that adds each input into the sums of the outputs to come, and so has no delay line.</summary>
/// <remarks>
/// With a factor of M there is a sum only for each output that is kept, and every input meets one tap in M. An output
/// waits for just one of those products. So where an earlier decimator leaves idle ticks, the input is held and the
/// others are added on those ticks, in portions. One counter says which input, or which portion, is next.
/// </remarks>
internal sealed class TransposedFir : SaturatingStage
{
    /// <summary>Fewer products than this do not repay the switch that picks them.</summary>
    private const int LeastPortion = 4;

    private readonly FirSum _sum;
    private readonly int _factor;
    private readonly int _idleTicks;
    private readonly Expr[] _sums;
    private readonly Expr _input;
    private readonly Expr _next;

    /// <summary>For each input of a cycle, the sums that it changes, in portions. Null if none is deferred.</summary>
    private readonly int[][][]? _portions;

    public TransposedFir(LoopPass longestPass, string name, FirSum sum, int factor, int idleTicks)
        : base(longestPass, outputIsLong: !sum.FitsInt, sum.CanClip, sum.SampleBits)
    {
        (_sum, _factor, _idleTicks) = (sum, factor, idleTicks);
        Locals locals = longestPass.Locals;
        _sums =
        [
            .. Enumerable
                .Range(0, SumCount(sum, factor))
                .Select(k => locals.State($"{name}Sum{k}", !sum.FitsInt, sum.Half)),
        ];
        _next = locals.State($"{name}Next", isLong: false);

        int mostPortions = Math.Min(idleTicks, Switch.MaxCases / factor - 1);
        if (mostPortions > 0 && _sums.Length > LeastPortion)
        {
            _portions =
            [
                .. Enumerable
                    .Range(0, factor)
                    .Select(SumsChangedBy)
                    .Select(sums =>
                        sums.Chunk(Math.Max(LeastPortion, (sums.Length + mostPortions - 1) / mostPortions)).ToArray()
                    ),
            ];
        }

        _input = _portions is null ? locals.Scratch($"{name}x", !sum.FitsInt) : locals.State($"{name}x", !sum.FitsInt);
    }

    public override string Description =>
        (_factor == 1 ? "FIR" : $"FIR that keeps 1 output in {_factor}, with a share of the sum for each input")
        + (_portions is null ? "" : ", worked out on idle ticks");

    private int LastInput => _factor - 1;

    /// <summary>The number of kept outputs that one input contributes to.</summary>
    public static int SumCount(FirSum sum, int factor) =>
        Math.Max(0, sum.Taps.AsSpan().LastIndexOfAnyExcept(0)) / factor + 1;

    public override IEnumerable<string> Prime() =>
        [
            .. _sums.Select(
                (total, k) =>
                    $"{total.Text} = {_sum.SteadySum(_sum.Taps.Skip((k + 1) * _factor).Sum()).As(total.IsLong).Text};"
            ),
            $"{_next.Text} = 0;",
            _sum.Settle,
        ];

    public override void WriteIdle(LoopPass pass)
    {
        if (_portions is null)
        {
            return;
        }

        var portions = new Switch(_next);
        int end = WaitingFor(_factor);
        for (int input = 0; input < _factor; input++)
        {
            foreach ((int i, int[] sums) in _portions[input].Index())
            {
                int value = WaitingFor(input) + 1 + i;
                portions.Add(value, Update(pass.NewPart(), input, sums), (value + 1) % end, "break;");
            }
        }

        pass.Add(
            portions.Lines,
            new IlWork(portions.Choice + portions.WorstCase, portions.Bytes),
            portions.Choice + (double)portions.Total / _factor / _idleTicks
        );
    }

    protected override void Write(LoopPass pass, int phase, Expr[] inputs, Expr[] outputs)
    {
        pass.Set(_input, inputs[0]);
        if (_factor > 1 && _portions is null)
        {
            WriteOtherInputs(pass);
        }
        else if (_factor > 1)
        {
            Expr last = Expr.Int(WaitingFor(LastInput));
            int test = (_next.Work + last.Work).Instructions + Price.BranchOnComparison,
                count = 2 * _next.Work.Instructions + Price.Light + 2 * Price.Plain;
            pass.AddGate(
                _factor,
                [$"if ({_next.Text} != {last.Text}) {{ {_next.Text}++; {pass.Skip} }}"],
                new IlWork(test, 32),
                test + count,
                test + (double)count * LastInput / _factor
            );
        }

        pass.Set(outputs[0], WithProduct(pass, _sums[0], _sum.Taps[0]) >> _sum.Shift);
        if (_portions is null)
        {
            Update(pass, LastInput, SumsChangedBy(LastInput));
        }

        pass.Set(_next, Expr.Int(_portions is null ? 0 : WaitingFor(LastInput) + 1));
    }

    private void WriteOtherInputs(LoopPass pass)
    {
        var inputs = new Switch(_next);
        for (int input = 0; input < LastInput; input++)
        {
            inputs.Add(input, Update(pass.NewPart(), input, SumsChangedBy(input)), input + 1, pass.Skip);
        }

        pass.AddGate(
            _factor,
            inputs.Lines,
            new IlWork(inputs.Choice, inputs.Bytes),
            inputs.Choice + inputs.WorstCase,
            inputs.Choice + (double)inputs.Total / _factor
        );
    }

    /// <summary>The counter's value when all that comes before this input is done.</summary>
    private int WaitingFor(int input) => _portions![..input].Sum(portions => 1 + portions.Length);

    private long Tap(int input, int k) => _sum.Taps.ElementAtOrDefault(LastInput - input + k * _factor);

    private int[] SumsChangedBy(int input) =>
        [.. Enumerable.Range(0, _sums.Length).Where(k => input == LastInput || Tap(input, k) != 0)];

    /// <summary>The last input of a cycle completes the first sum, so it also moves each of the others up.</summary>
    private LoopPass Update(LoopPass pass, int input, int[] sums)
    {
        foreach (int k in sums)
        {
            int from = input == LastInput ? k + 1 : k;
            pass.Set(
                _sums[k],
                from == _sums.Length
                    ? pass.Locals.Constant(_sum.Half, _input.IsLong)
                    : WithProduct(pass, _sums[from], Tap(input, from))
            );
        }

        return pass;
    }

    private Expr WithProduct(LoopPass pass, Expr total, long tap) =>
        SumTerm.Sum(total, SumTerm.Of([tap]), _ => _input, pass.Locals);
}
