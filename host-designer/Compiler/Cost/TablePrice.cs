using NanoFilter.Design;

namespace NanoFilter.Compiler;

/// <summary>The instructions in the bodies of one table-driven stage's methods.</summary>
/// <param name="Step">The longest step that gives an output.</param>
internal readonly record struct TablePrice(int Step)
{
    /// <summary>The longest step of a decimator that gives no output.</summary>
    public int Skip { get; init; }

    /// <summary>The mean of all its steps.</summary>
    public double MeanStep { get; init; } = Step;

    /// <summary>The most work that it does on one idle tick.</summary>
    public int WorkAhead { get; init; }

    /// <summary>The idle ticks that it uses for each of its inputs.</summary>
    public double BusyTicks { get; init; }

    /// <summary>All its work for each of its inputs.</summary>
    public double Mean => MeanStep + BusyTicks * WorkAhead;
}

/// <summary>What the firmware's table-driven stages cost, which generated code either calls or has to beat.</summary>
internal interface ITablePrices
{
    /// <summary>For a stage that earlier decimators leave so many ticks between two inputs.</summary>
    TablePrice OfStage(Stage stage, int idleTicks);

    /// <summary>The longest call to the Step of one channel's state, without the call itself.</summary>
    int OfStep(IReadOnlyList<Stage> stages);
}
