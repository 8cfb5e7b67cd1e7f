using NanoFilter.Devices;
using NanoFilter.Firmware;

namespace NanoFilter.Emulator;

/// <summary>The native engine in virtual time: its ticks, its latency, its overruns and its rings.</summary>
/// <remarks>It stands in for the C, and filters with the table-driven kernels, which give the same bits.</remarks>
internal sealed class VirtualEngine(VirtualEsp32 board, BoardOptions options) : EngineDevice
{
    private const int KeptValues = 768,
        KeptRecords = 384,
        Ring = 1024;

    private readonly int[] _counts = new int[EngineCounters.Length];
    private readonly (short Value, int Overruns)[] _values = new (short, int)[Ring];
    private readonly int[] _records = new int[Ring];

    /// <summary>The samples whose DAC codes are still to be played, and when the worker will have each.</summary>
    private readonly List<(int Code, double ReadyNanos)> _flights = [];
    private Run? _run;
    private long _ticks;
    private int _inBlock;
    private int _latestCode;
    private double _workerFreeNanos;
    private double _restedNanos;

    public override int Start(int[] image, long period, int[] adcChannels, int adcZero, int dacChannel)
    {
        var loaded = new FilterImage(image);
        StageCoefficients[] tables = loaded.ReadCoefficients();
        double periodMicros = (double)period / (1 << FilterImage.PeriodShift),
            rateHz = 1e6 / periodMicros,
            nanosPerMicro = options.Realism.HasFlag(Realism.Timing) ? 1000 : 0,
            interruptMicros = EngineCost.InterruptMicros(adcChannels.Length, rateHz, options.ConversionMicros),
            tickMicros = Math.Max(interruptMicros / EngineCost.MaxInterruptShare, options.ConversionMicros),
            workerShare = 1 - interruptMicros / Math.Max(periodMicros, tickMicros);
        int block = EngineCost.Block(rateHz);
        _run = new(adcChannels, adcZero, dacChannel, [.. adcChannels.Select(_ => TableChain.Of(tables))], block)
        {
            StartNanos = board.NowNanos,
            PeriodNanos = 1000 * periodMicros / options.ClockSpeed,
            TickNanos = nanosPerMicro * tickMicros,
            BlockNanos = nanosPerMicro * block * options.EngineMicros(loaded, adcChannels.Length, rateHz) / workerShare,
        };
        (_ticks, _inBlock, _latestCode, _workerFreeNanos, _restedNanos) = (0, 0, Converters.DacMidScale, 0, 0);
        Array.Clear(_counts);
        _flights.Clear();
        _flights.AddRange(Enumerable.Repeat((Converters.DacMidScale, 0.0), 2 * block - 1));
        return 0;
    }

    public override void Halt() => _run = null;

    public override void ReadCounters(int[] counters) => _counts.CopyTo(counters, 0);

    public override int ReadOutputs(int origin, int index, int[] words)
    {
        int row = _run?.Inputs.Length ?? 1,
            ready = Find(ref index, EngineCounters.Values, KeptValues / row * row),
            odd = (index - origin) & 1,
            room = (2 * (words.Length - StreamReply.Values) - odd) / row * row,
            count = 0;
        (words[0], words[1], words[StreamReply.Values]) = (index, _values[index & (Ring - 1)].Overruns, 0);
        for (; count < Math.Min(ready, room) && _values[(index + count) & (Ring - 1)].Overruns == words[1]; count++)
        {
            Words.PutHalf(words, StreamReply.Values, odd + count, _values[(index + count) & (Ring - 1)].Value);
        }

        return count;
    }

    public override int ReadRecords(int index, int[] words)
    {
        int count = Math.Min(Find(ref index, EngineCounters.Records, KeptRecords), words.Length - CaptureReply.Records);
        (words[0], words[1]) = (index, _counts[EngineCounters.Overruns]);
        for (int n = 0; n < count; n++)
        {
            words[CaptureReply.Records + n] = _records[(index + n) & (Ring - 1)];
        }

        return count;
    }

