using NanoFilter.Design;

namespace NanoFilter.Compiler;

/// <summary>
/// Chooses each stage's form and the length of the pass, by writing the candidates and comparing them.
/// </summary>
internal static class Planner
{
    /// <summary>Each divides the next, as a delay line's rings need. Past 16 the clock shows no more gain.</summary>
    private static readonly int[] LongerPasses = [2, 4, 8, 16];

    /// <summary>Long enough that moving state does not hide the differences between the forms.</summary>
    private const int TrialPass = 4;

    /// <summary>A longer pass is more code, so it has to save at least this share.</summary>
    private const double WorthUnrolling = 0.01;

    public static KernelCode Cheapest(Filter filter, KernelShape shape)
    {
        StagePlan[] plans = [.. filter.Stages.Select(stage => new StagePlan(stage))];
        Array.ForEach(plans, plan => plan.IsTable = plan.IsTooLong);
        foreach (StagePlan plan in plans.Where(plan => plan is { IsTable: false, Stage: FirStage }))
        {
            plan.Pairing = Enum.GetValues<Pairing>()
                .Where(pairing => shape.WorksOnBlocks || pairing != Pairing.Samples)
                .MinBy(pairing =>
                {
                    plan.Pairing = pairing;
                    return new KernelCode([plan], shape, TrialPass).InstructionsPerSample;
                });
        }

        KernelCode best = Fit(plans, shape);
        IEnumerable<KernelCode> unrolled = LongerPasses.Select(length => new KernelCode(plans, shape, length));
        foreach (KernelCode code in unrolled.TakeWhile(code => code.Fullness <= 1))
        {
            best = code.InstructionsPerSample < (1 - WorthUnrolling) * best.InstructionsPerSample ? code : best;
        }

        return best;
    }

    /// <summary>Puts stages in tables, the largest first, until a pass of one sample fits.</summary>
    private static KernelCode Fit(StagePlan[] plans, KernelShape shape)
    {
        var largestFirst = new Queue<StagePlan>(plans.Where(plan => !plan.IsTable).OrderByDescending(Size));
        var code = new KernelCode(plans, shape, passLength: 1);
        while (code.Fullness > 1)
        {
            largestFirst.Dequeue().IsTable = true;
            code = new KernelCode(plans, shape, passLength: 1);
        }

        return code;

        // A FIR takes spare locals but needs none, so only its bytes count.
        double Size(StagePlan plan)
        {
            var alone = new KernelCode([plan], shape, passLength: 1);
            return plan.Stage is FirStage ? (double)alone.Main.Work.Bytes / shape.MaxBytes : alone.Fullness;
        }
    }
}
