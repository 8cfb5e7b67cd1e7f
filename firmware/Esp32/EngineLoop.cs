using System;
using NanoFilter.Native;

namespace NanoFilter.Firmware;

/// <summary>
/// Has the native engine take the samples, where the board's image has one, and serves the link meanwhile.
/// </summary>
internal sealed class EngineLoop(Controller controller, AdcSource adc) : INativeEngine, IStreamSource
{
    /// <summary>Of all inputs together.</summary>
    public const int MaxConversionsHz = 48_000;

    /// <summary>The engine filters the samples of about this time together.</summary>
    public const int BlockMicros = 333;

    /// <summary>The values of a stream that the engine keeps.</summary>
    public const int KeptValues = 768;

    private const long Second = 1_000_000L << FilterImage.PeriodShift;
    private const int NoDac = -1;
    private const int BenchMicros = 30_000;

    /// <summary>The engine's counts wrap after a day at the least.</summary>
    private const int PollMicros = 60_000_000;

    private readonly int[] _seen = new int[EngineCounters.Length],
        _fresh = new int[EngineCounters.Length];

    /// <summary>The first four counters without their wrapping.</summary>
    private readonly long[] _totals = new long[EngineCounters.WorstLateMicros];
    private long _period;
    private long _startMicros;
    private long _earlierOverruns;
    private int _rowValues;
    private int _streamOverruns;

    /// <summary>Whether there is an engine, and it drives the inputs' ADC and the output.</summary>
    public static bool IsUsable(Settings settings) =>
        IsOnFirstAdc(settings.InputAdcChannels)
        && settings.Output is OutputKind.Dac or OutputKind.None
        && Engine.IsPresent;

    /// <summary>Whether an engine could run this filter on these inputs.</summary>
    public static bool Suits(FilterImage image, Settings inputs) =>
        IsOnFirstAdc(inputs.InputAdcChannels) && image.Period >= ShortestPeriod(inputs.InputAdcChannels.Length);

    public bool Takes(FilterImage image) => Suits(image, controller.Settings);

    public Kernel CreateKernel(FilterImage image) => new EngineKernel(image);

    public void ClearCounts() => Array.Clear(_totals, 0, _totals.Length);

    public void Run(FilterImage image)
    {
        int dacChannel = controller.Settings.Output == OutputKind.Dac ? controller.Settings.OutputDacChannel : NoDac;
        Refusal refusal = Start(image, _period = image.Period, adc.Channels, dacChannel);
        if (refusal != Refusal.None)
        {
            throw new InvalidOperationException(
                refusal == Refusal.OutOfMemory
                    ? "The native engine has too little memory."
                    : "The native engine failed."
            );
        }

        Array.Clear(_seen, 0, _seen.Length);
        _totals[EngineCounters.Samples] = 0;
        _earlierOverruns = _totals[EngineCounters.Overruns];
        LinkServer link = controller.Link;
        Queries queries = controller.Queries;
        try
        {
            for (long polled = _startMicros; !link.Step() || queries.Answer();)
            {
                if (Clock.MicrosSince(polled) > PollMicros)
                {
                    polled += PollMicros;
                    Poll();
                }
            }
        }
        finally
        {
            Engine.Stop();
            Poll();
            _period = 0;
        }
    }

    /// <remarks>The first lost tick ends the run early.</remarks>
    public Refusal Time(FilterImage image, int channels, int rateHz, int[] reply)
    {
        Refusal refusal = Start(image, Second / rateHz, channels, NoDac);
        int[] counters = _fresh;
        for (bool isDone = refusal != Refusal.None; !isDone;)
        {
            long micros = Clock.MicrosSince(_startMicros);
            Engine.ReadCounters(counters);
            isDone =
                micros >= BenchReply.MaxMicros
                || (micros >= BenchMicros && counters[EngineCounters.Outputs] > 0)
                || (counters[EngineCounters.Overruns] > 0 && counters[EngineCounters.Filtered] > 0);
        }

        Engine.Stop();
        Engine.ReadCounters(counters);
        reply[BenchReply.Samples] = counters[EngineCounters.Filtered];
        reply[BenchReply.ElapsedMicros] = counters[EngineCounters.WorkCounts] / EngineCounters.CountsPerMicro;
        reply[BenchReply.LongestMicros] = counters[EngineCounters.LongestBlockCounts] / EngineCounters.CountsPerMicro;
        reply[BenchReply.Outputs] = counters[EngineCounters.Outputs];
        reply[BenchReply.Overruns] = counters[EngineCounters.Overruns];
        return refusal;
    }

