using System.Collections.Immutable;

namespace NanoFilter.Design;

/// <summary>What a filter must do.</summary>
/// <param name="Name">The filter's name: 1 to 64 characters.</param>
/// <param name="RateHz">The sample rate.</param>
/// <param name="Stages">The stages, in the order that they run.</param>
public sealed record FilterSpec(string Name, double RateHz, ImmutableArray<StageSpec> Stages)
{
    /// <summary>The width of the samples: 16, or 24 for a wide converter.</summary>
    public int SampleBits { get; init; } = Limits.NarrowSampleBits;

    /// <summary>What the samples stand for. The stages' levels are in its unit, or else in full scales.</summary>
    public SignalRange? Range { get; init; }

    /// <summary>What the whole filter must do. The designer tightens the stages' tolerances until it holds.</summary>
    public ChainRequirement? Requirement { get; init; }

    /// <summary>Whether the name, rate, width, range, requirement and stages, in order, are all equal.</summary>
    public bool Equals(FilterSpec? other) =>
        other is not null
        && Name == other.Name
        && RateHz.Equals(other.RateHz)
        && (SampleBits, Range, Requirement) == (other.SampleBits, other.Range, other.Requirement)
        && Stages.AsSpan().SequenceEqual(other.Stages.AsSpan());

    /// <inheritdoc/>
    public override int GetHashCode() =>
        (Stages.IsDefault ? [] : Stages).Aggregate(HashCode.Combine(Name, RateHz), HashCode.Combine);

    /// <summary>How values become the samples that reach the first stage.</summary>
    internal SampleMapping InputMapping => SampleMapping.Of(Range, SampleBits);

    /// <summary>The rate at which a stage runs, after those before it have decimated.</summary>
    internal double RateOfStageHz(int index) =>
        Stages.Take(index).Aggregate(RateHz, (rateHz, stage) => rateHz / (stage.Factor ?? 1));
}
