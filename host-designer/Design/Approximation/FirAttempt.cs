using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Approximation;

/// <summary>A stage, the draft that it came from, and what the judge says of it.</summary>
internal sealed record FirAttempt(FirDraft Draft, FirStage Stage, Verdict Verdict)
{
    public int Length => Stage.Length;

    public bool Met => Verdict.Met;

    public double ErrorRatio => Verdict.ErrorRatio;

    public static FirAttempt Of(Target target, FirDraft draft, FirStage stage) =>
        new(draft, stage, Judge.Of(target, stage));

    /// <summary>In the units of <see cref="WorkMeter"/>.</summary>
    public static double WorkToJudge(Target target, int length) => 4e-6 * (length + 30) * (target.Bands.Length + 2);

    /// <summary>
    /// The first that meets the spec, or else the nearest miss. Later ones are not made unless needed.
    /// </summary>
    public static FirAttempt FirstMet(IEnumerable<FirAttempt> attempts)
    {
        FirAttempt? best = null;
        foreach (FirAttempt attempt in attempts)
        {
            if (attempt.Met)
            {
                return attempt;
            }

            best = best?.ErrorRatio <= attempt.ErrorRatio ? best : attempt;
        }

        return best!;
    }
}
