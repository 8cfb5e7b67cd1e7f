namespace NanoFilter.Compiler;

/// <summary>A whole chain of stages as the locals and loops of one method.</summary>
internal sealed class KernelCode
{
    /// <summary>A branch reaches 32 KB.</summary>
    private const int MaxLoopBytes = 32_000;

    /// <summary>A method's stack size is stored in a byte. The rest is left for the expressions.</summary>
    private const int MaxStackSlots = 200;

    /// <summary>The locals that delay lines leave for the constants used most.</summary>
    private const int ConstantLocals = 8;

    private static readonly int[] RemainderLengths = [4, 1];

    private readonly IReadOnlyList<StagePlan> _plans;
    private readonly KernelShape _shape;
    private readonly Layout _layout;
    private readonly StageCode[] _stages;

    public KernelCode(IReadOnlyList<StagePlan> plans, KernelShape shape, int passLength)
        : this(plans, shape, LayoutOf(plans, shape, passLength)) { }

    private KernelCode(IReadOnlyList<StagePlan> plans, KernelShape shape, Layout layout)
    {
        (_plans, _shape, _layout) = (plans, shape, layout);
        Tables = [.. plans.Where(plan => plan.IsTable).Select(plan => plan.Table)];

        LoopPass longest = layout.NewPass(shape);
        _stages = Begin(plans, shape, longest);
        Main = shape.IsStep ? longest.NewPart() : longest;

        IEnumerable<int> shorter = shape.WorksOnBlocks ? RemainderLengths.Where(length => length < Main.Length) : [];
        Passes = [Main, .. shorter.Select(length => new LoopPass(Main.Locals, length, inPairs: true))];
        foreach (LoopPass pass in Passes)
        {
            Fill(pass);
        }
    }

    /// <summary>Those of the stages that are not unrolled.</summary>
    public IReadOnlyList<StageTable> Tables { get; }

    public LoopPass Main { get; }

    /// <summary>The main pass, then any shorter ones for the end of a block, down to a single sample.</summary>
    public IReadOnlyList<LoopPass> Passes { get; }

    public IReadOnlyList<LocalDeclaration> Declarations => Main.Locals.Declared;

    /// <summary>Declares the fields that keep the state between calls.</summary>
    public IEnumerable<string> Fields =>
        Declarations.Where(local => local.Lifetime != Lifetime.Call).Select(local => local.Field);

    /// <summary>A comment line for each stage, on the form that it was given.</summary>
    public IEnumerable<string> Descriptions =>
        _stages[^_plans.Count..].Select((stage, i) => $"Stage {i + 1}: {stage.Description}.");

    /// <summary>What <see cref="StageCode.Prime"/> gives for the whole chain.</summary>
    public IEnumerable<string> PrimeLines => _stages.SelectMany(stage => stage.Prime());

    public KernelCost Cost =>
        new((double)(Main.Work + _shape.LoopWork).Instructions / Main.Length)
        {
            MeanInstructions = (Main.MeanInstructions + _shape.LoopWork.Instructions) / Main.Length,
        };

    public int Bytes => Passes.Sum(pass => pass.Work.Bytes);

    /// <summary>How full the fullest of nanoCLR's limits is. The code fits if this is at most 1.</summary>
    public double Fullness
    {
        get
        {
            double[] shares =
            [
                (double)Declarations.Count / Locals.Limit,
                (double)Bytes / _shape.MaxBytes,
                (double)Main.Work.Bytes / MaxLoopBytes,
                (double)Passes.Sum(pass => pass.Work.StackSlots) / MaxStackSlots,
            ];
            return shares.Max();
        }
    }

    /// <summary>The static methods that the kernels' statements call, each after an empty line.</summary>
    public static IEnumerable<string> HelperLines(params KernelCode[] kernels) =>
        kernels
            .SelectMany(kernel => kernel._stages)
            .SelectMany(stage => stage.Helpers)
            .Distinct()
            .SelectMany(method => method.Split('\n').Prepend(""));

    /// <summary>The same stages on the same state, for one sample, with that state left in its fields.</summary>
    public KernelCode AsStep() => new(_plans, KernelShape.Step with { LimitsInput = _shape.LimitsInput }, _layout);

    private static bool IsInTail(StagePlan plan) => plan.Stage.Factor > 1 || plan.Place.FollowsDecimator;

    private static Layout LayoutOf(IReadOnlyList<StagePlan> plans, KernelShape shape, int passLength)
    {
        // A trial with no locals to spare shows how many are left for the delay lines.
        var frugal = new Layout(passLength, shape.WorksOnBlocks, shape.IsStep, SpareLocals: 0);
        LoopPass trial = frugal.NewPass(shape);
        Begin(plans, shape, trial);
        return frugal with { SpareLocals = Locals.Limit - ConstantLocals - trial.Locals.Declared.Count };
    }

    /// <remarks>From the first decimator on, samples come one at a time, however long the pass.</remarks>
    private static StageCode[] Begin(IReadOnlyList<StagePlan> plans, KernelShape shape, LoopPass pass) =>
        [
            .. shape.LimitsInput ? [new InputLimit(pass, plans[0].Stage.SampleBits)] : Array.Empty<StageCode>(),
            .. plans.Select((plan, i) => plan.Begin(IsInTail(plan) ? pass.NewPart() : pass, $"s{i + 1}")),
        ];

    private void Fill(LoopPass pass)
    {
        int[] factors = [.. _plans.Where(IsInTail).Select(plan => plan.Stage.Factor)];
        Action<LoopPass, int, Expr> finish =
            factors.Length == 0
                ? _shape.Write
                : new DecimatedTail(_shape, [.. _stages[^factors.Length..].Zip(factors)]).Write;
        for (int phase = 0; phase < pass.Length; phase += pass.Lanes)
        {
            if (phase > 0)
            {
                pass.Add("");
            }

            Expr[] samples = [.. Enumerable.Range(phase, pass.Lanes).Select(_shape.Read)];
            foreach (StageCode stage in _stages[..^factors.Length])
            {
                samples = stage.Write(pass, phase, samples);
            }

            foreach ((int lane, Expr sample) in samples.Index())
            {
                finish(pass, phase + lane, sample);
            }
        }
    }

    /// <summary>All that decides which variables hold the state.</summary>
    private sealed record Layout(int PassLength, bool InPairs, bool HasFewVariables, int SpareLocals)
    {
        public LoopPass NewPass(KernelShape shape) =>
            new(
                new Locals(SpareLocals) { HasFewVariables = HasFewVariables, StateInFields = shape.IsStep },
                PassLength,
                InPairs
            );
    }
}
