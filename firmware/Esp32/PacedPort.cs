using System;
using System.Device.Adc;
using System.Device.Dac;
using nanoFramework.Hardware.Esp32;

namespace NanoFilter.Firmware;

/// <summary>The sample loop's side of the kernel: DAC, wait, ADC. Nothing here allocates after construction.</summary>
/// <remarks>
/// Deadlines are absolute and carry 24 bits of a microsecond, so the rate does not drift. They wrap, and only their
/// differences are used. A late sample is taken at once and the loop catches up. One that is a whole period late is
/// an overrun: that tick is dropped and counted, and later ticks keep their places.
/// </remarks>
internal sealed class PacedPort : SamplePort, ISampleLoop
{
    /// <summary>With less time left than this, a further step of the link might make the sample late.</summary>
    public const int StepAllowanceMicros = 310;

    private const int Shift = FilterImage.PeriodShift;
    private const int RingRecords = 512;
    private const long StepAllowance = (long)StepAllowanceMicros << Shift;

    /// <summary>After up to twice this of late samples, the link is served whatever that costs.</summary>
    private const long LongestNeglect = 50_000L << Shift;

    /// <summary>Enough steps to take in one request and answer it.</summary>
    private const int StepsPerExchange = 192;

    /// <summary>How many outputs lie between the rails, from −32767 up.</summary>
    private const uint UnclippedOutputs = (Converters.DacTop << 8) + 127;

    private readonly Converters _converters;
    private readonly Queries _queries;
    private readonly LinkServer _link;
    private readonly int _adcZero;
    private readonly int _adcLowRail;
    private readonly int _adcHighRail;

    /// <summary>The square of the distance from the ADC's zero to its nearer rail.</summary>
    private readonly int _adcRoomSquared;
    private readonly int[] _ring = new int[RingRecords];
    private readonly StreamRing _streamRing;

    private AdcChannel _adc = null!;
    private DacChannel _dac = null!;
    private FurtherChannels? _further;

    /// <summary>The ring, from when a host starts a stream until the next pause.</summary>
    private StreamRing? _stream;
    private int _dacCode;
    private long _period;
    private long _deadline;
    private long _startMicros;
    private long _worstLeft;
    private long _samples;
    private long _overruns;
    private long _inputClips;
    private long _outputClips;

    /// <summary>A sample with less left than this is the latest so far, or an overrun.</summary>
    private long _notableLeft;

    /// <summary>A late sample whose number has none of these bits looks whether the link is neglected.</summary>
    private int _neglectMask;
    private bool _isNeglected;

    /// <summary>
    /// Whether there are further channels, a stream or a capture. Without them, one test passes all by.
    /// </summary>
    private bool _hasExtras;
    private int _recordingFrom;
    private bool _isRecording;

    /// <summary>
    /// Whether records are about to be lost. The link then gets all the time left, at the price of jitter.
    /// </summary>
    private bool _isCaptureBehind;

    public PacedPort(Converters converters, LinkServer link, Queries queries, StreamRing streamRing)
    {
        _converters = converters;
        _link = link;
        _queries = queries;
        _streamRing = streamRing;
        _adcZero = converters.AdcZero;
        _adcLowRail = converters.AdcLowRail;
        _adcHighRail = converters.AdcHighRail;
        int below = _adcZero - _adcLowRail,
            above = _adcHighRail - _adcZero;
        _adcRoomSquared = below < above ? below * below : above * above;
    }

    /// <summary>Prepares the next run. The period is in the image's units.</summary>
    public void Pace(long period, FurtherChannels? further)
    {
        _dac = _converters.OpenOutput();
        _adc = _converters.OpenInput();
        _period = period;
        _further = further;
        _hasExtras = further != null;
        _dacCode = Converters.DacMidScale;
        for (_neglectMask = 0; (2 * _neglectMask + 2) * period <= LongestNeglect;)
        {
            _neglectMask = 2 * _neglectMask + 1;
        }
    }

    /// <summary>Ends a run's stream, and frees its states for the pause.</summary>
    public void Stop()
    {
        _further = null;
        _stream = null;
    }

    public void ClearCounts() => _overruns = _inputClips = _outputClips = 0;

    public override int First()
    {
        _isRecording = _isCaptureBehind = _isNeglected = false;
        _worstLeft = _notableLeft = 0;
        _samples = 1;
        _startMicros = Clock.Micros();
        _deadline = (_startMicros << Shift) + _period;
        int code = _adc.ReadValue();
        _further?.Read();
        return ToSample(code);
    }

