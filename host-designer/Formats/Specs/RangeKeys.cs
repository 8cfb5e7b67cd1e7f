using NanoFilter.Design;
using NanoFilter.Formats.Documents;

namespace NanoFilter.Formats.Specs;

/// <summary>The keys unit and range, as a spec and a filter file both have them.</summary>
internal static class RangeKeys
{
    public const string Unit = "unit",
        Range = "range";

    private const string Form = "Write the values at the ends of the converter's scale, as in range = [-5, 5].";

    /// <summary>Null if neither is given. The result is not yet validated.</summary>
    public static SignalRange? Read(Table root)
    {
        if (root[Range] is not { } range)
        {
            return root[Unit] is { } lone ? throw lone.Error("means nothing without a range", Form) : null;
        }

        return range.AsOneOrMore() is [var low, var high]
            ? new SignalRange(low.AsNumber(), high.AsNumber(), root[Unit]?.AsText() ?? "")
            : throw range.Error("is not two numbers", Form);
    }
}
