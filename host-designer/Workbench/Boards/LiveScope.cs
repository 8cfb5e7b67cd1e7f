using NanoFilter.Design;
using NanoFilter.Formats.Recordings;
using NanoFilter.Formats.Report;

namespace NanoFilter.Workbench;

/// <summary>One side of a scope.</summary>
/// <param name="Label">What the values are in, or empty.</param>
/// <param name="LeastSpan">The least that an axis should span, so that rounding does not look like a signal.</param>
/// <param name="Values">For each channel, its new values. NaN stands for one that went missing.</param>
internal sealed record ScopeTrace(string Label, double LeastSpan, double[][] Values);

/// <summary>What a connected board has done since the last update.</summary>
/// <param name="Filter">What it runs.</param>
/// <param name="RateHz">The rate of the values.</param>
/// <param name="Channels">Their names.</param>
/// <param name="Input">Null if the link has room only for the outputs.</param>
/// <param name="Output">Null without a filter. Beside the input, a decimator's is held until its next.</param>
internal sealed record BoardUpdate(
    RunningFilter Filter,
    double RateHz,
    string[] Channels,
    ScopeTrace? Input,
    ScopeTrace? Output
)
{
    /// <summary>Given a few times a second.</summary>
    public ReportTable? Counters { get; init; }

    /// <summary>Given with the counters, once there are samples enough.</summary>
    public Chart? Spectrum { get; init; }

    /// <summary>Given with the counters: a threshold's events, and why a side is missing or has gaps.</summary>
    public string? Caption { get; init; }
}

/// <summary>Turns the stream of one filter into updates, in the filter's unit.</summary>
internal sealed class LiveScope
{
    private const int MostKept = 4096,
        LongestSegment = 1024,
        ShortestSegment = 16,
        FewestSteps = 64,
        MostGaps = 3;

    private static readonly TimeSpan CountersEvery = TimeSpan.FromMilliseconds(400);

    private readonly BoardInfo _info;
    private readonly List<StreamedRow?> _fresh = [];
    private readonly Queue<StreamedRow> _unbroken = [];
    private readonly EventCounter? _events;
    private readonly string? _shortfall;
    private long _dueMs;
    private long _lost;
    private int _gaps;

    public LiveScope(BoardInfo info, string[] names, Filter? filter, int baud, bool showsInputs = true)
    {
        (_info, Names, Filter) = (info, names, filter);
        bool Fits(StreamForm form) =>
            info.LoopRateHz / form.TicksPerRow <= StreamBudget.Of(info, form, baud).RowsPerSecond;
        Form = info.StreamForm(hasInputs: filter is null || (showsInputs && Fits(info.StreamForm(hasInputs: true))));
        _shortfall = StreamBudget.Of(info, Form, baud).Shortfall(RateHz)
            ?? (Form.HasInputs ? null : "The link has no room for the input too.");
        _events = filter?.Stages[^1].GivesEvents == true ? new EventCounter(info.Channels, RateHz) : null;
    }

    public Filter? Filter { get; }

    public string[] Names { get; }

    public StreamForm Form { get; }

    /// <summary>Whether rows keep being lost, and leaving out the inputs might cure that.</summary>
    public bool IsOverloaded => _gaps >= MostGaps && Form.HasInputs && Filter is not null;

    private double RateHz => _info.LoopRateHz / Form.TicksPerRow;

    /// <summary>Marks the start of a stream, which does not follow on from the one before.</summary>
    public void Break()
    {
        _fresh.Add(null);
        _unbroken.Clear();
    }

    public void Add(StreamedRow row)
    {
        _lost += row.Gap;
        _gaps = row.Gap > 0 ? _gaps + 1 : _unbroken.Count >= MostKept ? 0 : _gaps;
        _fresh.AddRange([.. new StreamedRow?[Math.Min(row.Gap, MostKept)], row]);
        _events?.Add<int>(row.Outputs);

        // A spectrum across a gap would show the jump, and not the signal.
        while (_unbroken.Count >= (row.Gap > 0 ? 1 : MostKept))
        {
            _unbroken.Dequeue();
        }

        _unbroken.Enqueue(row);
    }