    /// <remarks>A field costs five times a local, so each is read once, and all that is rare is in calls.</remarks>
    public override int Next(int output)
    {
        int dacCode =
            (uint)(output + short.MaxValue) < UnclippedOutputs ? _dacCode = (output + Converters.DacBias) >> 8
            : output == NoOutput ? _dacCode
            : ClipOutput(output);
        _dac.WriteValue((ushort)dacCode);
        bool hasExtras = _hasExtras;
        if (hasExtras)
        {
            if (output != NoOutput)
            {
                _stream?.Put(output);
            }

            _further?.Filter(_stream);
        }

        long deadline = _deadline,
            left = deadline - ((long)HighResTimer.GetCurrent() << Shift);
        if (left > 0)
        {
            do
            {
                if (_link.Step() && !_queries.Answer())
                {
                    return End;
                }

                left = deadline - ((long)HighResTimer.GetCurrent() << Shift);
            } while (left > StepAllowance || (hasExtras && _isCaptureBehind && left > 0 && _link.HasWork));

            _isNeglected = false;
            hasExtras = _hasExtras;
            for (long zero = 0; left > zero;)
            {
                left = deadline - ((long)HighResTimer.GetCurrent() << Shift);
            }

            if (left < _worstLeft)
            {
                NoteLateness(left);
            }
        }
        else if (left < _notableLeft || ((int)_samples & _neglectMask) == 0)
        {
            if (!CatchUp(left))
            {
                return End;
            }

            deadline = _deadline;
            hasExtras = _hasExtras;
        }

        int code = _adc.ReadValue();
        if (hasExtras)
        {
            _further?.Read();
            if (_isRecording)
            {
                _ring[(int)_samples & (RingRecords - 1)] =
                    code | (dacCode << CaptureReply.DacShift) | ((int)_overruns << CaptureReply.OverrunShift);
            }
        }

        _deadline = deadline + _period;
        _samples++;
        int level = code - _adcZero;
        return level * level < _adcRoomSquared ? level << 4 : ToSample(code);
    }

    /// <summary>Makes the next sample late but not notably so, so that a benchmark can run the loop flat out.</summary>
    public void FallDue(long nowMicros)
    {
        _deadline = nowMicros << Shift;
        _notableLeft = long.MinValue;
        _samples = _neglectMask = 1;
    }

    public void CopyCounters(long[] counters)
    {
        long now = Clock.MicrosSince(0);
        counters[CountersReply.ClockMicros / 2] = now;
        counters[CountersReply.Samples / 2] = _samples;
        counters[CountersReply.SpanMicros / 2] = now - _startMicros + ((_deadline - (now << Shift)) >> Shift);
        counters[CountersReply.Overruns / 2] = _overruns;
        counters[CountersReply.InputClips / 2] = _inputClips;
        counters[CountersReply.OutputClips / 2] = _outputClips;
        counters[CountersReply.WorstLateMicros / 2] = -_worstLeft >> Shift;
    }

    public int WriteCapture(int[] reply, bool restart, int index)
    {
        int next = (int)_samples;
        if (restart || !_isRecording)
        {
            _isRecording = _hasExtras = true;
            _recordingFrom = index = next;
        }

        // The count wraps, so indices are compared by their distance back from it.
        int kept = next - _recordingFrom,
            count = next - index;
        kept = kept is < 0 or > RingRecords ? RingRecords : kept;
        count = count < 0 || count > kept ? kept : count;
        _isCaptureBehind = count > RingRecords / 4;
        reply[CaptureReply.FirstIndex] = next - count;
        reply[CaptureReply.Overruns] = (int)_overruns;

        int at = (next - count) & (RingRecords - 1),
            room = reply.Length - CaptureReply.Records,
            straight = RingRecords - at;
        count = count > room ? room : count;
        Array.Copy(_ring, at, reply, CaptureReply.Records, count < straight ? count : straight);
        if (count > straight)
        {
            Array.Copy(_ring, 0, reply, CaptureReply.Records + straight, count - straight);
        }

        return CaptureReply.Records + count;
    }

    public IStreamSource StartStream()
    {
        _streamRing.Restart();
        _hasExtras = true;
        return _stream = _streamRing;
    }

    /// <summary>Gives an ADC code's sample, and counts it if it is at a rail.</summary>
    public int ToSample(int adcCode)
    {
        if (adcCode > _adcLowRail && adcCode < _adcHighRail)
        {
            return (adcCode - _adcZero) << 4;
        }

        _inputClips++;
        return _converters.ToSample(adcCode);
    }

    public void CountOutputClip() => _outputClips++;

    /// <summary>The DAC masks its value, so 256 would put out 0.</summary>
    private int ClipOutput(int output)
    {
        _outputClips++;
        return _dacCode = output < 0 ? 0 : Converters.DacTop;
    }

    private void NoteLateness(long left)
    {
        _worstLeft = left < _worstLeft ? left : _worstLeft;
        _notableLeft = _worstLeft > -_period ? _worstLeft : 1 - _period;
    }

    /// <summary>Deals with an overrun, or with a long run of late samples. False if the loop must end.</summary>
    private bool CatchUp(long left)
    {
        bool isDue = ((int)_samples & _neglectMask) == 0,
            isStarved = -left >= _period || (isDue && _isNeglected);
        _isNeglected |= isDue;
        NoteLateness(left);
        return !isStarved || ServeWhileBehind();
    }

    /// <summary>Keeps a filter that is too slow from locking the host out, then drops the ticks that passed.</summary>
    private bool ServeWhileBehind()
    {
        int steps = StepsPerExchange;
        do
        {
            if (_link.Step() && !_queries.Answer())
            {
                return false;
            }
        } while (--steps > 0 && _link.HasWork);

        long lost = ((Clock.Micros() << Shift) - _deadline) / _period;
        _overruns += lost;
        if (lost > 0)
        {
            _stream?.Drop((int)lost);
        }

        _deadline += lost * _period;
        return true;
    }
}
