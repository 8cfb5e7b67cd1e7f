using System.Collections.Immutable;

namespace NanoFilter.Design.Approximation;

/// <summary>A floating-point design of one length.</summary>
/// <param name="Phase">Its type and length.</param>
/// <param name="Half">Its free taps.</param>
/// <param name="Goal">What it approximates.</param>
internal sealed record FirDraft(LinearPhase Phase, double[] Half, AmplitudeGoal Goal)
{
    public ImmutableArray<string> Notes { get; init; } = [];

    public ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>Whether only the largest error matters, so that the integers need not resemble these taps.</summary>
    public bool IsEquiripple { get; init; }

    /// <summary>What it took to make, in the units of <see cref="WorkMeter"/>.</summary>
    public double Work { get; init; }

    /// <summary>The run behind an equiripple design.</summary>
    public MinimaxTaps? Minimax { get; init; }

    public Certificate? Certificate { get; init; }

    public FirDraft WithNote(string note) => this with { Notes = Notes.Add(note) };

    public FirStage ToStage() =>
        new()
        {
            Ideal = [.. Phase.Unfold(Half)],
            Notes = Notes,
            Warnings = Warnings,
            Certificate = Certificate,
        };
}
