namespace NanoFilter.Firmware;

/// <summary>The second-order sections of an IIR stage, laid out for <see cref="BiquadTable"/>.</summary>
internal sealed class BiquadCoefficients : StageCoefficients
{
    public const int PerSection = 5;
    public const int Shift = 29;

    /// <summary>Takes B0, B1, B2, A1 and A2 in Q29 for each section, from <paramref name="start"/> on.</summary>
    public BiquadCoefficients(int[] coefficients, int start, int sectionCount) =>
        Pairs = ToRows(coefficients, start, sectionCount, 2);

    /// <summary>B0, B1, B2, A1 + 1 and A2, for two sections in each row. The last row may have only one.</summary>
    public long[][] Pairs { get; }

    /// <summary>The sections, so many to a row, with 1 added to each A1.</summary>
    public static long[][] ToRows(int[] coefficients, int start, int sectionCount, int perRow)
    {
        long[][] rows = new long[(sectionCount + perRow - 1) / perRow][];
        for (int at = 0, left = sectionCount; left > 0; at++, left -= perRow)
        {
            long[] row = rows[at] = new long[PerSection * (left < perRow ? left : perRow)];
            for (int i = 0; i < row.Length; i++)
            {
                row[i] = (long)coefficients[start++] + (i % PerSection == 3 ? 1 << Shift : 0);
            }
        }

        return rows;
    }

    public override TableStage CreateState() => new BiquadTable(this);
}

/// <summary>An IIR stage: second-order sections with Q28 signals, each carrying its rounding error forward.</summary>
/// <remarks>
/// The feedback terms are subtracted. A section that overflows is clamped and drops its carry. The sums are exact, so
/// the transposed form gives the bits of direct form I, from two fields of state in place of five. A sum includes the
/// rounding offset; less w·2^29 it is the carry plus that offset again, and the subtraction merges with w·A1.
/// </remarks>
internal sealed class BiquadTable : TableStage
{
    /// <summary>The bits that a signal has below those of a Q15 sample.</summary>
    public const int GuardBits = 13;

    public const int Half = 1 << (Shift - 1);

    /// <summary>A signal is clamped to [−2^30, 2^30), so its sum is in range within [−2^59, 2^59).</summary>
    public const int SumBits = 30 + Shift;
    public const long SumLimit = 1L << SumBits;
    public const long LowestSum = -SumLimit + Half;
    public const long HighestSum = SumLimit - Half;

    private const int Shift = BiquadCoefficients.Shift;

    private readonly PairState? _first;

    public BiquadTable(BiquadCoefficients coefficients)
        : base(NarrowBits)
    {
        for (int i = coefficients.Pairs.Length - 1; i >= 0; i--)
        {
            _first = new PairState(coefficients.Pairs[i], _first);
        }
    }

    /// <summary>The output that the section at <paramref name="at"/> settles at, and its state there.</summary>
    public static long Settle(long[] c, int at, long input, out long dueNext, out long dueAfter)
    {
        // A stable section's denominator is above 0. Division rounds toward 0, so the half goes the numerator's way.
        long numerator = (c[at] + c[at + 1] + c[at + 2]) * input,
            denominator = c[at + 3] + c[at + 4],
            output = (numerator + (numerator < 0 ? -denominator : denominator) / 2) / denominator;
        output =
            output < LowestSum >> Shift ? LowestSum >> Shift
            : output > HighestSum >> Shift ? HighestSum >> Shift
            : output;
        dueAfter = c[at + 2] * input - c[at + 4] * output;
        dueNext = dueAfter + c[at + 1] * input - (c[at + 3] - (1 << Shift)) * output + Half;
        return output;
    }

    public override int Step(int sample)
    {
        // A field load is costly on nanoCLR, so sections go in pairs, which halves the loads of Coefficients and Next.
        // The first of a pair filters v into w, and the second w into v.
        long v = sample << GuardBits;
        PairState? s = _first!;
        do
        {
            long[] c;
            long sum,
                w;
            if (((sum = s.FirstDueNext + (c = s.Coefficients)[0] * v) + SumLimit) >> (SumBits + 1) != 0)
            {
                sum = sum < 0 ? LowestSum : HighestSum;
            }

            s.FirstDueNext = s.FirstDueAfter + sum + c[1] * v - c[3] * (w = sum >> Shift);
            s.FirstDueAfter = c[2] * v - c[4] * w;
            if (s.LacksSecond)
            {
                v = w;
                break;
            }

            if (((sum = s.SecondDueNext + c[5] * w) + SumLimit) >> (SumBits + 1) != 0)
            {
                sum = sum < 0 ? LowestSum : HighestSum;
            }

            s.SecondDueNext = s.SecondDueAfter + sum + c[6] * w - c[8] * (v = sum >> Shift);
            s.SecondDueAfter = c[7] * w - c[9] * v;
        } while ((s = s.Next) != null);

        int y = ((int)v + (1 << (GuardBits - 1))) >> GuardBits;
        return (short)y == y ? y : Saturate(y);
    }

    public override int Prime(int sample)
    {
        long v = sample << GuardBits;
        for (PairState? s = _first; s != null; s = s.Next)
        {
            v = Settle(s.Coefficients, 0, v, out long dueNext, out long dueAfter);
            s.FirstDueNext = dueNext;
            s.FirstDueAfter = dueAfter;
            if (!s.LacksSecond)
            {
                v = Settle(s.Coefficients, BiquadCoefficients.PerSection, v, out dueNext, out dueAfter);
                s.SecondDueNext = dueNext;
                s.SecondDueAfter = dueAfter;
            }
        }

        return Saturate((v + (1 << (GuardBits - 1))) >> GuardBits);
    }

    private sealed class PairState(long[] coefficients, PairState? next)
    {
        public readonly long[] Coefficients = coefficients;
        public readonly bool LacksSecond = coefficients.Length == BiquadCoefficients.PerSection;
        public readonly PairState? Next = next;

        /// <summary>What past samples add to a section's next sum, and to the one after it.</summary>
        public long FirstDueNext = Half,
            FirstDueAfter,
            SecondDueNext = Half,
            SecondDueAfter;
    }
}