    public BoardUpdate TakeUpdate(RunningFilter running, Func<BoardCounters> readCounters)
    {
        SampleMapping input = Filter?.InputMapping ?? SampleMapping.Unscaled(_info.SampleBits);
        var update = new BoardUpdate(
            running,
            RateHz,
            Names,
            Form.HasInputs ? Trace(input, InputOf) : null,
            Filter is null ? null : Trace(Filter.OutputMapping, OutputOf)
        );
        _fresh.Clear();
        if (Environment.TickCount64 < _dueMs)
        {
            return update;
        }

        _dueMs = Environment.TickCount64 + (long)CountersEvery.TotalMilliseconds;
        IEnumerable<(string Label, string Text)> lines = BoardStatus
            .Of(_info, readCounters(), Filter)
            .Lines()
            .Append(("Lost on the way", Wording.Count(_lost, "sample")));
        string? events = _events is null ? null : $"{Names[0]}: {_events.Text(digits: 3)}.";
        return update with
        {
            Counters = new([], [.. lines.Select(line => new ReportRow(line.Label, line.Text))]),
            Spectrum = Spectrum(),
            Caption = $"{events} {_shortfall}".Trim(),
        };
    }

    private static int OutputOf(StreamedRow row, int channel) => row.Outputs[channel];

    private int InputOf(StreamedRow row, int channel) => _info.ToSample(row.Codes[channel]);

    private ScopeTrace Trace(SampleMapping mapping, Func<StreamedRow, int, int> sampleOf)
    {
        bool isEvents = _events is not null && mapping == Filter!.OutputMapping;
        return new(
            isEvents ? "events" : Filter?.Range is null ? "share of full scale" : mapping.Unit,
            isEvents ? 1.3 : FewestSteps / mapping.Scale,
            [
                .. Names.Select((_, k) =>
                    _fresh.Select(row => row is { } given ? mapping.ToValue(sampleOf(given, k)) : double.NaN).ToArray()
                ),
            ]
        );
    }

    /// <summary>The outputs over the first input. Without a filter, or where it gives events, the inputs.</summary>
    private Chart? Spectrum()
    {
        bool isOfOutputs = Filter is not null && _events is null;
        Frame? inputs = Form.HasInputs ? Spectra(InputOf, 1) : null,
            frame = isOfOutputs ? Spectra(OutputOf, _info.Decimation / Form.TicksPerRow) : inputs;
        return frame is null
            ? null
            : new Chart(
                $"Spectrum of the {(isOfOutputs ? "output" : "input")}",
                new Axis("Frequency (Hz)", 0, frame.X[^1]) { LogMin = frame.X[1] },
                new Axis("Level (dBFS)", -130 - 6 * (_info.SampleBits - Limits.NarrowSampleBits), 0),
                frame
            )
            {
                Shape = ChartShape.Wide,
                Underlay = isOfOutputs && inputs is not null
                    ? new Frame(inputs.X, new Curve($"input of {Names[0]}", inputs.Curves[0].Y, Palette.Before))
                    : null,
                Caption =
                    $"Of the latest {Wording.Number(_unbroken.Count / RateHz, 2)} s. A full-scale sine reads 0 dB.",
            };
    }

    private Frame? Spectra(Func<StreamedRow, int, int> sampleOf, int stride)
    {
        StreamedRow[] rows = [.. _unbroken.Where((_, n) => n % stride == 0)];
        if (rows.Length < 2 * ShortestSegment)
        {
            return null;
        }

        int segment = Math.Min(1 << int.Log2(rows.Length / 2), LongestSegment);
        Curve[] curves =
        [
            .. Names.Select((name, k) => new Curve(
                name,
                RunCharts.SpectrumDb(rows.Select(row => sampleOf(row, k)), segment, _info.SampleBits),
                Palette.Nth(k)
            )),
        ];
        return new Frame([.. curves[0].Y.Select((_, k) => k * RateHz / stride / segment)], curves);
    }
}
