using NanoFilter.Design;
using NanoFilter.Emulator;
using NanoFilter.Firmware;
using NanoFilter.Formats.Report;

namespace NanoFilter.Workbench;

/// <summary>What is kept of a recording played through a virtual board: a table, and a trace for a report.</summary>
internal abstract class PlayedTable
{
    public abstract string Header { get; }

    public virtual IEnumerable<string> Warnings => [];

    /// <summary>Takes each output of an app, before its tick ends.</summary>
    public virtual Action<int, int>? OnOutput => null;

    /// <summary>Sees the samples on their way to the board, in rows of so many channels.</summary>
    public virtual IEnumerable<int> Watch(IEnumerable<int> samples, int channels) => samples;

    /// <summary>The row for a tick, or null if it has none.</summary>
    public abstract string? Row(PinSample tick);

    /// <summary>Of the first channel. Only for a table that was traced.</summary>
    public abstract IEnumerable<Chart> Charts(string name);
}

/// <summary>The stock firmware at its pins: the codes of the ADC and of the output, on every tick.</summary>
internal sealed class PinTable(Filter filter, Settings settings, bool isTraced) : PlayedTable
{
    private readonly OutputKind _output = settings.Output;
    private readonly RunTrace? _trace = isTraced ? new(filter.RateHz) { GivesEvents = !filter.KeepsUnit } : null;
    private long _adcRails;
    private long _outputRails;

    public override string Header => $"time_s,adc,{_output.Column}";

    public override IEnumerable<string> Warnings =>
        _adcRails + _outputRails == 0
            ? []
            :
            [
                Wording.Count(_adcRails, "ADC code")
                    + (_output == OutputKind.Pin ? "" : $" and {Wording.Count(_outputRails, $"{_output.Label} code")}")
                    + " lie at a rail, where the signal clips. Lower the input's level.",
            ];

    public override string Row(PinSample tick)
    {
        _trace?.AddCodes(tick.Adc - settings.AdcZero, _output.SampleOf(tick.Output));
        _adcRails += tick.Adc is 0 or Settings.MaxAdcCode ? 1 : 0;
        _outputRails += _output.IsAtRail(tick.Output) ? 1 : 0;
        return PinCsv.Row(tick.Seconds, tick.Adc, _output.Cell(tick.Output));
    }

    public override IEnumerable<Chart> Charts(string name) =>
        [
            .. RunCharts.Of(_trace!.InUnitOf(filter, name), "ADC", _output.Label),
            .. StageCharts.Of(filter, _trace.Before),
        ];
}

/// <summary>An app's outputs as a stream has them, with the pin that the board drives, if any.</summary>
internal sealed class AppTable(Filter filter, string[] names, OutputKind output, bool isTraced) : PlayedTable
{
    private readonly StreamColumns _columns = new(filter, names, reference: null);
    private readonly int[] _outputs = new int[names.Length];
    private readonly RunTrace? _trace = isTraced
        ? new(filter.RateHz, filter.Decimation) { Bits = filter.SampleBits, GivesEvents = !filter.KeepsUnit }
        : null;
    private bool _hasRow;
    private long _rails;

    public override string Header => _columns.Header + (output == OutputKind.None ? "" : $",{output.Column}");

    public override IEnumerable<string> Warnings =>
        _rails > 0 ? [$"{Wording.Count(_rails, "output")} lay at a rail, where the signal clips. Lower the gain."] : [];

    public override Action<int, int> OnOutput =>
        (channel, sample) =>
        {
            (_outputs[channel], _hasRow) = (sample, true);
            _rails += filter.KeepsUnit && (sample ^ (sample >> 31)) == ~(-1 << (filter.SampleBits - 1)) ? 1 : 0;
        };

    public override IEnumerable<int> Watch(IEnumerable<int> samples, int channels) =>
        samples
            .Chunk(channels)
            .SelectMany(row =>
            {
                _trace?.AddBefore<double>([ShareOf(row[0])], channels: 1);
                return row;
            });

    public override string? Row(PinSample tick)
    {
        if (!_hasRow)
        {
            return null;
        }

        _hasRow = false;
        _trace?.AddAfter<double>([ShareOf(_outputs[0])], channels: 1);
        return _columns.Row(tick.Seconds, _outputs) + (output == OutputKind.None ? "" : $",{output.Cell(tick.Output)}");
    }

    public override IEnumerable<Chart> Charts(string name) =>
        [.. RunCharts.Of(_trace!.InUnitOf(filter, name), "sensor", "output"), .. StageCharts.Of(filter, _trace.Before)];

    private double ShareOf(int sample) => Math.ScaleB(sample, 1 - filter.SampleBits);
}
