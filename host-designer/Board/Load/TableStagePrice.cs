using System.Diagnostics;
using NanoFilter.Compiler;
using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>Prices a stage from the table that the firmware's own code builds for it.</summary>
/// <remarks>A test runs the real IL, prices every operation, and holds these figures to the total.</remarks>
internal static class TableStagePrice
{
    private const int PlainStep = 6780;
    private const int FoldedStep = 9930;
    private const int PlainGroup = 2420;
    private const int FoldedGroup = 2900;
    private const int PlainTwoTerms = 1400;
    private const int FoldedTwoTerms = 2150;
    private const int RunningStep = 5720;
    private const int RunningChange = 1450;
    private const int IirStep = 1860;
    private const int IirSection = 3900;

    private const int AmortizedSkip = 4170;
    private const int AmortizedOutput = 5250;
    private const int AmortizedAhead = 2100;
    private const int AmortizedPortion = 4425;
    private const int FoldedTerm = 1935;
    private const int UnfoldedTerm = 1455;
    private const int AmortizedIirStep = 3345;
    private const int AmortizedIirOutput = 1800;
    private const int CatchUp = 2805;
    private const int CatchUpSection = 3705;

    /// <summary>For a stage that earlier decimators leave so many ticks between two inputs.</summary>
    /// <remarks>Without integers it gives the least that they can cost, which a search takes as a bound.</remarks>
    public static TablePrice Of(Stage stage, int idleTicks) =>
        stage is ParametricStage other
            ? OfWork(other.Work(idleTicks), other.Factor)
            : StoredStage
                .At(BoardImage.WordsOf(PlainRounding.Of(stage)), 0)
                .ReadCoefficients(stage.SampleBits, idleTicks) switch
            {
                FirCoefficients table => new(OfFir(table, countsSplitTaps: stage.IsQuantized)),
                RunningFirCoefficients table => new(RunningStep + RunningChange * table.Changes.Length),
                AmortizedFirCoefficients table => OfAmortized(table),
                BiquadCoefficients table => new(IirStep + IirSection * SectionsOf(table)),
                AmortizedBiquadCoefficients table => OfAmortized(table, idleTicks),
                var table => throw new UnreachableException($"{table.GetType().Name} has no price."),
            };

    private static int SectionsOf(BiquadCoefficients table) =>
        table.Pairs.Sum(row => row.Length) / BiquadCoefficients.PerSection;

    private static TablePrice OfWork(StageWork work, int factor) =>
        new(Price.Plain * work.Step)
        {
            Skip = Price.Plain * work.Skip,
            MeanStep = Price.Plain * (work.Step + (factor - 1.0) * work.Skip) / factor,
            WorkAhead = Price.Plain * work.WorkAhead,
            BusyTicks = work.WorkAhead > 0 ? 1 : 0,
        };

    /// <summary>The upper bits of large taps make groups of their own.</summary>
    private static int OfFir(FirCoefficients table, bool countsSplitTaps)
    {
        (int total, int perGroup, int perTwoTerms) =
            table.MirrorSign != 0 ? (FoldedStep, FoldedGroup, FoldedTwoTerms) : (PlainStep, PlainGroup, PlainTwoTerms);
        for (FirCoefficients.Group? group = table.First; group is not null; group = group.Next)
        {
            total += countsSplitTaps || group.Up == 0 ? perGroup + perTwoTerms * group.Twos : 0;
        }

        return total;
    }

    private static TablePrice OfAmortized(AmortizedFirCoefficients table)
    {
        int factor = table.Factor,
            term = table.IsFolded ? FoldedTerm : UnfoldedTerm,
            terms = table.Taps.Length,
            perInput = table.PerInput;
        double steps = (factor - 1.0) * AmortizedSkip + AmortizedOutput;
        if (table.PerIdleTick == 0)
        {
            int portions = (terms + perInput - 1) / perInput;
            return new(AmortizedOutput + AmortizedPortion + perInput * term)
            {
                Skip =
                    AmortizedSkip + (portions > 1 ? AmortizedPortion + Math.Min(perInput, terms - perInput) * term : 0),
                MeanStep = (steps + portions * AmortizedPortion + terms * term) / factor,
            };
        }

        // Only the newest sample's term is left for the step.
        int portion = Math.Min(perInput, table.PerIdleTick);
        return new(AmortizedOutput + AmortizedPortion + term)
        {
            Skip = AmortizedSkip,
            MeanStep = (steps + AmortizedPortion + term) / factor,
            WorkAhead = AmortizedAhead + (terms > 1 ? AmortizedPortion + portion * term : 0),
            BusyTicks = Math.Max(1.0, (terms - 1.0) / portion) / factor,
        };
    }

    private static TablePrice OfAmortized(AmortizedBiquadCoefficients table, int idleTicks)
    {
        int sections = table.Sections.Length,
            step = AmortizedIirStep + AmortizedIirOutput * sections,
            catchUp = CatchUp + CatchUpSection * table.PerIdleTick;
        return idleTicks == 0
            ? new(step + catchUp)
            : new(step) { WorkAhead = catchUp, BusyTicks = (double)sections / table.PerIdleTick };
    }
}
