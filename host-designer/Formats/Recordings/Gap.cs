using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>A place where a recording's clock or counter went on without samples.</summary>
/// <param name="Row">The index of the first sample after it.</param>
/// <param name="Line">That sample's line in text; otherwise 0.</param>
/// <param name="From">The clock at the sample before.</param>
/// <param name="To">The clock at the sample after.</param>
/// <param name="Steps">From one to the other, in sample periods. Negative where a counter starts again.</param>
internal readonly record struct Gap(long Row, long Line, double From, double To, double Steps)
{
    private const int FewestMissingInAPause = 10;

    /// <summary>Whether it is long enough for the filter to be restarted after it.</summary>
    public bool IsPause => Steps < 0 || MissingSamples >= FewestMissingInAPause;

    public double MissingSamples => Math.Max(0, Math.Round(Steps) - 1);

    /// <summary>A warning for the pauses, and one for the shorter gaps.</summary>
    /// <param name="name">The recording's.</param>
    /// <param name="gaps">In order.</param>
    /// <param name="spell">Words for a reading of the clock.</param>
    public static IEnumerable<string> Warnings(string name, IEnumerable<Gap> gaps, Func<double, string> spell) =>
        from gap in gaps
        group gap by gap.IsPause into kind
        let first = kind.First()
        let count = kind.Count()
        let place = $"{(count > 1 ? "the first " : "")}from {spell(first.From)} to {spell(first.To)}"
        select $"{new Location(name, first.Line)}: "
            + (
                kind.Key
                    ? $"The recording has {Wording.Count(count, "pause")}, {place}. What follows a pause is filtered "
                        + "afresh."
                    : $"The recording lacks {Wording.Count((long)kind.Sum(gap => gap.MissingSamples), "sample")} in "
                        + $"{Wording.Count(count, "short gap")}, {place}. Nothing is filled in."
            );
}
