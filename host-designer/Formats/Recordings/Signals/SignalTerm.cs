using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>
/// One term of a signal's formula, <c>NAME[:VALUE,...]</c>, and the setting in which it is generated.
/// </summary>
internal sealed class SignalTerm(string text, double rateHz, long sampleCount, Random random, List<string> warnings)
{
    private const double LargestValue = 1e15;

    private readonly string[] _values = text.Split(':', 2) is [_, string values] ? values.Split(',') : [];

    public string Name { get; } = text.Split(':')[0].Trim();

    public int ValueCount => _values.Length;

    public double RateHz => rateHz;

    public long SampleCount => sampleCount;

    public Random Random => random;

    /// <summary>How the term is written, for messages.</summary>
    public string Usage { get; set; } = "";

    /// <summary>A value in the given unit, which the text may spell out with a prefix: 1.5kHz, 20ms.</summary>
    public double Value(
        int index,
        double? fallback,
        string unit = "",
        double min = -LargestValue,
        double max = LargestValue
    )
    {
        if (index >= _values.Length || _values[index].Length == 0)
        {
            return fallback ?? throw Fault($"lacks value {index + 1}");
        }

        double value = Quantity.Parse(_values[index], unit) ?? throw Fault($"has \"{_values[index]}\" for a number");
        return value >= min && value <= max
            ? value
            : throw Fault($"has {_values[index]}, outside {Wording.Number(min)} to {Wording.Number(max)}");
    }

    /// <summary>A frequency, in cycles a sample.</summary>
    public double Frequency(int index, double? fallbackHz = null)
    {
        double hertz = Value(index, fallbackHz, "Hz", min: 0);
        if (hertz > rateHz / 2)
        {
            warnings.Add(
                $"In \"{text}\", {Wording.Number(hertz)} Hz is above half the rate, "
                    + $"and aliases to {Wording.Number(Math.Abs(Math.IEEERemainder(hertz, rateHz)))} Hz."
            );
        }

        return hertz / rateHz;
    }

    /// <summary>The sample nearest to a time, which is 0 unless given.</summary>
    public double SampleAt(int index) => Math.Round(Value(index, 0, "s", min: 0) * rateHz);

    public InputException Fault(string problem) => new($"The signal \"{text}\" {problem}.", $"Write {Usage}.");
}
