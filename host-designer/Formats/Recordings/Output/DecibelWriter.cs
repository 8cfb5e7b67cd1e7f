namespace NanoFilter.Formats.Recordings;

/// <summary>Writes levels as a table, each channel on its own scale of dB.</summary>
internal sealed class DecibelWriter(Stream stream, IReadOnlyList<Channel> channels, DecibelScale[] scales)
    : SampleWriter(stream)
{
    private readonly CsvWriter _table = new(
        stream,
        [.. channels.Zip(scales, (channel, scale) => channel with { Unit = scale.Unit })]
    );

    private double[] _levelsDb = [];

    public override bool NeedsTimes => true;

    protected override void WriteValues(ReadOnlySpan<double> frames, ReadOnlySpan<double> timesS)
    {
        _levelsDb = _levelsDb.Length < frames.Length ? new double[frames.Length] : _levelsDb;
        for (int i = 0; i < frames.Length; i++)
        {
            _levelsDb[i] = scales[i % scales.Length].Of(frames[i]);
        }

        _table.Write<double>(_levelsDb.AsSpan(0, frames.Length), timesS);
    }
}
