using NanoFilter.Design;

namespace NanoFilter.Compiler;

internal sealed class FirPlan(FirStage stage, StagePlace place) : StagePlan(stage, place)
{
    private const int MaxReads = 3000;

    /// <summary>Long enough that moving state does not hide the differences between the forms.</summary>
    private const int TrialPass = 4;

    /// <summary>A transposed FIR takes twice the work for a tap, so it needs this many idle ticks to gain.</summary>
    private const int IdleTicksToTranspose = 3;

    /// <summary>With fewer reads than this, transposing does not shorten the worst-case tick.</summary>
    private const int ReadsToTranspose = 8;

    /// <summary>The method that widens a FIR's table, which is stored small to fit the assembly.</summary>
    private const string UnfoldMethod = """
        private static int[] Unfold(short[] stored, int length, int sign)
        {
            int[] taps = new int[length];
            for (int i = 0; i < length; i++)
            {
                taps[i] = i < stored.Length ? stored[i] : sign * stored[length - 1 - i];
            }

            return taps;
        }
        """;

    private readonly FirSum _sum = new(stage);
    private ProductPairing _pairing;

    public override bool IsTooLong =>
        IsTransposed
            ? stage.Decimation > Switch.MaxCases
                || TransposedFir.SumCount(_sum, stage.Decimation) > Locals.Limit
                || _sum.Taps.Count(tap => tap != 0) > MaxReads
            : _sum.Reads > MaxReads;

    private bool IsTransposed =>
        stage.Decimation > 1 || (Place.IdleTicks >= IdleTicksToTranspose && _sum.Reads >= ReadsToTranspose);

    public override void ChooseForm(KernelShape shape) =>
        _pairing =
            IsTransposed || _sum.IsWide
                ? ProductPairing.None
                : Enum.GetValues<ProductPairing>()
                    .Where(pairing => shape.WorksOnBlocks || pairing != ProductPairing.Samples)
                    .MinBy(pairing =>
                    {
                        _pairing = pairing;
                        return new KernelCode([this], shape, shape.IsStep ? 1 : TrialPass).Cost.MeanInstructions;
                    });

    /// <summary>Unless it is transposed, only its bytes count: a delay line can do without locals.</summary>
    public override double Size(KernelShape shape) =>
        IsTransposed ? base.Size(shape) : (double)new KernelCode([this], shape, passLength: 1).Bytes / shape.MaxBytes;

    protected override StageCode Unroll(LoopPass pass, string name) =>
        _pairing switch
        {
            _ when IsTransposed => new TransposedFir(pass, name, _sum, stage.Decimation, Place.IdleTicks),
            _ when _sum.Steps is not null => new RunningFir(pass, name, _sum),
            ProductPairing.Samples when pass.Lanes == 2 => PackedFir.Suits(_sum)
                ? new PackedFir(pass, name, _sum)
                : new WidePackedFir(pass, name, _sum),
            not ProductPairing.None when PairedTapsFir.Suits(_sum) => new PairedTapsFir(pass, name, _sum),
            _ => new ScalarFir(pass, name, _sum),
        };

    protected override StageTable WriteTable()
    {
        long[] stored = _sum.MirrorSign == 0 ? _sum.Taps : _sum.Taps[..((stage.Length + 1) / 2)];
        string taps =
            $"Unfold(new short[] {{ {StageTable.List(stored)} }}, "
            + $"{StageTable.List([stage.Length, _sum.MirrorSign])}), {stage.Shift}";
        StageTable table =
            stage.Decimation == 1 && Place.IdleTicks == 0
                ? new($"new FirCoefficients({taps}, {stage.SampleBits})", ["FirTable"])
                : new(
                    $"new AmortizedFirCoefficients({taps}, {stage.Decimation}, {stage.SampleBits}, {Place.IdleTicks})",
                    ["AmortizedFirTable"]
                )
                {
                    WorksAhead = Place.IdleTicks > 0,
                };
        return table with { DataBytes = sizeof(short) * stored.Length, Helpers = [UnfoldMethod] };
    }
}
