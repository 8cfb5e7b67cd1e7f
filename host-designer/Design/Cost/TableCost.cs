namespace NanoFilter.Design;

/// <summary>The instructions of the firmware's table-driven kernel: its stages' prices, and the loop's.</summary>
internal static class TableCost
{
    // These include the calls to the stages and the port, but not the work of either.
    private const int Loop = 1020;
    private const int LoopStage = 1650;
    private const int ChainStep = 3045;
    private const int ChainSkip = 390;
    private const int ChainAhead = 570;

    /// <summary>The whole kernel on its dearest tick, which is what limits the rate.</summary>
    public static int OfChain(IReadOnlyList<Stage> stages) =>
        InLoopOfItsOwn(stages) ?? Loop + (HasIdleStages(stages) ? LoopStage + OfStep(stages) : Dearest(stages));

    /// <summary>What a stage that is the whole filter counts when methods compete.</summary>
    /// <remarks>
    /// A FIR in a loop of its own gains less than an IIR from being built in or exported. So it must win by more than
    /// the prices' own doubt.
    /// </remarks>
    public static double ToChoose(Stage stage) => 1.15 * InLoopOfItsOwn([stage]) ?? OfChain([stage]);

    /// <summary>The dearest call to the Step of a further channel's state, without the call itself.</summary>
    public static int OfStep(IReadOnlyList<Stage> stages) =>
        Dearest(stages) - LoopStage + (stages.Count > 1 ? ChainStep : 0);

    /// <summary>The whole kernel, averaged over its input samples.</summary>
    public static double MeanOfChain(IReadOnlyList<Stage> stages)
    {
        (TablePrice Price, int Period)[] prices = Prices(stages);
        double total = Loop + prices.Sum(stage => (LoopStage + stage.Price.Mean) / stage.Period);
        if (!HasIdleStages(stages))
        {
            return InLoopOfItsOwn(stages) ?? total;
        }

        // While any stage is behind, an idle tick calls them all.
        double behind = prices.Max(stage => stage.Period > 1 ? Math.Max(1, stage.Price.BusyTicks) / stage.Period : 0);
        return total + ChainStep + ChainSkip + behind * (ChainAhead + LoopStage * prices.Count(s => s.Period > 1));
    }

    /// <summary>What a stage adds to a chain of others, for each of its own inputs.</summary>
    public static double InChain(Stage stage, int idleTicks) => LoopStage + TablePrice.Of(stage, idleTicks).Mean;

    private static bool HasIdleStages(IReadOnlyList<Stage> stages) => stages.SkipLast(1).Any(stage => stage.Factor > 1);

    /// <summary>Each stage's price, and the ticks for each of its inputs.</summary>
    private static (TablePrice Price, int Period)[] Prices(IReadOnlyList<Stage> stages)
    {
        var prices = new (TablePrice, int)[stages.Count];
        for (int k = 0, period = 1; k < stages.Count; period *= stages[k++].Factor)
        {
            prices[k] = (TablePrice.Of(stages[k], period - 1), period);
        }

        return prices;
    }

    /// <summary>A sample passes every stage, or stops at a decimator, and those after that work ahead.</summary>
    private static int Dearest(IReadOnlyList<Stage> stages)
    {
        TablePrice[] prices = [.. Prices(stages).Select(stage => stage.Price)];
        int StoppingAt(int k) =>
            prices[..k].Sum(price => price.Step)
            + prices[k].Skip
            + (k + 1 < prices.Length ? ChainSkip + ChainAhead : 0)
            + prices[(k + 1)..].Sum(price => price.WorkAhead);
        return LoopStage * stages.Count
            + Enumerable
                .Range(0, stages.Count)
                .Where(k => stages[k].Factor > 1)
                .Select(StoppingAt)
                .Append(prices.Sum(price => price.Step))
                .Max();
    }

    private static int? InLoopOfItsOwn(IReadOnlyList<Stage> stages) =>
        stages is [var only] ? only.Match(FirPrice.Alone, _ => null, _ => null) : null;
}
