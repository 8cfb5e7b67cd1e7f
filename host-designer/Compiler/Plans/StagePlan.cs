using NanoFilter.Design;

namespace NanoFilter.Compiler;

/// <summary>
/// A stage with the form chosen for it. What is costly to know of it is worked out once, on first use.
/// </summary>
internal abstract class StagePlan(Stage stage, StagePlace place)
{
    public Stage Stage => stage;

    public StagePlace Place => place;

    /// <summary>Whether it runs from a table, and not as straight-line code.</summary>
    public bool IsTable { get; set; }

    /// <summary>Whether it has no unrolled form that could fit, so that no time is spent writing one.</summary>
    public abstract bool IsTooLong { get; }

    public StageTable Table => field ??= WriteTable();

    public TablePrice TablePrice { get; private set; }

    /// <summary>A plan for each stage of a filter, in a kernel of this shape.</summary>
    public static StagePlan[] Of(Filter filter, KernelShape shape, ITablePrices tables)
    {
        List<StagePlan> plans = [];
        int period = 1;
        foreach (Stage stage in filter.Stages)
        {
            var place = new StagePlace(period > 1, shape.IsPaced ? period - 1 : 0);
            plans.Add(
                stage.Match<StagePlan>(
                    fir => new FirPlan(fir, place),
                    iir => new IirPlan(iir, place),
                    other => new ParametricPlan(other, place)
                )
            );
            plans[^1].TablePrice = tables.OfStage(stage, place.IdleTicks);
            period *= stage.Factor;
        }

        return [.. plans];
    }

    /// <summary>Picks the cheapest of its unrolled forms, if it has several.</summary>
    public virtual void ChooseForm(KernelShape shape) { }

    /// <summary>The share of a kernel's room that it needs, unrolled for one sample.</summary>
    public virtual double Size(KernelShape shape) => new KernelCode([this], shape, passLength: 1).Fullness;

    /// <summary>Declares the stage's locals.</summary>
    public StageCode Begin(LoopPass pass, string name) =>
        IsTable ? new TableCall(pass, name, this) : Unroll(pass, name);

    protected abstract StageCode Unroll(LoopPass pass, string name);

    protected abstract StageTable WriteTable();
}
