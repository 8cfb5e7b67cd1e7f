namespace NanoFilter.Firmware;

/// <summary>
/// A FIR stage in an image: the kind, the tap count, the shift, the factor if it decimates, and the taps two to a word.
/// </summary>
internal sealed class StoredFir(int[] words, int start) : StoredStage(words, start)
{
    public const int PlainKind = 1;
    public const int DecimatingKind = 3;
    public const int ShiftAt = 2;
    public const int MaxTaps = 8191;
    public const int MaxShift = 30;

    private const int HeapBytesPerTap = 24;
    private const int StateBytesPerTap = 16;

    public override int CoefficientsAt => Start + (Decimates ? 4 : 3);

    public override int End => CoefficientsAt + ((Count + 1) >> 1);

    public override int Factor => Decimates ? Content[Start + 3] : 1;

    public override int HeapBytes => Count * HeapBytesPerTap;

    public override int StateBytes => Count * StateBytesPerTap;

    private int Shift => Content[Start + ShiftAt];

    private bool Decimates => Kind == DecimatingKind;

    public override Refusal Check(int limit, int sampleBits) =>
        Count is >= 1 and <= MaxTaps && End <= limit && Shift is >= 1 and <= MaxShift && (Factor > 1 || !Decimates)
            ? Refusal.None
            : Refusal.Malformed;

    public override StageCoefficients ReadCoefficients(int sampleBits, int idleTicks)
    {
        int[] taps = ReadTaps();
        return Decimates || idleTicks > 0 ? new AmortizedFirCoefficients(taps, Shift, Factor, sampleBits, idleTicks)
            : RunningFirCoefficients.Suits(taps) ? new RunningFirCoefficients(taps, Shift, sampleBits)
            : new FirCoefficients(taps, Shift, sampleBits);
    }

    public override Kernel? CreateLoneKernel()
    {
        int[] taps = ReadTaps();
        return !Decimates && ShortFirKernel.Suits(taps) && !RunningFirCoefficients.Suits(taps)
            ? new ShortFirKernel(taps, Shift)
            : null;
    }

    private int[] ReadTaps()
    {
        int[] content = Content,
            taps = new int[Count];
        for (int i = 0, at = CoefficientsAt; i < taps.Length; i++)
        {
            taps[i] = Words.GetHalf(content, at, i);
        }

        return taps;
    }
}
