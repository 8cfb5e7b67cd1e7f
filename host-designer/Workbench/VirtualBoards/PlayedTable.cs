using NanoFilter.Design;
using NanoFilter.Emulator;
using NanoFilter.Firmware;
using NanoFilter.Formats.Recordings;
using NanoFilter.Formats.Report;

namespace NanoFilter.Workbench;

/// <summary>What is kept of a recording played through a virtual board: a table, and a trace for a report.</summary>
internal abstract class PlayedTable
{
    public abstract string Header { get; }

    public abstract IEnumerable<string> Warnings { get; }

    /// <summary>A sentence for each count of events.</summary>
    public abstract IEnumerable<string> Events { get; }

    /// <summary>Takes each output of an app, before its tick ends.</summary>
    public virtual Action<int, int>? OnOutput => null;

    /// <summary>Sees the samples on their way to the board, in rows of so many channels.</summary>
    public virtual IEnumerable<int> Watch(IEnumerable<int> samples, int channels) => samples;

    /// <summary>The row for a tick, or null if it has none.</summary>
    public abstract string? Row(PinSample tick);

    /// <summary>Only for a table that was traced.</summary>
    public abstract IEnumerable<Chart> Charts(string firstName);
}

/// <summary>The stock firmware at its pins: the codes of the ADC and of the output, on every tick.</summary>
internal sealed class PinTable(Filter filter, Settings settings, bool isTraced) : PlayedTable
{
    private readonly OutputKind _output = settings.Output;
    private readonly RunTrace? _trace = isTraced ? new(filter.RateHz) { GivesEvents = !filter.KeepsUnit } : null;
    private readonly EventCounter _rises = new(1, filter.RateHz);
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

    public override IEnumerable<string> Events => _output == OutputKind.Pin ? [$"pin: {_rises.Text()}."] : [];

    public override string Row(PinSample tick)
    {
        _rises.Add([tick.Output]);
        _trace?.AddCodes(tick.Adc - settings.AdcZero, _output.SampleOf(tick.Output));
        _adcRails += tick.Adc is 0 or Settings.MaxAdcCode ? 1 : 0;
        _outputRails += _output.IsAtRail(tick.Output) ? 1 : 0;
        return PinCsv.Row(tick.Seconds, tick.Adc, _output.Cell(tick.Output));
    }

    public override IEnumerable<Chart> Charts(string firstName) =>
        [
            .. RunCharts.Of(_trace!.InUnitOf(filter, firstName), "ADC", _output.Label),
            .. StageCharts.Of(filter, _trace.Before),
        ];
}
