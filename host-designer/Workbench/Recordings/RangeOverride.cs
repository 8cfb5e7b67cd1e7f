using NanoFilter.Design;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Workbench;

/// <summary>A range that a user gives for a recording, in place of the filter's own.</summary>
internal static class RangeOverride
{
    /// <summary>Refuses one that would move the levels which a spec gives in its own unit.</summary>
    /// <remarks>For values of another kind, such as codes, it moves none: it says what they stand for.</remarks>
    public static void RequireSameLevels(Filter filter, Extremes range, Recording input, IEnumerable<Channel> channels)
    {
        if (filter.Range is null || !filter.Stages.Any(stage => stage.GivesEvents))
        {
            return;
        }

        SampleMapping own = filter.InputMapping,
            given = SampleMapping.Of(range.ToRange(), own.Bits);
        bool Agrees(double offset, double factor) =>
            Math.Abs(offset + given.Offset * factor - own.Offset) + Math.Abs(given.HalfSpan * factor - own.HalfSpan)
            < own.Step / 2;
        if (
            input is PcmRecording { HoldsSamples: true }
                ? !Agrees(own.Offset, own.HalfSpan)
                : channels.Any(one => one.MayBeOn(own) && !Agrees(0, one.FactorTo(own, input.Name)))
        )
        {
            throw new InputException(
                $"{Control.Range} {given} would move the threshold's levels, which are set on the filter's own "
                    + $"range, {own}.",
                $"Leave out {Control.Range}, and change range in the spec. If the recording is in another unit, name "
                    + "that in its heading, as in \"x (counts)\"."
            );
        }
    }
}