    public void CopyCounters(long[] counters)
    {
        long now = Clock.Micros(),
            span = now - _startMicros;
        if (_period != 0)
        {
            // The clock and the counts are not read at one instant. So the span is that of the ticks that were counted,
            // unless the clock shows that the engine's timer is off.
            Poll();
            long ticks = _totals[EngineCounters.Samples] + _totals[EngineCounters.Overruns] - _earlierOverruns,
                nominal = (long)((double)ticks * _period / (1 << FilterImage.PeriodShift)),
                slack = (_period >> FilterImage.PeriodShift) + 1000;
            span = nominal - span <= slack && span - nominal <= slack ? nominal : span;
        }

        counters[CountersReply.ClockMicros / 2] = now;
        counters[CountersReply.Samples / 2] = _totals[EngineCounters.Samples];
        counters[CountersReply.SpanMicros / 2] = span;
        counters[CountersReply.Overruns / 2] = _totals[EngineCounters.Overruns];
        counters[CountersReply.InputClips / 2] = _totals[EngineCounters.InputClips];
        counters[CountersReply.OutputClips / 2] = _totals[EngineCounters.OutputClips];
        counters[CountersReply.WorstLateMicros / 2] = _seen[EngineCounters.WorstLateMicros];
    }

    public IStreamSource StartStream(int channels, bool hasInputs)
    {
        Engine.StartStream(channels, hasInputs ? 1 : 0);
        _rowValues = StreamReply.RowValues(channels, hasInputs, AdcSource.Bits);
        _streamOverruns = -1;
        return this;
    }

    public void Answer(LinkServer link)
    {
        int[] reply = link.Results;
        int count = Engine.ReadStream(link.Arguments[StreamRequest.Index], reply);

        // The engine counts overruns from its own start, and a stream from its first row.
        _streamOverruns = _streamOverruns == -1 && count > 0 ? reply[StreamReply.Facts] : _streamOverruns;
        reply[StreamReply.Facts] = count == 0 ? 0 : reply[StreamReply.Facts] - _streamOverruns;
        StreamFrames.Reply(link, reply[StreamReply.FirstIndex], count, count + _rowValues >= StreamReply.MaxValues);
    }

    private static long ShortestPeriod(int channels) => Second * channels / MaxConversionsHz;

    private static bool IsOnFirstAdc(int[] channels)
    {
        bool isOn = true;
        foreach (int channel in channels)
        {
            isOn &= channel < Settings.FirstAdc2Channel;
        }

        return isOn;
    }

    private Refusal Start(FilterImage image, long period, int channels, int dac)
    {
        int refusal = Engine.Start(image.Content, period, adc.OpenInputs(channels), adc.Zero, dac);
        _startMicros = Clock.Micros();
        return (Refusal)refusal;
    }

    private void Poll()
    {
        Engine.ReadCounters(_fresh);
        for (int i = 0; i < _totals.Length; i++)
        {
            _totals[i] += _fresh[i] - _seen[i];
        }

        Array.Copy(_fresh, _seen, _seen.Length);
    }
}

/// <summary>The places of the counts that <see cref="Engine.ReadCounters"/> gives.</summary>
internal static class EngineCounters
{
    public const int Samples = 0;
    public const int Overruns = 1;
    public const int InputClips = 2;
    public const int OutputClips = 3;
    public const int WorstLateMicros = 4;
    public const int Outputs = 5;
    public const int Filtered = 6;
    public const int WorkCounts = 7;
    public const int LongestBlockCounts = 8;
    public const int Length = 9;

    public const int CountsPerMicro = 40;
}
