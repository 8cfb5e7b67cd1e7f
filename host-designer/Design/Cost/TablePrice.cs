namespace NanoFilter.Design;

/// <summary>The instructions in the bodies of one table-driven stage's methods, from the prices of their IL.</summary>
/// <remarks>A test runs the real IL, prices every operation, and holds these figures to the total.</remarks>
/// <param name="Step">The dearest step that gives an output.</param>
internal readonly record struct TablePrice(int Step)
{
    private const int IirStep = 1860;
    private const int IirSection = 3900;

    private const int SpreadSkip = 4170;
    private const int SpreadOutput = 5250;
    private const int SpreadAhead = 2100;
    private const int SpreadPortion = 4425;
    private const int FoldedTerm = 1935;
    private const int UnfoldedTerm = 1455;
    private const int SpreadIirStep = 3345;
    private const int SpreadIirOutput = 1800;
    private const int CatchUp = 2805;
    private const int CatchUpSection = 3705;

    private const int SimpleOperation = 50;

    /// <summary>The dearest step of a decimator that gives no output.</summary>
    public int Skip { get; init; }

    /// <summary>The mean of all its steps.</summary>
    public double MeanStep { get; init; } = Step;

    /// <summary>The dearest use of an idle tick.</summary>
    public int WorkAhead { get; init; }

    /// <summary>The idle ticks that it uses for each of its inputs.</summary>
    public double BusyTicks { get; init; }

    /// <summary>All its work for each of its inputs.</summary>
    public double Mean => MeanStep + BusyTicks * WorkAhead;

    /// <summary>For a stage that earlier decimators leave so many ticks between two inputs.</summary>
    public static TablePrice Of(Stage stage, int idleTicks) =>
        stage.Match(
            fir => fir.Decimation > 1 || idleTicks > 0 ? OfSpread(fir, idleTicks) : new(FirPrice.OfStep(fir)),
            iir => OfIir(iir.Values().Length, iir.SampleBits, idleTicks),
            other => Of(other.Work(idleTicks), other.Factor)
        );

    /// <summary>1 for symmetric taps, −1 for antisymmetric ones, else 0.</summary>
    /// <remarks>Quantizing makes exact a symmetry that the floating-point design has only to rounding error.</remarks>
    public static int MirrorSign(FirStage fir) => Symmetry.Of(fir.Values(), Symmetry.RoundingShare);

    private static int Portions(int count, int each) => (count + each - 1) / each;

    private static TablePrice OfSpread(FirStage fir, int idleTicks)
    {
        bool isFolded = MirrorSign(fir) > 0;
        int factor = fir.Decimation,
            term = isFolded ? FoldedTerm : UnfoldedTerm,
            terms = 1 + fir.Values()[1..(isFolded ? (fir.Length + 1) / 2 : fir.Length)].Count(tap => tap != 0);
        double steps = (factor - 1.0) * SpreadSkip + SpreadOutput;
        if (idleTicks == 0)
        {
            int each = Portions(terms, factor);
            return new(SpreadOutput + SpreadPortion + each * term)
            {
                Skip = SpreadSkip + (terms > each ? SpreadPortion + Math.Min(each, terms - each) * term : 0),
                MeanStep = (steps + Portions(terms, each) * SpreadPortion + terms * term) / factor,
            };
        }

        // Only the newest sample's term is left for the step.
        int perInput = Math.Max(1, Portions(terms - 1, factor)),
            portion = Math.Min(perInput, Math.Max(2, Portions(perInput, idleTicks)));
        return new(SpreadOutput + SpreadPortion + term)
        {
            Skip = SpreadSkip,
            MeanStep = (steps + SpreadPortion + term) / factor,
            WorkAhead = SpreadAhead + (terms > 1 ? SpreadPortion + portion * term : 0),
            BusyTicks = Math.Max(1.0, (terms - 1.0) / portion) / factor,
        };
    }

    private static TablePrice OfIir(int sections, int sampleBits, int idleTicks)
    {
        int step = SpreadIirStep + SpreadIirOutput * sections,
            portion = Portions(sections, Math.Max(1, idleTicks));
        return idleTicks > 0
                ? new(step) { WorkAhead = CatchUp + CatchUpSection * portion, BusyTicks = (double)sections / portion }
            : sampleBits > Limits.NarrowSampleBits ? new(step + CatchUp + CatchUpSection * sections)
            : new(IirStep + IirSection * sections);
    }

    private static TablePrice Of(StageWork work, int factor) =>
        new(SimpleOperation * work.Step)
        {
            Skip = SimpleOperation * work.Skip,
            MeanStep = SimpleOperation * (work.Step + (factor - 1.0) * work.Skip) / factor,
            WorkAhead = SimpleOperation * work.WorkAhead,
            BusyTicks = work.WorkAhead > 0 ? 1 : 0,
        };
}
