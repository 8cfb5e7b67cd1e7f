using System.Collections.Immutable;

namespace NanoFilter.Design;

/// <summary>An IIR stage: a cascade of second-order sections in direct form I.</summary>
public sealed record IirStage : Stage
{
    internal const string KindName = "iir";

    /// <summary>The floating-point design, paired, ordered and scaled as <see cref="Sections"/> is.</summary>
    public ImmutableArray<Biquad> Ideal { get; init; } = [];

    /// <summary>The integer sections; empty before quantizing.</summary>
    public ImmutableArray<Section> Sections { get; init; } = [];

    /// <inheritdoc/>
    public override bool IsQuantized => !Sections.IsEmpty;

    /// <summary>The number of poles away from the origin.</summary>
    public int Order =>
        Values()
            .Sum(section =>
                section.A2 != 0 ? 2
                : section.A1 != 0 ? 1
                : 0
            );

    /// <summary>The width, 16 or 32, that holds every integer.</summary>
    public int Bits => Sections.Select(section => section.Bits).Append(16).Max();

    internal override string Kind => KindName;

    internal override string SizeText => $"order {Order}";

    internal override double DcGain =>
        Values().Aggregate(1.0, (gain, s) => gain * (s.B0 + s.B1 + s.B2) / (1 + s.A1 + s.A2));

    /// <inheritdoc cref="Stage.Equals(Stage)"/>
    public bool Equals(IirStage? other) =>
        base.Equals(other)
        && Sections.AsSpan().SequenceEqual(other.Sections.AsSpan())
        && Ideal.AsSpan().SequenceEqual(other.Ideal.AsSpan());

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(base.GetHashCode(), HashOf(Sections), HashOf(Ideal));

    /// <summary>The sections in force: the integers' values, or the ideal ones before quantizing.</summary>
    internal Biquad[] Values() => IsQuantized ? [.. Sections.Select(section => section.ToBiquad())] : [.. Ideal];

    internal override T Match<T>(Func<FirStage, T> fir, Func<IirStage, T> iir, Func<ParametricStage, T> other) =>
        iir(this);
}
