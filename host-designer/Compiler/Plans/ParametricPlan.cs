using NanoFilter.Design;

namespace NanoFilter.Compiler;

/// <summary>Any stage but a FIR or an IIR. Generated code calls the firmware's own class for it.</summary>
internal sealed class ParametricPlan(ParametricStage stage, StagePlace place) : StagePlan(stage, place)
{
    public override bool IsTooLong => true;

    protected override StageCode Unroll(LoopPass pass, string name) => new TableCall(pass, name, this);

    protected override StageTable WriteTable()
    {
        string kind = string.Concat(stage.Kind.Split('-').Select(word => char.ToUpperInvariant(word[0]) + word[1..])),
            words = $"new int[] {{ {StageTable.List(stage.Parameters.Select(word => (long)word))} }}";
        return new(
            $"new {kind}Parameters(new StageWords({words}, {stage.SampleBits}, {Place.IdleTicks}))",
            ["StageParameters", kind]
        )
        {
            Description = stage.Summary,
            WorksAhead = stage.Work(Place.IdleTicks).WorkAhead > 0,
        };
    }
}
