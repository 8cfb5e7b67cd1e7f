using NanoFilter.Design;

namespace NanoFilter.Compiler;

/// <summary>
/// A stage with the form chosen for it. What is costly to know of it is worked out once, on first use.
/// </summary>
internal sealed class StagePlan(Stage stage)
{
    /// <summary>Past these a stage cannot fit, or hardly gains, so no time is spent writing it out.</summary>
    private const int MaxReads = 3000, MaxSections = 60;

    private FirSum? _sum;
    private bool[]? _mayClamp;

    public Stage Stage => stage;

    /// <summary>Whether it runs from a table, and not as straight-line code.</summary>
    public bool IsTable { get; set; }

    /// <summary>Whether a FIR takes two samples in each product, where the pass has two.</summary>
    public bool IsPacked { get; set; }

    public bool IsTooLong => stage is IirStage iir ? iir.Sections.Length > MaxSections : Sum.Reads > MaxReads;

    private FirSum Sum => _sum ??= new FirSum((FirStage)stage);

    /// <summary>The locals that would hold a FIR's whole delay line; 0 for any other stage.</summary>
    public int WantedLocals(int passLength) =>
        !IsTable && stage is FirStage ? DelayLine.LocalsFor(Sum.Length, passLength) : 0;

    /// <summary>Declares the stage's locals, at most <paramref name="maxLocals"/> for a FIR's delay line.</summary>
    public StageCode Begin(Pass pass, string name, int maxLocals) => stage switch
    {
        _ when IsTable => new TableCall(pass, name, stage),
        IirStage iir => new UnrolledIir(pass, name, iir, _mayClamp ??= ClampProof.MayClamp(iir)),
        _ when Sum.Steps is not null => new RunningFir(pass, name, Sum, maxLocals),
        _ when !IsPacked || pass.Lanes == 1 => new ScalarFir(pass, name, Sum, maxLocals),
        _ when PackedFir.Suits(Sum) => new PackedFir(pass, name, Sum, maxLocals),
        _ => new WidePackedFir(pass, name, Sum, maxLocals),
    };
}
