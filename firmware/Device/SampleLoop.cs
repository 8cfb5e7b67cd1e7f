using nanoFramework.Hardware.Esp32;

namespace NanoFilter.Firmware;

/// <summary>On each tick it reads every channel, filters each, and hands on the outputs. A subclass paces it.</summary>
/// <remarks>
/// Nothing allocates once it runs. On nanoCLR a field costs five times a local, so the tick is written twice. With
/// several channels <see cref="RunStates"/> keeps its own values in locals. A lone channel's kernel keeps the filter's
/// state in locals instead, and calls <see cref="Next"/>.
/// </remarks>
internal abstract partial class SampleLoop(Source source, Sink? sink, StreamRing ring) : SamplePort
{
    protected const int Shift = FilterImage.PeriodShift;

    /// <summary>The codes of a 12-bit converter become samples without a call, unless they are near a rail.</summary>
    private const int AdcShift = 4;

    /// <summary>How many outputs lie between the rails of 16 bits, from −32767 up.</summary>
    private const uint UnclippedOutputs = ushort.MaxValue - 1;

    protected readonly StreamRing Ring = ring;

    /// <summary>Times are in microseconds, shifted left by <see cref="Shift"/>. They wrap.</summary>
    protected long Period,
        Deadline;

    /// <summary>
    /// A late sample is taken with no call to <see cref="Wait"/> if its time left is at least the first, which must be
    /// below zero, and its deadline is not after the second.
    /// </summary>
    protected long LeastLeft,
        ServeLinkBy;
    protected long InputClips,
        OutputClips;

    private readonly Source _source = source;
    private readonly Sink? _sink = sink;
    private readonly int _zero = source.Zero;
    private CodeReader _read = null!;

    /// <summary>The square of the distance from the zero code to the nearer rail, or 0 to convert by a call.</summary>
    private uint _roomSquared;

    /// <summary>A lone channel's latest code, for a stream.</summary>
    private int _code;
    private int _streamedChannels;

    /// <summary>Filters until <see cref="Wait"/> ends the run. Without an image every output is zero.</summary>
    public void Run(FilterImage? image, int channels, long period)
    {
        CodeReader[] readers = _source.Open(channels);
        int below = _zero - _source.LowRail,
            above = _source.HighRail - _zero,
            room = below < above ? below : above;
        _roomSquared = _source.Shift == AdcShift ? (uint)(room * room) : 0;
        _streamedChannels = 0;
        Period = period;
        if (channels == 1)
        {
            _read = readers[0];
            KernelFactory.Create(image).Run(this);
        }
        else
        {
            RunStates(readers, KernelFactory.CreateStates(image, channels), new int[channels]);
        }
    }

    public override int First() => Begin() ? ToSample(_code = _read()) : End;

    public override int Next(int output)
    {
        if ((uint)(output + short.MaxValue) < UnclippedOutputs || CheckOutput(output))
        {
            _sink?.Write(0, output);
        }

        if (_streamedChannels != 0)
        {
            Ring.Put(0, _code, output);
        }

        Ticked(1);

        // Compared without sign, any time left is below LeastLeft, and so is a lateness beyond it.
        long left = (Deadline += Period) - ((long)HighResTimer.GetCurrent() << Shift);
        if (((ulong)left < (ulong)LeastLeft || Deadline - ServeLinkBy > 0) && !Wait(left))
        {
            return End;
        }

        int level = (_code = _read()) - _zero;
        return (uint)(level * level) < _roomSquared ? level << AdcShift : ToSample(_code);
    }

    public IStreamSource StartStream(int channels, bool hasInputs)
    {
        _streamedChannels = channels;
        Ring.Restart(channels, hasInputs);
        return Ring;
    }

    /// <summary>Sets the times for the first sample, and returns when that is due. False ends the run.</summary>
    protected abstract bool Begin();

    /// <summary>Returns when the next sample is due, given the time left until then. False ends the run.</summary>
    protected abstract bool Wait(long left);

    private void RunStates(CodeReader[] readers, TableStage[] states, int[] codes)
    {
        Sink? output = _sink;
        int count = states.Length,
            driven = output == null ? 0 : output.Channels,
            zero = _zero;
        uint roomSquared = _roomSquared;
        for (bool goesOn = Begin(); goesOn;)
        {
            // All are read before any is filtered, so that a row's samples are close in time.
            int k = 0,
                streamed = _streamedChannels;
            do
            {
                codes[k] = readers[k]();
            } while (++k < count);

            k = 0;
            do
            {
                int level = codes[k] - zero,
                    y = states[k].Step((uint)(level * level) < roomSquared ? level << AdcShift : ToSample(codes[k]));
                if (((uint)(y + short.MaxValue) < UnclippedOutputs || CheckOutput(y)) && k < driven)
                {
                    output!.Write(k, y);
                }

                if (k < streamed)
                {
                    Ring.Put(k, codes[k], y);
                }
            } while (++k < count);

            Ticked(count);
            long left = (Deadline += Period) - ((long)HighResTimer.GetCurrent() << Shift);
            goesOn = ((ulong)left >= (ulong)LeastLeft && Deadline - ServeLinkBy <= 0) || Wait(left);
        }
    }

    /// <summary>Gives a code's sample, and counts it if it is at a rail.</summary>
    private int ToSample(int code)
    {
        Source from = _source;
        if (code > from.LowRail && code < from.HighRail)
        {
            return (code - _zero) << from.Shift;
        }

        InputClips++;
        return from.ToSample(code);
    }

    /// <summary>Says whether this is an output at all, and counts it if it is at a rail.</summary>
    private bool CheckOutput(int output)
    {
        if (output == NoOutput)
        {
            return false;
        }

        if ((output ^ (output >> 31)) == ~(-1 << (_source.SampleBits - 1)))
        {
            OutputClips++;
        }

        return true;
    }

    /// <summary>Lets the emulator see the end of a tick's work. On a board this is no code.</summary>
    static partial void Ticked(int channels);
}
