namespace NanoFilter.Firmware;

/// <summary>An IIR stage in an image: the kind, the section count, and B0, B1, B2, A1, A2 in Q29 for each.</summary>
internal sealed class StoredIir(int[] words, int start) : StoredStage(words, start)
{
    public const int IirKind = 2;
    public const int MaxSections = 256;

    private const int HeapBytesPerSection = 160;
    private const int StateBytesPerSection = 80;

    public override int CoefficientsAt => Start + 2;

    public override int End => CoefficientsAt + Count * BiquadCoefficients.PerSection;

    public override int HeapBytes => Count * HeapBytesPerSection;

    public override int StateBytes => Count * StateBytesPerSection;

    public override Refusal Check(int limit, int sampleBits)
    {
        int end = End;
        Refusal problem = Count is >= 1 and <= MaxSections && end <= limit ? Refusal.None : Refusal.Malformed;
        for (int at = CoefficientsAt; problem == Refusal.None && at < end; at += BiquadCoefficients.PerSection)
        {
            problem = CheckSection(at);
        }

        return problem;
    }

    public override StageCoefficients ReadCoefficients(int sampleBits, int idleTicks) =>
        sampleBits == TableStage.NarrowBits && idleTicks == 0
            ? new BiquadCoefficients(Content, CoefficientsAt, Count)
            : new AmortizedBiquadCoefficients(Content, CoefficientsAt, Count, sampleBits, idleTicks);

    private Refusal CheckSection(int at)
    {
        long one = 1 << BiquadCoefficients.Shift,
            total = 0;
        for (int i = at; i < at + BiquadCoefficients.PerSection; i++)
        {
            long coefficient = Content[i];
            total += coefficient < 0 ? -coefficient : coefficient;
            if (Content[i] == int.MinValue || total >= one * 15)
            {
                return Refusal.Overflows;
            }
        }

        // Both poles are inside the unit circle exactly when (A1, A2) is inside this triangle.
        long a1 = Content[at + 3],
            a2 = Content[at + 4];
        return a2 < one && a1 < one + a2 && -a1 < one + a2 ? Refusal.None : Refusal.Unstable;
    }
}
