using NanoFilter.Design;

namespace NanoFilter.Compiler;

/// <summary>An IIR stage in direct form I, with all state in long locals.</summary>
/// <remarks>
/// A section keeps its last sum, rounding offset included. Less w1·2^29, that is the carry plus the same offset, and
/// the subtraction merges with the product of w1 and A1: the carry and the rounding cost one load. A section's past
/// outputs are also the next one's past inputs, and the first takes x as it is, with its shift in the coefficients.
/// </remarks>
internal sealed class UnrolledIir : SaturatingStage
{
    private const int Half = 1 << (Section.KernelShift - 1);
    private const int ClampBits = 30;
    private const int ClampBytes = 38;

    private readonly DelayLine[] _signals;
    private readonly Expr[] _sums;
    private readonly SumTerm[][] _terms;
    private readonly bool[] _mayClamp;
    private readonly Section[] _sections;
    private readonly int _guardBits;

    public UnrolledIir(LoopPass longestPass, string name, IirStage stage, bool[] mayClamp)
        : base(longestPass, outputIsLong: true, canClip: true, stage.SampleBits)
    {
        _sections = [.. stage.Sections];
        _guardBits = Section.GuardBitsAt(stage.SampleBits);
        int count = stage.Sections.Length;
        long[][] weights =
        [
            .. stage.Sections.Select((section, k) => Weights(section, k == 0 ? _guardBits : 0)),
        ];
        _terms = [.. weights.Select(section => SumTerm.Of(section))];
        _mayClamp = mayClamp;
        _sums =
        [
            .. Enumerable.Range(1, count).Select(k => longestPass.Locals.State($"{name}Sum{k}", isLong: true, Half)),
        ];
        _signals =
        [
            .. Enumerable
                .Range(0, count + 1)
                .Select(k => new DelayLine(
                    longestPass,
                    k == 0 ? $"{name}x" : $"{name}w{k}_",
                    1 + OldestUsed(k),
                    isLong: true,
                    allInLocals: true
                )),
        ];

        int OldestUsed(int signal) =>
            (signal < count && weights[signal][2] != 0) || (signal > 0 && weights[signal - 1][4] != 0) ? 2 : 1;
    }

    public override string Description =>
        $"IIR, with {_mayClamp.Count(may => !may)} of {_mayClamp.Length} sections proved never to clamp";

    /// <remarks>A section settles at its input times its gain at 0 Hz, rounded and clamped, with no carry.</remarks>
    public override IEnumerable<string> Prime()
    {
        List<string> lines = [.. _signals[0].Fill(Level), $"{Level} <<= {_guardBits};"];
        foreach ((int k, Section section) in _sections.Index())
        {
            long[] c = section.ToQ29();
            long divisor = Math.Max(1, 2L * Half + c[3] + c[4]);
            lines.AddRange([
                $"{Level} *= {Expr.Long(c[0] + c[1] + c[2]).Text};",
                $"{Level} = ({Level} + ({Level} < 0 ? -{divisor / 2} : {divisor / 2})) / {divisor};",
                .. _mayClamp[k]
                    ? [$"if (({Level} + {1 << ClampBits}) >> {ClampBits + 1} != 0) {Clamp(Level)}"]
                    : Array.Empty<string>(),
                DropCarry(k, Level),
                .. _signals[k + 1].Fill(Level),
            ]);
        }

        return [.. lines, $"{Level} = Saturate(({Level} + {1 << (_guardBits - 1)}) >> {_guardBits});"];
    }

    protected override void Write(LoopPass pass, int phase, Expr[] inputs, Expr[] outputs)
    {
        for (int i = 0; i < inputs.Length; i++)
        {
            pass.Set(_signals[0].Advance(pass, phase + i), inputs[i]);
            for (int k = 0; k < _sums.Length; k++)
            {
                WriteSection(pass, phase + i, k);
            }

            Expr half = pass.Locals.Constant(1 << (_guardBits - 1), isLong: true);
            pass.Set(outputs[i], (_signals[^1].At(pass, phase + i, 0) + half) >> _guardBits);
        }
    }

    /// <summary>The weights of v, v1, v2, w1 and w2.</summary>
    private static long[] Weights(Section section, int inputShift)
    {
        long[] c = section.ToQ29();
        return [c[0] << inputShift, c[1] << inputShift, c[2] << inputShift, -c[3] - 2 * Half, -c[4]];
    }

    private void WriteSection(LoopPass pass, int phase, int k)
    {
        Expr w = _signals[k + 1].Advance(pass, phase);
        Expr sum = SumTerm.Sum(
            _sums[k],
            _terms[k],
            i => i < 3 ? _signals[k].At(pass, phase, i) : _signals[k + 1].At(pass, phase, i - 2),
            pass.Locals
        );
        pass.Set(w, sum.StoredIn(_sums[k]) >> Section.KernelShift);
        if (_mayClamp[k])
        {
            pass.IfAnyOutside(ClampBits, [w], $"{Clamp(w.Text)} {DropCarry(k, w.Text)}", ClampBytes);
        }
    }

    private static string Clamp(string w) => $"{w} = {w} < 0 ? -{1 << ClampBits} : {(1 << ClampBits) - 1};";

    private string DropCarry(int k, string w) => $"{_sums[k].Text} = ({w} << {Section.KernelShift}) + {Half};";
}
