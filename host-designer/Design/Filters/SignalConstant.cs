namespace NanoFilter.Design;

/// <summary>A constant that an export states about its signal, in whatever language.</summary>
/// <param name="Name">As C# spells it, such as InputStep.</param>
/// <param name="Value">A double, a string, or an array of strings.</param>
/// <param name="Meaning">A sentence for a comment. It holds none of the user's text.</param>
internal sealed record SignalConstant(string Name, object Value, string Meaning)
{
    /// <summary>Those that turn samples into the unit of a filter's range, and the channels' names, if any.</summary>
    /// <param name="filter">The filter.</param>
    /// <param name="channelNames">The board's.</param>
    /// <param name="lsb">One step of the filter's samples, in the exported code's own samples.</param>
    public static IEnumerable<SignalConstant> Of(Filter filter, string[]? channelNames, double lsb = 1)
    {
        if (filter.Range is { } range)
        {
            (SampleMapping input, SampleMapping output) = (filter.InputMapping, filter.OutputMapping);
            yield return new("Unit", range.Unit, "The unit of the inputs.");
            yield return new("RangeLow", range.Low, "The value at the low end of their scale.");
            yield return new("RangeHigh", range.High, "The value at its high end.");
            yield return new("InputOffset", input.Offset, "An input's value is offset + step * sample.");
            yield return new("InputStep", input.Step / lsb, "The step of an input.");
            yield return new("OutputUnit", output.Unit, "The unit of the outputs.");

            // Adding 0 turns the -0 that a highpass makes of a negative offset into 0.
            yield return new("OutputOffset", output.Offset + 0.0, "An output's value is offset + step * sample.");
            yield return new("OutputStep", output.Step / lsb, "The step of an output.");
        }

        if (channelNames is [_, ..])
        {
            yield return new("ChannelNames", channelNames, "The board's inputs, in order.");
        }
    }

    /// <summary>The value as a literal, given how a language writes a number, a string and a list.</summary>
    public string Literal(Func<double, string> number, Func<string, string> text, string listStart, string listEnd) =>
        Value switch
        {
            double value => number(value),
            string value => text(value),
            _ => listStart + string.Join(", ", ((string[])Value).Select(text)) + listEnd,
        };
}
