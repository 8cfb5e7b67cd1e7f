namespace NanoFilter.Firmware;

/// <summary>Eight words, and a weight per harmonic. A frequency ω is held as its versine, 1 − cos ω, in Q29.</summary>
/// <remarks>Words that no design gives can make a sum wrap around, as it does in the C. No divisor can be 0.</remarks>
internal sealed class TrackingNotchParameters(StageWords stage) : StageParameters
{
    public const int Kind = 10;
    public const int Damping = 0;
    public const int Lowest = 1;
    public const int Centre = 2;
    public const int Highest = 3;
    public const int Block = 4;
    public const int BlockShift = 5;
    public const int LoopGain = 6;
    public const int ErrorWeight = 7;
    public const int Weights = 8;
    public const int MaxHarmonics = 32;

    public override bool IsValid =>
        stage.Words is var w
        && w.Length is > Weights and <= Weights + MaxHarmonics
        && w[Damping] is > 0 and < 1 << 28
        && w[Lowest] > 0
        && w[Centre] >= w[Lowest]
        && w[Highest] >= w[Centre]
        && w[Highest] < 1 << 30
        && w[Block] > 1
        && w[BlockShift] is > 0 and < 31;

    public override int StateBytes => 144 * (stage.Words.Length - Weights);

    public override TableStage CreateState() => new TrackingNotchState(stage.Words, stage.SampleBits);
}

/// <summary>Notches at the multiples of one frequency, which a frequency-locked loop moves to the tone.</summary>
/// <remarks>
/// Each notch subtracts the output of a resonator. A second resonator is fed that output, so that it hears only what
/// is near the tone. Its error times its quadrature, over its power, is how far off they both are tuned.
/// </remarks>
internal sealed class TrackingNotchState : TableStage
{
    private const int Shift = 29;

    private readonly int[] _words;
    private readonly Harmonic _first;
    private readonly long _damping,
        _errorWeight,
        _divisor;
    private readonly int _guardBits;
    private readonly int _roundingShift;

    private long _correlation,
        _power,
        _heldPower,
        _slope;

    /// <summary>The versine's distance from the centre, with 16 more bits.</summary>
    private long _offset;

    /// <summary>The samples left in this block.</summary>
    private int _left;

    public TrackingNotchState(int[] words, int sampleBits)
        : base(sampleBits)
    {
        _words = words;
        _damping = words[TrackingNotchParameters.Damping];
        _errorWeight = words[TrackingNotchParameters.ErrorWeight];
        _divisor = 1 << words[TrackingNotchParameters.BlockShift];
        _guardBits = 28 - sampleBits;
        _roundingShift = _guardBits - 1;
        Harmonic? next = null;
        for (int i = words.Length - 1; i >= TrackingNotchParameters.Weights; i--)
        {
            next = new Harmonic(words[i], next);
        }

        _first = next!;
        Tune();
    }

    public override int Step(int sample)
    {
        // Assignments stand inside expressions since each load of a local costs the interpreter an operation.
        long v = sample << _guardBits,
            damping = _damping,
            correlation = _correlation,
            power = _power,
            p,
            q,
            versine,
            band,
            error,
            turned;
        Harmonic? s = _first;
        do
        {
            band = (p = s.Tone) + damping * (v - (p >> Shift));
            turned = (p = band + band - p) + (q = s.Quadrature);
            s.Tone = (turned -= (versine = s.Versine) * (turned >> Shift)) + q;
            s.Quadrature = turned - p;
            v -= band >>= Shift;

            error = band - (band = (p = s.HeardTone) >> Shift);
            turned = (p += (damping * error) << 1) + (q = s.HeardQuadrature);
            s.HeardTone = (turned -= versine * (turned >> Shift)) + q;
            s.HeardQuadrature = turned - p;
            correlation += error * (((q >> Shift) * s.Scale) >> 16) / (p = _divisor);
            power += (band * band + _errorWeight * error * error) / p;
        } while ((s = s.Next) != null);

        _correlation = correlation;
        _power = power;

        // Steering and tuning take a sample each, which keeps the worst-case time down.
        if (--_left <= 1)
        {
            if (_left == 1)
            {
                Steer();
            }
            else
            {
                Tune();
            }
        }

        int y = ((int)(v >> _roundingShift) + 1) >> 1;
        return (short)y == y ? y : Saturate(y);
    }

    public override int Prime(int sample)
    {
        // A steady level leaves every resonator's output at 0, at any tuning.
        long steady = -_damping * (((long)sample << (_guardBits + Shift)) / ((1 << Shift) - _damping));
        for (Harmonic? s = _first; s != null; s = s.Next)
        {
            s.Tone = s.Quadrature = steady;
            s.HeardTone = s.HeardQuadrature = 0;
        }

        _correlation = _power = _heldPower = _slope = _offset = 0;
        Tune();
        return sample;
    }

    /// <summary>Starts a block, and gives each harmonic its versine by Chebyshev's recurrence for cos kω.</summary>
    private void Tune()
    {
        _left = _words[TrackingNotchParameters.Block];
        long first = _words[TrackingNotchParameters.Centre] + (_offset >> 16),
            versine = first,
            previous = 0;
        for (Harmonic? s = _first; ;)
        {
            s.Scale = (((2 << Shift) - (s.Versine = versine)) * s.Weight) >> Shift;
            if ((s = s.Next) == null)
            {
                return;
            }

            long next = 2 * (versine + first) - previous - ((versine * first + (1 << (Shift - 2))) >> (Shift - 1));
            previous = versine;
            versine = next;
        }
    }

    /// <summary>Corrects the frequency after a block. The slope lets it follow a drift without lagging.</summary>
    /// <remarks>The power is held at its peaks, so that a burst or a dropout hardly moves it.</remarks>
    private void Steer()
    {
        int[] words = _words;
        long held = _heldPower,
            power = _power;
        held -= held >> 3;
        long step = _correlation / (((_heldPower = power > held ? power : held) >> 12) + 1);
        step = (step > 8192 ? 8192 : step < -8192 ? -8192 : step) * words[TrackingNotchParameters.LoopGain];

        long slope = _slope;
        slope += step - slope / 128;
        long offset = _offset + step + slope / 64,
            centre = words[TrackingNotchParameters.Centre],
            limit =
                (words[offset < 0 ? TrackingNotchParameters.Lowest : TrackingNotchParameters.Highest] - centre) << 16;
        if (offset < 0 ? offset < limit : offset > limit)
        {
            offset = limit;
            slope = 0;
        }

        _offset = offset;
        _slope = slope;
        _correlation = _power = 0;
    }

    private sealed class Harmonic(long weight, Harmonic? next)
    {
        public readonly long Weight = weight;
        public readonly Harmonic? Next = next;

        public long Versine,
            Scale;

        /// <summary>The resonator that cancels, and the one listening to it, 29 bits wider than a signal.</summary>
        public long Tone,
            Quadrature,
            HeardTone,
            HeardQuadrature;
    }
}
