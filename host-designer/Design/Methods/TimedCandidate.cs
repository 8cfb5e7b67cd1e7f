using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design;

/// <summary>
/// A design that meets a target's limits in time. Its integers are searched for only if it is wanted.
/// </summary>
/// <param name="Design">The stage, which may have only its floating-point design.</param>
/// <param name="Finish">Gives the stage that meets the target, or null if no integers do.</param>
internal sealed record TimedCandidate(Stage Design, Func<Stage?> Finish)
{
    /// <summary>What a method makes of the gains alone, if that happens to meet the limits in time too.</summary>
    public static IEnumerable<TimedCandidate> OfPlain(Target target, Method method, DesignOptions options) =>
        OrNull(() => method.Run(target.WithoutTime(), options)) is { } stage && Judge.Of(target, stage).Met
            ? [new TimedCandidate(stage, () => stage)]
            : [];

    /// <summary>Null if the design fails.</summary>
    public static T? OrNull<T>(Func<T> design)
        where T : class
    {
        try
        {
            return design();
        }
        catch (NanoFilterException)
        {
            return null;
        }
    }
}
