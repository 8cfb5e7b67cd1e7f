namespace NanoFilter.Firmware;

/// <summary>Four words: the levels on and off, as samples, then the hold-off and the warm-up, in samples.</summary>
internal sealed class ThresholdParameters(StageWords stage) : StageParameters
{
    public const int Kind = 9;

    public override bool IsValid =>
        stage.Words.Length == 4 && IsSample(On) && IsSample(Off) && On != Off && (Holdoff | Warmup) >= 0;

    private int On => stage.Words[0];

    private int Off => stage.Words[1];

    private int Holdoff => stage.Words[2];

    private int Warmup => stage.Words[3];

    public override TableStage CreateState() => new ThresholdState(On, Off, Holdoff, Warmup, stage.SampleBits);

    private bool IsSample(int level) => (level < 0 ? ~level : level) < 1 << (stage.SampleBits - 1);
}

/// <summary>A comparator with hysteresis and a hold-off. Its output is 0 or the highest sample.</summary>
internal sealed class ThresholdState : TableStage
{
    /// <summary>−1 if it watches for low values, else 0. An exclusive or with −1 turns their order round.</summary>
    private readonly int _flip;
    private readonly int _on;
    private readonly int _off;
    private readonly int _holdoff;
    private readonly int _warmup;
    private readonly int _high;
    private int _output;

    /// <summary>The samples until it may rise again.</summary>
    private int _wait;

    public ThresholdState(int on, int off, int holdoff, int warmup, int sampleBits)
        : base(sampleBits)
    {
        _flip = on < off ? -1 : 0;
        _on = on ^ _flip;
        _off = off ^ _flip;
        _holdoff = holdoff;
        _wait = _warmup = warmup;
        _high = (1 << (sampleBits - 1)) - 1;
    }

    public override int Step(int sample)
    {
        int wait = _wait;
        if (wait != 0)
        {
            _wait = --wait;
        }

        if (_output != 0)
        {
            return (sample ^ _flip) <= _off ? _output = 0 : _high;
        }

        if ((sample ^ _flip) < _on || wait != 0)
        {
            return 0;
        }

        _wait = _holdoff;
        return _output = _high;
    }

    /// <remarks>A sample of 0 means rest, which is low wherever the levels are.</remarks>
    public override int Prime(int sample)
    {
        _wait = sample == 0 ? _warmup : 0;
        return _output = sample != 0 && (sample ^ _flip) >= _on ? _high : 0;
    }
}
