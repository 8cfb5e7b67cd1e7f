namespace NanoFilter.Firmware;

/// <summary>No words.</summary>
internal sealed class RectifyParameters(StageWords stage) : StageParameters
{
    public const int Kind = 4;

    public override bool IsValid => stage.Words.Length == 0;

    public override TableStage CreateState() => new RectifyState(stage.SampleBits);
}

/// <summary>The absolute value of each sample, saturated.</summary>
internal sealed class RectifyState(int sampleBits) : TableStage(sampleBits)
{
    private readonly int _lowest = -1 << (sampleBits - 1);

    public override int Step(int sample) =>
        sample >= 0 ? sample
        : sample == _lowest ? Saturate(-sample)
        : -sample;

    public override int Prime(int sample) => Step(sample);
}
