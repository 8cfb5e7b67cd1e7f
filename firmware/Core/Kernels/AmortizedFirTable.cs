namespace NanoFilter.Firmware;

/// <summary>A FIR's taps as the terms of its sum, newest sample first, for <see cref="AmortizedFirTable"/>.</summary>
/// <remarks>
/// A zero tap has no term, but for the first. Symmetric taps share one with their mirror image. The middle tap is its
/// own mirror image and so counts twice, which doubling the others and shifting by one more makes up for.
/// </remarks>
internal sealed class AmortizedFirCoefficients : StageCoefficients
{
    /// <summary>Fewer terms than this do not repay the call that adds them.</summary>
    public const int LeastPortion = 2;

    public readonly long[] Taps;

    /// <summary>How many samples back each term reaches. A term's lag is never below its index.</summary>
    public readonly int[] Lags;
    public readonly bool IsFolded = true;
    public readonly int Length;
    public readonly int Shift;
    public readonly int Factor;
    public readonly int SampleBits;
    public readonly long TapSum;

    /// <summary>
    /// The terms to add for each input, and on each idle tick. The second is 0 if there is no such tick.
    /// </summary>
    public readonly int PerInput,
        PerIdleTick;

    public AmortizedFirCoefficients(int[] taps, int shift, int factor, int sampleBits, int idleTicks)
    {
        int last = taps.Length - 1;
        for (int i = 0; i <= last; i++)
        {
            IsFolded &= taps[i] == taps[last - i];
            TapSum += taps[i];
        }

        int end = IsFolded ? last / 2 + 1 : last + 1,
            scale = IsFolded ? 2 : 1,
            count = 1;
        for (int lag = 1; lag < end; lag++)
        {
            count += taps[lag] == 0 ? 0 : 1;
        }

        Taps = new long[count];
        Lags = new int[count];
        for (int lag = 0, term = 0; term < count; lag++)
        {
            if (lag == 0 || taps[lag] != 0)
            {
                Taps[term] = taps[lag] * (lag == last - lag ? 1 : scale);
                Lags[term++] = lag;
            }
        }

        TapSum *= scale;
        Length = taps.Length;
        Shift = shift + scale - 1;
        Factor = factor;
        SampleBits = sampleBits;

        // With idle ticks, only the first term is left for a step.
        PerInput = ((idleTicks == 0 || count == 1 ? count : count - 1) + factor - 1) / factor;
        if (idleTicks > 0)
        {
            int portion = (PerInput + idleTicks - 1) / idleTicks;
            PerIdleTick = portion < LeastPortion ? LeastPortion : portion;
        }
    }

    public override bool Decimates => Factor > 1;

    public override TableStage CreateState() => new AmortizedFirTable(this);
}

/// <summary>A FIR stage that decimates, or follows one that does: the exact sum, rounded half up, saturated.</summary>
/// <remarks>
/// Only the sums that are kept are worked out, each in equal portions over the ticks since the one before, from the
/// oldest samples to the newest. While k inputs are still to come, every term from index k on has its samples.
/// The line is a ring that holds each sample twice, so that a window never wraps and nothing is moved.
/// </remarks>
internal sealed class AmortizedFirTable : TableStage
{
    private readonly int[] _line;

    // These follow from the coefficients. They are kept here so that each costs a sample one field and not two.
    private readonly long[] _taps;
    private readonly int[] _lags;
    private readonly bool _isFolded;
    private readonly int _length;
    private readonly int _shift;
    private readonly int _factor;
    private readonly int _perInput;
    private readonly int _perIdleTick;
    private readonly int _termCount;
    private readonly int _windowStride;
    private readonly long _half;
    private readonly long _tapSum;

    /// <summary>
    /// Where the latest input stands, and where the last one of the next output will. Both move down.
    /// </summary>
    private int _newest,
        _window;
    private int _inputsLeft;
    private int _termsLeft;
    private long _sum;

    public AmortizedFirTable(AmortizedFirCoefficients coefficients)
        : base(coefficients.SampleBits)
    {
        _taps = coefficients.Taps;
        _lags = coefficients.Lags;
        _isFolded = coefficients.IsFolded;
        _length = coefficients.Length;
        _shift = coefficients.Shift;
        _factor = coefficients.Factor;
        _perInput = coefficients.PerInput;
        _perIdleTick = coefficients.PerIdleTick;
        _tapSum = coefficients.TapSum;
        _termCount = _taps.Length;
        _windowStride = _length - _factor % _length;
        _half = 1 << (_shift - 1);
        _line = new int[2 * _length];
        Reset();
    }

    public override int Step(int sample)
    {
        int[] line = _line;
        int length = _length,
            at = _newest,
            left;
        _newest = at = (at == 0 ? length : at) - 1;
        line[at] = sample;
        line[at + length] = sample;
        if ((left = _inputsLeft - 1) != 0)
        {
            _inputsLeft = left;
            if (_perIdleTick == 0 && (left *= _perInput) < _termsLeft)
            {
                _sum = SumDownTo(left);
            }

            return NoOutput;
        }

        long sum = SumDownTo(0) >> _shift;
        _sum = _half;
        _termsLeft = _termCount;
        _inputsLeft = _factor;
        _window = (at + _windowStride) % length;
        int y = (short)sum;
        return y == sum ? y : Saturate(sum);
    }

    public override bool WorkAhead()
    {
        int floor = (_inputsLeft - 1) * _perInput + 1,
            stop = _termsLeft;
        if (stop <= floor)
        {
            return false;
        }

        bool isMore = (stop -= _perIdleTick) > floor;
        _sum = SumDownTo(isMore ? stop : floor);
        return isMore;
    }

    public override int Prime(int sample)
    {
        Fill(_line, 0, _line.Length, sample);
        _sum = _half;
        _termsLeft = _termCount;
        _inputsLeft = _factor;
        _window = (_newest + _windowStride) % _length;
        return Saturate((_tapSum * sample + _half) >> _shift);
    }

    /// <summary>The sum so far, with at least one more term: all those from index <paramref name="stop"/> on.</summary>
    private long SumDownTo(int stop)
    {
        long[] taps = _taps;
        int[] lags = _lags,
            x = _line;
        long sum = _sum;
        int i = _termsLeft,
            newest = _window;
        _termsLeft = stop;
        if (_isFolded)
        {
            int oldest = newest + _length - 1,
                lag;
            do
            {
                sum += taps[--i] * (x[(lag = lags[i]) + newest] + x[oldest - lag]);
            } while (i > stop);
            return sum;
        }

        do
        {
            sum += taps[--i] * x[lags[i] + newest];
        } while (i > stop);
        return sum;
    }
}
