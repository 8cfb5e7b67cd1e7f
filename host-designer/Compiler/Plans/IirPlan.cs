using NanoFilter.Design;

namespace NanoFilter.Compiler;

internal sealed class IirPlan(IirStage stage, StagePlace place) : StagePlan(stage, place)
{
    private const int MaxSections = 60;

    private bool[]? _mayClamp;

    public override bool IsTooLong => stage.Sections.Length > MaxSections;

    protected override StageCode Unroll(LoopPass pass, string name) =>
        new UnrolledIir(pass, name, stage, _mayClamp ??= ClampProof.MayClamp(stage));

    protected override StageTable WriteTable()
    {
        long[] stored = [.. stage.Sections.SelectMany(section => section.ToQ29())];
        string sections = $"new int[] {{ {StageTable.List(stored)} }}, 0, {stage.Sections.Length}";
        StageTable table =
            Place.IdleTicks == 0 && stage.SampleBits == Limits.NarrowSampleBits
                ? new($"new BiquadCoefficients({sections})", ["BiquadTable"])
                : new(
                    $"new AmortizedBiquadCoefficients({sections}, {stage.SampleBits}, {Place.IdleTicks})",
                    ["BiquadTable", "AmortizedBiquadTable"]
                )
                {
                    WorksAhead = Place.IdleTicks > 0,
                };
        return table with { DataBytes = sizeof(int) * stored.Length };
    }
}
