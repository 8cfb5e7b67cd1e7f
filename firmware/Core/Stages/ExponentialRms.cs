namespace NanoFilter.Firmware;

/// <summary>Two words: a weight and a shift. Each new square counts for weight / 2^shift of the mean.</summary>
internal sealed class ExponentialRmsParameters(StageWords stage) : StageParameters
{
    public const int Kind = 7;

    /// <summary>A square has up to 46 bits, so its product with a weight fits a long.</summary>
    public const int WeightBits = 16;
    public const int MaxShift = 46;

    public override bool IsValid =>
        stage.Words.Length == 2 && Weight is >= 1 and <= 1 << WeightBits && Shift is >= WeightBits and <= MaxShift;

    private int Weight => stage.Words[0];

    private int Shift => stage.Words[1];

    public override TableStage CreateState() => new ExponentialRmsState(Weight, Shift, stage.SampleBits);
}

/// <summary>The root of an exponential mean of squares, rounded to nearest, saturated.</summary>
/// <remarks>The bits that each step shifts out are carried into the next, so the mean has no dead band.</remarks>
internal sealed class ExponentialRmsState(long weight, int shift, int sampleBits) : TableStage(sampleBits)
{
    private long _mean;
    private long _carry;

    public override int Step(int sample)
    {
        int down = shift;
        long mean = _mean,
            sum = ((long)sample * sample - mean) * weight + _carry,
            change = sum >> down;
        _carry = sum - (change << down);
        long root = StageParameters.Root(_mean = mean += change);
        if (mean - root * root > root)
        {
            root++;
        }

        int y = (short)root;
        return y == root ? y : Saturate(root);
    }

    public override int Prime(int sample)
    {
        _mean = (long)sample * sample;
        _carry = 0;
        return Saturate(sample < 0 ? -sample : sample);
    }
}
