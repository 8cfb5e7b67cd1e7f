namespace NanoFilter.Firmware;

/// <summary>Any stage but a FIR or an IIR in an image: the kind, the number of its parameters, and those.</summary>
/// <remarks>Format 2 has only a window's length after the kind, which rectify does not use.</remarks>
internal sealed class StoredParametric(int[] words, int start) : StoredStage(words, start)
{
    public const int MaxParameters = 256;

    private StageParameters? _checked;

    public override int CoefficientsAt => IsCounted ? Start + 2 : End - ParameterCount;

    public override int End => Start + FewestWords + (IsCounted ? Count : 0);

    public override int Factor => _checked!.Factor;

    public override int HeapBytes => StateBytes;

    public override int StateBytes => _checked!.StateBytes;

    private bool IsCounted => Content[Envelope.FormatAt] >= FilterImage.CurrentFormat;

    private int ParameterCount =>
        IsCounted ? Count
        : Kind == RectifyParameters.Kind ? 0
        : 1;

    public override Refusal Check(int limit, int sampleBits)
    {
        _checked = ParameterCount is >= 0 and <= MaxParameters && End <= limit ? Read(sampleBits, 0) : null;
        return _checked is { IsValid: true } ? Refusal.None : Refusal.Malformed;
    }

    /// <summary>Leaves out the count, so that it is the same in every format.</summary>
    public override int AddTo(int crc) => AddTo(Crc32.Add(crc, Kind), CoefficientsAt);

    public override StageCoefficients ReadCoefficients(int sampleBits, int idleTicks) => Read(sampleBits, idleTicks)!;

    private StageParameters? Read(int sampleBits, int idleTicks)
    {
        int[] parameters = new int[ParameterCount];
        System.Array.Copy(Content, CoefficientsAt, parameters, 0, parameters.Length);
        return StageKinds.Read(Kind, new StageWords(parameters, sampleBits, idleTicks));
    }
}
