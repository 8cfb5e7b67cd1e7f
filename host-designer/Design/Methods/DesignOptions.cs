namespace NanoFilter.Design;

/// <summary>How the designer works, as opposed to what it aims at.</summary>
public sealed record DesignOptions
{
    /// <summary>Stops before quantizing, and judges the floating-point design.</summary>
    public bool Ideal { get; init; }

    /// <summary>For a preview: auto passes over slow methods once it has a stage that meets the spec.</summary>
    internal bool IsPreview { get; init; }

    /// <summary>Stops the work within 100 ms, with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Told of each step of a search, and of a long step again about five times a second.</summary>
    /// <remarks>It runs on the designing thread, under the invariant culture.</remarks>
    public Action<SearchProgress>? OnSearch { get; init; }

    /// <summary>Opens the scope in which the searches for a stage report, count their work and are cancelled.</summary>
    internal SearchScope OpenSearch(int stageIndex = 0) => new(new(OnSearch, RepeatAfterMs, Cancellation), stageIndex);

    /// <summary>
    /// What a stage costs to run, in any unit, for <see cref="DesignMethod.Auto"/>. It may lack integers.
    /// </summary>
    /// <remarks>The default weighs a FIR against an IIR as the tool does when it is told of no board.</remarks>
    public Func<Stage, double> Cost { get; init; } = InSections;

    /// <summary>What the current stage's input samples stand for. Null if they are the filter's input.</summary>
    internal SampleMapping? StageInput { get; init; }

    /// <summary>How many of a filter's stages a decimator may take.</summary>
    internal int MostParts { get; init; } = Limits.MaxStages;

    /// <summary>How long a step runs before it is reported again. With 0, every checkpoint reports it.</summary>
    internal int RepeatAfterMs { get; init; } = 200;

    /// <summary>The cost of the best stage so far, past which a search may stop.</summary>
    internal double CostCeiling { get; init; } = double.PositiveInfinity;

    private static double InSections(Stage stage) => stage.Match(InSections, iir => iir.Values().Length, _ => 1);

    /// <summary>Mirrored taps share a multiplication. A short sum is cheaper, as it is unrolled by eights.</summary>
    private static double InSections(FirStage fir)
    {
        int terms = Symmetry.Of(fir.Values(), Symmetry.RoundingShare) == 0 ? fir.Length : (fir.Length + 1) / 2;
        return terms > 32 || fir.Decimation > 1 ? 2 + terms / 3.0 / fir.Decimation
            : fir.Length > 8 ? Math.Ceiling(terms / 8.0) + 0.5
            : 0.5;
    }
}