    public void RunUntil(long nanos)
    {
        while (_run is { } run && run.StartNanos + _ticks * run.PeriodNanos is var due)
        {
            double begun = Math.Max(due, _restedNanos);
            if (begun > nanos)
            {
                return;
            }

            int dropped = (int)((begun - due) / run.PeriodNanos);
            ref int worstLateMicros = ref _counts[EngineCounters.WorstLateMicros];
            worstLateMicros = Math.Max(worstLateMicros, (int)((begun - due) / 1000));
            _counts[EngineCounters.Overruns] += dropped;
            _ticks += 1 + dropped;
            _restedNanos = begun + run.TickNanos;
            if (_flights[0].ReadyNanos > begun)
            {
                _counts[EngineCounters.Overruns]++;
            }
            else
            {
                Tick(run, (long)begun);
            }
        }
    }

    private int Find(ref int index, int counter, int kept)
    {
        int written = _counts[counter];
        index = written - index > kept ? written - kept : index;
        return _run is null ? 0 : Math.Max(0, written - index);
    }

    private void Tick(Run run, long nanos)
    {
        int overruns = _counts[EngineCounters.Overruns];
        int[] codes = Array.ConvertAll(run.Inputs, channel => board.Convert(channel, nanos));
        _counts[EngineCounters.Samples]++;
        _records[_counts[EngineCounters.Records]++ & (Ring - 1)] =
            codes[0] | (_latestCode << CaptureReply.DacShift) | (overruns << CaptureReply.OverrunShift);
        for (int k = 0; k < codes.Length; k++)
        {
            int sample = (codes[k] - run.AdcZero) << 4,
                output = run.States[k].Step(short.CreateSaturating(sample));
            bool isAtRail =
                codes[k] is 0 or Settings.MaxAdcCode || sample is <= short.MinValue or > short.MaxValue - 16;
            _counts[EngineCounters.InputClips] += isAtRail ? 1 : 0;
            if (output != TableStage.NoOutput)
            {
                int code = (output + Converters.DacBias) >> 8;
                bool clips = output == short.MinValue || (k == 0 ? code > Converters.DacTop : output == short.MaxValue);
                _counts[EngineCounters.OutputClips] += clips ? 1 : 0;
                _latestCode = k == 0 ? Math.Min(code, Converters.DacTop) : _latestCode;
                _values[_counts[EngineCounters.Values]++ & (Ring - 1)] = ((short)output, overruns);
            }
        }

        if (run.Dac >= 0)
        {
            board.Drive(run.Dac, _flights[0].Code, nanos);
            board.EndSample(_latestCode);
        }

        _flights.RemoveAt(0);
        _flights.Add((_latestCode, 0));
        if ((_inBlock = (_inBlock + 1) % run.Block) == 0)
        {
            // The first of a block is played first, so it alone need wait.
            _workerFreeNanos =
                Math.Max(_workerFreeNanos, nanos) + run.BlockNanos + (run.Dac < 0 ? 0 : board.TakeStallNanos());
            _flights[^run.Block] = (_flights[^run.Block].Code, _workerFreeNanos);
            _counts[EngineCounters.LongestBlockCounts] = (int)(run.BlockNanos * EngineCounters.CountsPerMicro / 1000);
            _counts[EngineCounters.WorkCounts] += _counts[EngineCounters.LongestBlockCounts];
        }
    }

    private sealed record Run(int[] Inputs, int AdcZero, int Dac, TableStage[] States, int Block)
    {
        public long StartNanos { get; init; }

        public double PeriodNanos { get; init; }

        /// <summary>An interrupt with the rest after it, or else a conversion: no two ticks come closer.</summary>
        public double TickNanos { get; init; }

        public double BlockNanos { get; init; }
    }
}
