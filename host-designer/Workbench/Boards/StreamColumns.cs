using System.Globalization;
using NanoFilter.Design;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Workbench;

/// <summary>A stream's outputs as text: in the unit of the filter's range, in dB, or else as the samples are.</summary>
internal sealed class StreamColumns
{
    private readonly SampleMapping _mapping;
    private readonly DecibelScale? _decibels;

    /// <exception cref="InputException">The output cannot be given in dB against that reference.</exception>
    public StreamColumns(Filter filter, IEnumerable<string> names, DecibelReference? reference)
    {
        bool staysSamples = filter.Range is null && filter.KeepsUnit && reference is null;
        _mapping = staysSamples ? new(Offset: 0, Scale: 1) : filter.OutputMapping;
        if (reference is not null)
        {
            DecibelReference.RequireLevel(filter);
            _decibels = reference.For(_mapping.Unit);
        }

        string unit = _decibels?.Unit ?? _mapping.Unit;
        Header = $"time_s,{string.Join(',', names.Select(name => CsvWriter.Heading(name, unit)))}";
    }

    public string Header { get; }

    public string Row(double seconds, int[] outputs) =>
        string.Create(CultureInfo.InvariantCulture, $"{seconds:F6},{string.Join(',', outputs.Select(Cell))}");

    private string Cell(int sample) =>
        DecimalText.Of(_decibels?.Of(_mapping.ToValue(sample)) ?? _mapping.ToValue(sample));
}
