using NanoFilter.Design;
using NanoFilter.Design.Signals;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Workbench;

/// <summary>A few seconds of a board's inputs, held in memory to design against: whole, or refused.</summary>
internal sealed class InputRecording
{
    private const int FewestTicks = SignalContent.FewestSamples,
        MostValues = 1 << 21;

    private readonly string[] _names;
    private readonly BoardInfo _info;
    private readonly List<int> _samples = [];

    public InputRecording(string[] names, BoardInfo info, double rateHz, double seconds)
    {
        (_names, _info, RateHz) = (names, info, rateHz);
        Ticks = (long)Math.Round(seconds * rateHz);
        if (Ticks < FewestTicks || Ticks > MostValues / names.Length)
        {
            throw new InputException(
                $"{Wording.Number(seconds)} s at {Wording.Number(rateHz)} Hz is {Wording.Count(Ticks, "sample")}.",
                $"Record from {FewestTicks} to {Wording.Count(MostValues / names.Length, "sample")}."
            );
        }
    }

    public double RateHz { get; }

    public long Ticks { get; }

    /// <summary>That of the filter that the board ran.</summary>
    public SignalRange? Range { get; init; }

    /// <summary>Sets the rate at little cost. Its output is 0, so that no raw signal reaches a pin.</summary>
    public Filter StandIn =>
        new("recording", RateHz, [new FirStage { Taps = [0], Shift = 14 }])
        {
            SampleBits = _info.SampleBits,
            Range = Range,
        };

    /// <summary>What makes a new spec fit this board, and gives it a range.</summary>
    public IEnumerable<SpecEdit> HeadEdits(SignalRange? range) =>
        from key in new (string Name, string Value)[]
        {
            ("sample_bits", _info.SampleBits == Limits.NarrowSampleBits ? "" : $"{_info.SampleBits}"),
            ("range", range is null ? "" : $"{range.Low:R}, {range.High:R}"),
            ("unit", range?.Unit ?? ""),
        }
        where key.Value is not ""
        select new SpecEdit(EditKind.Set, "", key.Name, key.Value);

    public void RequireLink(int baud) =>
        StreamBudget
            .Of(_info, _info.StreamForm(hasInputs: true), baud)
            .WireLimit.Require(RateHz, Ticks, "or use fewer channels");

    public void Add(StreamedRow row) =>
        _samples.AddRange(row.Gap == 0 ? row.Codes.Select(_info.ToSample) : throw Broken());

    public void Finish(Work work)
    {
        if (_samples.Count < Ticks * _names.Length)
        {
            throw Broken();
        }

        if (_samples.Count(IsAtRail) is > 0 and var clipped)
        {
            work.Warn($"{Wording.Count(clipped, "sample")} lay at a rail of the input, where the signal clips.");
        }
    }

    /// <summary>In the range's unit, or with none as shares of full scale.</summary>
    public byte[] ToCsv(SignalRange? range)
    {
        var mapping = SampleMapping.Of(range, _info.SampleBits);
        using var bytes = new MemoryStream();
        new CsvWriter(bytes, [.. _names.Select(name => new Channel(name, mapping.Unit))]).Write<double>(
            [.. _samples.Select(sample => mapping.ToValue(sample))],
            [.. Enumerable.Range(0, (int)Ticks).Select(tick => tick / RateHz)]
        );
        return bytes.ToArray();
    }

    private bool IsAtRail(int sample) =>
        _info.Sensor is null
            ? sample <= _info.ToSample(0) || sample >= _info.ToSample(Firmware.Settings.MaxAdcCode)
            : Math.Abs(sample + 0.5) >= (1 << (_info.SampleBits - 1)) - 0.5;

    private RequirementException Broken() =>
        new(
            $"Samples were lost after {Wording.Number(_samples.Count / _names.Length / RateHz, 3)} s.",
            "The board or the link fell behind, and nothing is kept. Record at a lower rate, or with fewer channels."
        );
}
