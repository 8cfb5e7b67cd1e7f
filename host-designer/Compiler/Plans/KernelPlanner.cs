using NanoFilter.Design;

namespace NanoFilter.Compiler;

/// <summary>
/// Chooses each stage's form and the length of the pass, by writing the candidates and comparing them.
/// </summary>
internal static class KernelPlanner
{
    /// <summary>Each divides the next, as a delay line's rings need. Past 16 the clock shows no more gain.</summary>
    private static readonly int[] LongerPasses = [2, 4, 8, 16];

    /// <summary>A longer pass is more code, so it has to save at least this share.</summary>
    private const double WorthUnrolling = 0.01;

    public static KernelCode Cheapest(Filter filter, KernelShape shape, ITablePrices tables)
    {
        StagePlan[] plans = StagePlan.Of(filter, shape, tables);
        foreach (StagePlan plan in plans)
        {
            plan.IsTable = plan.IsTooLong;
            if (!plan.IsTable)
            {
                plan.ChooseForm(shape);
            }
        }

        KernelCode best = Fit(plans, shape);
        IEnumerable<KernelCode> unrolled = shape.IsStep
            ? []
            : LongerPasses.Select(length => new KernelCode(plans, shape, length));
        foreach (KernelCode code in unrolled.TakeWhile(code => code.Fullness <= 1))
        {
            best = code.Cost.MeanInstructions < (1 - WorthUnrolling) * best.Cost.MeanInstructions ? code : best;
        }

        return best;
    }

    /// <summary>Puts stages in tables, the largest first, until a pass of one sample fits.</summary>
    private static KernelCode Fit(StagePlan[] plans, KernelShape shape)
    {
        var largestFirst = new Queue<StagePlan>(
            plans.Where(plan => !plan.IsTable).OrderByDescending(plan => plan.Size(shape))
        );
        var code = new KernelCode(plans, shape, passLength: 1);
        while (code.Fullness > 1)
        {
            largestFirst.Dequeue().IsTable = true;
            code = new KernelCode(plans, shape, passLength: 1);
        }

        return code;
    }
}
