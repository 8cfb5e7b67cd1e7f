namespace NanoFilter.Firmware;

/// <summary>One word: the inputs for each output.</summary>
internal sealed class DownsampleParameters(StageWords stage) : StageParameters
{
    public const int Kind = 8;

    public override bool IsValid => stage.Words.Length == 1 && Factor >= 2;

    public override int Factor => stage.Words[0];

    public override TableStage CreateState() => new DownsampleState(Factor);
}

/// <summary>Keeps the last of every so many samples.</summary>
internal sealed class DownsampleState(int factor) : TableStage(WideBits)
{
    private int _taken;

    public override int Step(int sample)
    {
        if (++_taken != factor)
        {
            return NoOutput;
        }

        _taken = 0;
        return sample;
    }

    public override int Prime(int sample)
    {
        _taken = 0;
        return sample;
    }
}
