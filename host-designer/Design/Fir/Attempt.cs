using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Fir;

/// <summary>A stage, the draft that it came from, and what the judge says of it.</summary>
internal sealed record Attempt(Draft Draft, FirStage Stage, Verdict Verdict)
{
    public int Length => Stage.Length;

    public bool Met => Verdict.Met;

    public double Usage => Verdict.Usage;

    public static Attempt Of(Target target, Draft draft, FirStage stage) => new(draft, stage, Judge.Of(target, stage));

    /// <summary>In the units of <see cref="Workload"/>.</summary>
    public static double WorkToJudge(Target target, int length) => 4e-6 * (length + 30) * (target.Bands.Length + 2);

    /// <summary>
    /// The first that meets the spec, or else the nearest miss. Later ones are not made unless needed.
    /// </summary>
    public static Attempt FirstMet(IEnumerable<Attempt> attempts)
    {
        Attempt? best = null;
        foreach (Attempt attempt in attempts)
        {
            if (attempt.Met)
            {
                return attempt;
            }

            best = best?.Usage <= attempt.Usage ? best : attempt;
        }

        return best!;
    }
}
