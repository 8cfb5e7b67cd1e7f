namespace NanoFilter.Firmware;

/// <summary>An IIR stage: direct form I sections with Q28 state, each carrying its rounding error forward.</summary>
/// <remarks>The feedback terms are subtracted. A section that overflows is clamped and drops its carry.</remarks>
internal sealed class BiquadTable : TableStage
{
    public const int CoefficientsPerSection = 5;
    public const int CoefficientShift = 29;

    private const int StateShift = 13;
    private const int StateLimit = 1 << 30;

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
        long half = 1 << (CoefficientShift - 1), lowest = -StateLimit, highest = StateLimit - 1;
        long v = sample << StateShift;
        for (Biquad? s = _first; s != null; s = s.Next)
        {
            long v1 = s.V1, w1 = s.W1;
            long sum = s.Carry + s.B0 * v + s.B1 * v1 + s.B2 * s.V2 - s.A1 * w1 - s.A2 * s.W2;
            s.V2 = v1;
            s.V1 = v;
            s.W2 = w1;
            v = (sum + half) >> CoefficientShift;
            if (v < lowest || v > highest)
            {
                v = v < lowest ? lowest : highest;
                sum = v << CoefficientShift;
            }

            s.Carry = sum - (v << CoefficientShift);
            s.W1 = v;
        }

        int y = ((int)v + (1 << (StateShift - 1))) >> StateShift;
        return y > short.MaxValue ? short.MaxValue : y < short.MinValue ? short.MinValue : y;
    }

    private sealed class Biquad(int[] c, int at, Biquad? next)
    {
        public readonly long B0 = c[at], B1 = c[at + 1], B2 = c[at + 2], A1 = c[at + 3], A2 = c[at + 4];
        public readonly Biquad? Next = next;
        public long V1, V2, W1, W2, Carry;
    }
}
