namespace NanoFilter.Firmware;

/// <summary>One word: the length of the window.</summary>
internal sealed class RmsParameters(StageWords stage) : StageParameters
{
    public const int Kind = 6;

    public override bool IsValid => stage.Words.Length == 1 && Length is >= 1 and <= MaxLength;

    public override int StateBytes => 4 * Length;

    private int Length => stage.Words[0];

    public override TableStage CreateState() => new RmsState(Length, stage.SampleBits);
}

/// <summary>The root of the mean square of the latest samples, both rounded down, saturated.</summary>
/// <remarks>The sum of squares is exact, so updating it by what enters and leaves never drifts.</remarks>
internal sealed class RmsState(int length, int sampleBits) : TableStage(sampleBits)
{
    private readonly int[] _ring = new int[length];
    private int _newest;
    private long _squares;

    public override int Step(int sample)
    {
        int[] ring = _ring;
        int count = length,
            at = _newest;
        int leaving = ring[_newest = at = (at == 0 ? count : at) - 1];
        ring[at] = sample;
        long root = StageParameters.Root((_squares += (long)(sample - leaving) * (sample + leaving)) / count);
        int y = (short)root;
        return y == root ? y : Saturate(root);
    }

    public override int Prime(int sample)
    {
        Fill(_ring, 0, length, sample);
        _squares = (long)sample * sample * length;
        return Saturate(sample < 0 ? -sample : sample);
    }
}
