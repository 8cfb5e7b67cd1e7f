using NanoFilter.Design.Specs;

namespace NanoFilter.Design;

/// <summary>A way to design a stage, and what it asks of a spec.</summary>
/// <param name="Id">Its value for the method key; Auto for a type that has only one way.</param>
/// <param name="IsFir">Whether it gives taps rather than sections.</param>
/// <param name="Designs">Whether it handles a stage's type.</param>
/// <param name="Keys">The keys that it reads, beyond those of the type.</param>
/// <param name="Design">
/// Gives the smallest stage that meets the target, or throws with the best that it reached.
/// </param>
internal sealed record Method(
    DesignMethod Id,
    bool IsFir,
    Func<StageSpec, bool> Designs,
    Func<StageSpec, string[]> Keys,
    Func<Target, DesignOptions, Stage> Design
)
{
    public string Name => Names.Of(Id);

    public bool TakesCutoff { get; init; } = true;

    /// <summary>With a cutoff, one key of each of these sets must be given.</summary>
    public string[][] NeedsWithCutoff { get; init; } = [];

    /// <summary>
    /// The fewest taps or poles that it might need for a target with tolerances, found without designing.
    /// </summary>
    public Func<Target, int> LeastSize { get; init; } = _ => 1;
}
