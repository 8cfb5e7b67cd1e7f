using NanoFilter.Design;
using NanoFilter.Emulator;
using NanoFilter.Firmware;
using NanoFilter.Formats.Recordings;
using NanoFilter.Formats.Report;

namespace NanoFilter.Workbench;

/// <summary>An app's outputs as a stream has them, with the pin that the board drives, if any.</summary>
internal sealed class AppTable(Filter filter, string[] names, OutputKind output, bool isTraced) : PlayedTable
{
    private readonly StreamColumns _columns = new(filter, names, reference: null);
    private readonly EventCounter _events = new(names.Length, filter.OutputRateHz);
    private readonly int[] _outputs = new int[names.Length];
    private readonly RunTrace[] _traces =
    [
        .. from name in names
        where isTraced
        select new RunTrace(filter.RateHz, filter.Decimation)
        {
            Bits = filter.SampleBits,
            GivesEvents = !filter.KeepsUnit,
        },
    ];
    private bool _hasRow;
    private long _rails;

    public override string Header => _columns.Header + (output == OutputKind.None ? "" : $",{output.Column}");

    public override IEnumerable<string> Warnings =>
        _rails > 0 ? [$"{Wording.Count(_rails, "output")} lay at a rail, where the signal clips."] : [];

    public override IEnumerable<string> Events =>
        filter.Stages[^1].GivesEvents ? names.Select((name, k) => $"{name}: {_events.Text(k)}.") : [];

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
                foreach ((int k, RunTrace trace) in _traces.Index())
                {
                    trace.AddBefore<double>([ShareOf(row[k])], channels: 1);
                }

                return row;
            });

    public override string? Row(PinSample tick)
    {
        if (!_hasRow)
        {
            return null;
        }

        _hasRow = false;
        _events.Add<int>(_outputs);
        foreach ((int k, RunTrace trace) in _traces.Index())
        {
            trace.AddAfter<double>([ShareOf(_outputs[k])], channels: 1);
        }

        return _columns.Row(tick.Seconds, _outputs) + (output == OutputKind.None ? "" : $",{output.Cell(tick.Output)}");
    }

    public override IEnumerable<Chart> Charts(string firstName) =>
        from channel in names.Zip(_traces)
        from chart in RunCharts
            .Of(channel.Second.InUnitOf(filter, channel.First), "sensor", "output")
            .Concat(StageCharts.Of(filter, channel.Second.Before))
        select chart with { Title = $"{channel.First}: {chart.Title}" };

    private double ShareOf(int sample) => Math.ScaleB(sample, 1 - filter.SampleBits);
}
