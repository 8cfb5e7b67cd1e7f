using NanoFilter.Devices;
using NanoFilter.Firmware;

namespace NanoFilter.Emulator;

/// <summary>The native engine in virtual time: its ticks, its latency, its overruns and its rings.</summary>
/// <remarks>It stands in for the C, and filters with the table-driven kernels, which give the same bits.</remarks>
internal sealed class VirtualEngine(VirtualEsp32 board, BoardOptions options) : EngineDevice
{
    private const int Ring = 1024;

    private readonly int[] _counts = new int[EngineCounters.Length];
    private readonly (short Value, int Overruns)[] _values = new (short, int)[Ring];
    private readonly int[] _latest = new int[Settings.MaxInputs];

    /// <summary>The samples whose DAC codes are still to be played, and when the worker will have each.</summary>
    private readonly List<(int Code, double ReadyNanos)> _flights = [];
    private Run? _run;
    private long _ticks;
    private int _inBlock;
    private StreamForm? _stream;
    private int _written;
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
        (_ticks, _inBlock, _stream, _workerFreeNanos, _restedNanos) = (0, 0, null, 0, 0);
        Array.Clear(_latest);
        Array.Clear(_counts);
        _flights.Clear();
        _flights.AddRange(Enumerable.Repeat((DacSink.MidScale, 0.0), 2 * block - 1));
        return 0;
    }

    public override void Halt() => _run = null;

    public override void ReadCounters(int[] counters) => _counts.CopyTo(counters, 0);

    public override void StartStream(int channels, bool hasInputs) =>
        (_stream, _written) = (new StreamForm(channels, HasInputs: hasInputs), 0);

    public override int ReadStream(int index, int[] words)
    {
        int row = _stream?.RowValues ?? 1,
            ready = _run is null ? 0 : Math.Clamp(_written - index, 0, EngineLoop.KeptValues / row * row);
        index = ready > 0 ? _written - ready : index;
        int odd = index & 1,
            room = (2 * (words.Length - StreamReply.Values) - odd) / row * row,
            count = 0;
        (words[0], words[1], words[StreamReply.Values]) = (index, _values[index & (Ring - 1)].Overruns, 0);
        for (; count < Math.Min(ready, room) && _values[(index + count) & (Ring - 1)].Overruns == words[1]; count++)
        {
            Words.PutHalf(words, StreamReply.Values, odd + count, _values[(index + count) & (Ring - 1)].Value);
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

    private void Keep(int value) =>
        _values[_written++ & (Ring - 1)] = ((short)value, _counts[EngineCounters.Overruns]);

    private void Tick(Run run, long nanos)
    {
        int[] codes = Array.ConvertAll(run.Inputs, channel => board.Convert(channel, nanos));
        _counts[EngineCounters.Samples]++;
        _counts[EngineCounters.Filtered]++;
        for (int k = 0; k < codes.Length; k++)
        {
            int sample = (codes[k] - run.AdcZero) << AdcSource.CodeShift,
                output = run.States[k].Step(short.CreateSaturating(sample));
            bool hasOutput = output != TableStage.NoOutput,
                isAtRail = codes[k] is 0 or Settings.MaxAdcCode || sample is <= short.MinValue or > short.MaxValue - 16;
            _counts[EngineCounters.InputClips] += isAtRail ? 1 : 0;
            _counts[EngineCounters.OutputClips] += output is short.MinValue or short.MaxValue ? 1 : 0;
            _counts[EngineCounters.Outputs] += hasOutput && k == 0 ? 1 : 0;
            _latest[k] = hasOutput ? output : _latest[k];
            if (k < _stream?.Channels && (hasOutput || (_stream.HasInputs && _written != 0)))
            {
                if (_stream.HasInputs)
                {
                    Keep(codes[k]);
                }

                Keep(_latest[k]);
            }
        }

        int dacCode = OutputKind.Dac.CodeOf(_latest[0]);
        if (run.Dac >= 0)
        {
            board.Drive(run.Dac, _flights[0].Code, nanos);
            board.EndSample(dacCode);
        }

        _flights.RemoveAt(0);
        _flights.Add((dacCode, 0));
        if ((_inBlock = (_inBlock + 1) % run.Block) == 0)
        {
            // Only the block's first sample is marked, since the others are played after it.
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

        /// <summary>The least time between two ticks: an interrupt and the rest after it, or a conversion.</summary>
        public double TickNanos { get; init; }

        public double BlockNanos { get; init; }
    }
}
