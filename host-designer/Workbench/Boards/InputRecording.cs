using NanoFilter.Design;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Workbench;

/// <summary>A few seconds of a board's inputs, held in memory to design against: whole, or refused.</summary>
internal sealed class InputRecording
{
    private const int FewestTicks = 16,
        MostValues = 1 << 21;

    private readonly string[] _names;
    private readonly BoardInfo _info;
    private readonly SignalRange? _range;
    private readonly SampleMapping _mapping;
    private readonly List<int> _samples = [];

    /// <param name="names">The channels'.</param>
    /// <param name="info">The board's.</param>
    /// <param name="rateHz">The rate to sample at.</param>
    /// <param name="seconds">For how long.</param>
    /// <param name="range">What the samples stand for. With none they are written as shares of full scale.</param>
    public InputRecording(string[] names, BoardInfo info, double rateHz, double seconds, SignalRange? range)
    {
        (_names, _info, RateHz, _range) = (names, info, rateHz, range);
        _mapping = SampleMapping.Of(range, info.SampleBits);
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

    /// <summary>Sets the rate at little cost. Its output is 0, so that no raw signal reaches a pin.</summary>
    public Filter StandIn =>
        new("recording", RateHz, [new FirStage { Taps = [0], Shift = 14 }])
        {
            SampleBits = _info.SampleBits,
            Range = _range,
        };

    /// <summary>The range to read it with, or empty if a spec with <see cref="HeadEdits"/> has that.</summary>
    public string RangeText => _range is null ? "-1:1" : "";

    /// <summary>What makes a new spec fit this board, and keep this unit.</summary>
    public IEnumerable<SpecEdit> HeadEdits =>
        from key in new (string Name, string Value)[]
        {
            ("sample_bits", _info.SampleBits == Limits.NarrowSampleBits ? "" : $"{_info.SampleBits}"),
            ("range", _range is null ? "" : $"{_range.Low:R}, {_range.High:R}"),
            ("unit", _range?.Unit ?? ""),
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

    public byte[] ToCsv()
    {
        using var bytes = new MemoryStream();
        new CsvWriter(bytes, [.. _names.Select(name => new Channel(name, _mapping.Unit))]).Write<double>(
            [.. _samples.Select(sample => _mapping.ToValue(sample))],
            [.. Enumerable.Range(0, (int)Ticks).Select(tick => tick / RateHz)]
        );
        return bytes.ToArray();
    }

    private bool IsAtRail(int sample) =>
        _info.Sensor is null
            ? sample <= _info.ToSample(0) || sample >= _info.ToSample(Firmware.Settings.MaxAdcCode)
            : sample <= _mapping.LowestSample || sample >= _mapping.HighestSample;

    private RequirementException Broken() =>
        new(
            $"Samples were lost after {Wording.Number(_samples.Count / _names.Length / RateHz, 3)} s.",
            "The board or the link fell behind, and nothing is kept. Record at a lower rate, or with fewer channels."
        );
}
