using NanoFilter.Design;

namespace NanoFilter.Compiler;

/// <summary>
/// A stage with the form chosen for it. What is costly to know of it is worked out once, on first use.
/// </summary>
internal sealed class StagePlan(Stage stage)
{
    /// <summary>Past these a stage cannot fit, or hardly gains, so no time is spent writing it out.</summary>
    private const int MaxReads = 3000,
        MaxSections = 60;

    private FirSum? _sum;
    private bool[]? _mayClamp;

    public Stage Stage => stage;

    /// <summary>Whether it runs from a table, and not as straight-line code.</summary>
    public bool IsTable { get; set; }

    public Pairing Pairing { get; set; }

    public bool IsTooLong => stage is IirStage iir ? iir.Sections.Length > MaxSections : Sum.Reads > MaxReads;

    private FirSum Sum => _sum ??= new FirSum((FirStage)stage);

    /// <summary>Declares the stage's locals.</summary>
    public StageCode Begin(Pass pass, string name) =>
        stage switch
        {
            _ when IsTable => new TableCall(pass, name, stage),
            IirStage iir => new UnrolledIir(pass, name, iir, _mayClamp ??= ClampProof.MayClamp(iir)),
            _ when Sum.Steps is not null => new RunningFir(pass, name, Sum),
            _ when Pairing == Pairing.Samples && pass.Lanes == 2 => PackedFir.Suits(Sum)
                ? new PackedFir(pass, name, Sum)
                : new WidePackedFir(pass, name, Sum),
            _ when Pairing != Pairing.None && PairedTapsFir.Suits(Sum) => new PairedTapsFir(pass, name, Sum),
            _ => new ScalarFir(pass, name, Sum),
        };
}
