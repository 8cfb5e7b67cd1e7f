namespace NanoFilter.Firmware;

/// <summary>An IIR stage: second-order sections with Q28 signals, each carrying its rounding error forward.</summary>
/// <remarks>
/// The feedback terms are subtracted. A section that overflows is clamped and drops its carry. The sums are exact, so
/// the transposed form gives the bits of direct form I, from two fields of state in place of five. A sum includes the
/// rounding offset; less w·2^29 it is the carry plus that offset again, and the subtraction merges with w·A1.
/// </remarks>
internal sealed class BiquadTable : TableStage
{
    public const int CoefficientsPerSection = 5;
    public const int CoefficientShift = 29;

    private const int StateShift = 13;
    private const int StateBits = 30;
    private const int Half = 1 << (CoefficientShift - 1);

    private readonly Biquad? _first;

    /// <summary>Takes B0, B1, B2, A1 and A2 in Q29 for each section, from <paramref name="start"/> on.</summary>
    public BiquadTable(int[] coefficients, int start, int sectionCount)
    {
        for (int i = sectionCount - 1; i >= 0; i--)
        {
            _first = new Biquad(coefficients, start + i * CoefficientsPerSection, _first);
        }
    }

    public override int Step(int sample)
    {
        // A small long literal is widened each time that it is used.
        long limit = 1 << StateBits;
        long v = sample << StateShift;
        for (Biquad? s = _first; s != null; s = s.Next)
        {
            long sum = s.DueNext + s.B0 * v,
                w = sum >> CoefficientShift;
            if ((w + limit) >> (StateBits + 1) != 0)
            {
                w = w < 0 ? -limit : limit - 1;
                sum = (w << CoefficientShift) + Half;
            }

            s.DueNext = s.DueAfter + sum + s.B1 * v - s.A1PlusOne * w;
            s.DueAfter = s.B2 * v - s.A2 * w;
            v = w;
        }

        int y = ((int)v + (1 << (StateShift - 1))) >> StateShift;
        return (short)y == y ? y : Rail(y);
    }

    private sealed class Biquad(int[] c, int at, Biquad? next)
    {
        public readonly long B0 = c[at],
            B1 = c[at + 1],
            B2 = c[at + 2],
            A2 = c[at + 4];
        public readonly long A1PlusOne = (long)c[at + 3] + 2 * Half;
        public readonly Biquad? Next = next;

        /// <summary>What past samples add to the next sum, and to the one after it.</summary>
        public long DueNext = Half,
            DueAfter;
    }
}
