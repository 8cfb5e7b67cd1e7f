using NanoFilter.Compiler;
using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>The instructions of the kernel that runs a flashed filter: its stages' prices, and the loop's.</summary>
internal sealed class TableCost : ITablePrices
{
    // These include the calls to the stages and the port, but not the work of either.
    private const int Loop = 1020;
    private const int LoopStage = 1650;
    private const int ChainStep = 3045;
    private const int ChainSkip = 390;
    private const int ChainAhead = 570;

    private const int ShortFirLoop = 2730;
    private const int ShortFirEightTerms = 2850;
    private const int ShortFirFolding = 950;
    private const int ShortFirFoldedEightTerms = 1200;

    /// <summary>
    /// The short FIR's kernel gains less than an IIR from being built in or exported, so a choice of it must win by
    /// more than the error of the prices.
    /// </summary>
    private const double ShortFirHandicap = 1.15;

    private TableCost() { }

    public static TableCost Prices { get; } = new();

    /// <summary>The whole kernel for one channel.</summary>
    public static KernelCost OfKernel(IReadOnlyList<Stage> stages)
    {
        if (OfShortFir(stages) is { } own)
        {
            return new(own);
        }

        PlacedPrice[] prices = Place(stages);
        double mean = Loop + prices.Sum(stage => (LoopStage + stage.Price.Mean) / stage.Period);
        if (prices[^1].Period == 1)
        {
            return new(Loop + WorstCase(prices)) { MeanInstructions = mean };
        }

        // Stages after a decimator run in a chain. While any is behind, an idle tick calls them all.
        PlacedPrice[] slower = [.. prices.Where(stage => stage.Period > 1)];
        double behind = slower.Max(stage => Math.Max(1, stage.Price.BusyTicks) / stage.Period);
        return new(Loop + ChainStep + WorstCase(prices))
        {
            MeanInstructions = mean + ChainStep + ChainSkip + behind * (ChainAhead + LoopStage * slower.Length),
        };
    }

    /// <summary>What a stage counts when design methods compete: its mean cost as the whole filter.</summary>
    public static double ToChoose(Stage stage) =>
        ShortFirHandicap * OfShortFir([stage]) ?? Loop + LoopStage + TableStagePrice.Of(stage, idleTicks: 0).Mean;

    public TablePrice OfStage(Stage stage, int idleTicks) => TableStagePrice.Of(stage, idleTicks);

    public int OfStep(IReadOnlyList<Stage> stages) =>
        WorstCase(Place(stages)) - LoopStage + (stages.Count > 1 ? ChainStep : 0);

    private static PlacedPrice[] Place(IReadOnlyList<Stage> stages)
    {
        var prices = new PlacedPrice[stages.Count];
        for (int k = 0, period = 1; k < stages.Count; period *= stages[k++].Factor)
        {
            prices[k] = new(TableStagePrice.Of(stages[k], idleTicks: period - 1), period, stages[k].Factor > 1);
        }

        return prices;
    }

    /// <summary>A sample passes every stage, or stops at a decimator, and those after that work ahead.</summary>
    private static int WorstCase(PlacedPrice[] stages)
    {
        int StoppingAt(int k) =>
            stages[..k].Sum(stage => stage.Price.Step)
            + stages[k].Price.Skip
            + (k + 1 < stages.Length ? ChainSkip + ChainAhead : 0)
            + stages[(k + 1)..].Sum(stage => stage.Price.WorkAhead);
        return LoopStage * stages.Length
            + Enumerable
                .Range(0, stages.Length)
                .Where(k => stages[k].Decimates)
                .Select(StoppingAt)
                .Append(stages.Sum(stage => stage.Price.Step))
                .Max();
    }

    /// <summary>The whole kernel, if the firmware gives the filter its loop for short FIRs.</summary>
    private static int? OfShortFir(IReadOnlyList<Stage> stages) =>
        stages is [FirStage fir]
        && BoardImage
            .Of(new Filter("", 1, [PlainRounding.Of(fir)]) { SampleBits = fir.SampleBits })
            .CreateTableKernel()
            is ShortFirKernel kernel
            ? ShortFirLoop
                + ShortFirEightTerms * kernel.Eights
                + (kernel.IsFolded ? ShortFirFolding + ShortFirFoldedEightTerms * kernel.Eights : 0)
            : null;

    /// <param name="Price">A stage's.</param>
    /// <param name="Period">The ticks for each of its inputs.</param>
    /// <param name="Decimates">Whether some of its inputs give no output.</param>
    private readonly record struct PlacedPrice(TablePrice Price, int Period, bool Decimates);
}
