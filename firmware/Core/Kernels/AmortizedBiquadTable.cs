namespace NanoFilter.Firmware;

/// <summary>The second-order sections of an IIR stage, laid out for <see cref="AmortizedBiquadTable"/>.</summary>
internal sealed class AmortizedBiquadCoefficients : StageCoefficients
{
    /// <summary>Takes B0, B1, B2, A1 and A2 in Q29 for each section, from <paramref name="start"/> on.</summary>
    public AmortizedBiquadCoefficients(int[] coefficients, int start, int sectionCount, int sampleBits, int idleTicks)
    {
        Sections = BiquadCoefficients.ToRows(coefficients, start, sectionCount, 1);
        SampleBits = sampleBits;
        PerIdleTick = idleTicks == 0 ? sectionCount : (sectionCount + idleTicks - 1) / idleTicks;
    }

    /// <summary>B0, B1, B2, A1 + 1 and A2 in each row.</summary>
    public long[][] Sections { get; }

    public int SampleBits { get; }

    public int PerIdleTick { get; }

    public override TableStage CreateState() => new AmortizedBiquadTable(this);
}

/// <summary>An IIR stage of either width, in the arithmetic of <see cref="BiquadTable"/>.</summary>
/// <remarks>
/// An output needs only one product of each section. The other four prepare later outputs, so they wait for the idle
/// ticks that a decimator leaves, or else for the start of the next step.
/// </remarks>
internal sealed class AmortizedBiquadTable : TableStage
{
    private const int Shift = BiquadCoefficients.Shift;

    private readonly SectionState? _first;
    private readonly int _guardBits;
    private readonly int _sectionCount;
    private readonly int _perIdleTick;

    /// <summary>The first section that has yet to take in the latest sample, and its input for that sample.</summary>
    private SectionState? _behind;
    private long _input;

    public AmortizedBiquadTable(AmortizedBiquadCoefficients coefficients)
        : base(coefficients.SampleBits)
    {
        _guardBits = Shift - coefficients.SampleBits;
        _sectionCount = coefficients.Sections.Length;
        _perIdleTick = coefficients.PerIdleTick;
        for (int i = _sectionCount - 1; i >= 0; i--)
        {
            _first = new SectionState(coefficients.Sections[i], _first);
        }
    }

    public override int Step(int sample)
    {
        if (_behind != null)
        {
            CatchUp(_sectionCount);
        }

        int guardBits = _guardBits;
        long v = _input = sample << guardBits;
        SectionState? s = _behind = _first!;
        do
        {
            if (((v = s.DueNext + s.B0 * v) + BiquadTable.SumLimit) >> (BiquadTable.SumBits + 1) != 0)
            {
                v = v < 0 ? BiquadTable.LowestSum : BiquadTable.HighestSum;
            }

            s.DueNext = v;
            v >>= Shift;
        } while ((s = s.Next) != null);

        int y = (((int)v >> (guardBits - 1)) + 1) >> 1;
        return (short)y == y ? y : Saturate(y);
    }

    public override bool WorkAhead() => _behind != null && CatchUp(_perIdleTick);

    public override int Prime(int sample)
    {
        long v = sample << _guardBits;
        for (SectionState? s = _first; s != null; s = s.Next)
        {
            v = BiquadTable.Settle(s.Coefficients, 0, v, out long dueNext, out long dueAfter);
            s.DueNext = dueNext;
            s.DueAfter = dueAfter;
        }

        _behind = null;
        return Saturate(((v >> (_guardBits - 1)) + 1) >> 1);
    }

    /// <summary>Updates up to so many sections, and says whether any are left.</summary>
    private bool CatchUp(int count)
    {
        long v = _input;
        SectionState? s = _behind!;
        do
        {
            long[] c = s.Coefficients;
            long sum = s.DueNext,
                w;
            s.DueNext = s.DueAfter + sum + c[1] * v - c[3] * (w = sum >> Shift);
            s.DueAfter = c[2] * v - c[4] * (v = w);
        } while ((s = s.Next) != null && --count != 0);

        _input = v;
        return (_behind = s) != null;
    }

    private sealed class SectionState(long[] coefficients, SectionState? next)
    {
        public readonly long[] Coefficients = coefficients;
        public readonly long B0 = coefficients[0];
        public readonly SectionState? Next = next;

        /// <summary>What past samples add to the next sum. While the section is behind, it is that whole sum.</summary>
        public long DueNext = BiquadTable.Half;
        public long DueAfter;
    }
}
