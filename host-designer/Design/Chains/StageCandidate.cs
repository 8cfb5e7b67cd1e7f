using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Chains;

/// <summary>A design of one stage, with its target and its cost for each of the filter's inputs.</summary>
internal sealed class StageCandidate(Target target, StageGroup group, double cost)
{
    public Target Target => target;

    public StageSpec Spec => target.Spec;

    public StageGroup Group => group;

    public double Cost => cost;

    public Verdict Verdict => field ??= Judge.Of(target, group.Whole);

    private Response Response => field ??= new LinearRun(group.Parts).Response;

    public double GainDb(double hz) => Decibels.FromGain(Math.Max(1e-20, Response.Gain(GainBudget.Folded(target, hz))));

    /// <summary>Null in a transition, and for a stage that <see cref="GainBudget"/> does not apply to.</summary>
    public Band? BandAt(double hz) =>
        GainBudget.Applies(target) ? GainBudget.BandAt(target, GainBudget.Folded(target, hz)) : null;

    public bool IsInTransition(double hz) => GainBudget.Applies(target) && BandAt(hz) is null;
}
