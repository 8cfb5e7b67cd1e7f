using System.Collections.Immutable;

namespace NanoFilter.Design;

/// <summary>A FIR stage: y[n] = saturate((Σ Taps[i] · x[n−i] + 2^(Shift−1)) >> Shift), the sum exact.</summary>
public sealed record FirStage : Stage
{
    internal const string KindName = "fir";

    /// <summary>The floating-point design.</summary>
    public ImmutableArray<double> Ideal { get; init; } = [];

    /// <summary>The integer taps; empty before quantizing.</summary>
    public ImmutableArray<short> Taps { get; init; } = [];

    /// <summary>A tap's value is its integer / 2^Shift. From 1 to 30.</summary>
    public int Shift { get; init; }

    /// <summary>With M here, only the outputs at n = M−1, 2M−1, … are kept, and the rate falls by M.</summary>
    public int Decimation { get; init; } = 1;

    /// <inheritdoc/>
    public override bool IsQuantized => !Taps.IsEmpty;

    /// <summary>For an equiripple design, the proof of how good <see cref="Ideal"/> is.</summary>
    internal Certificate? Certificate { get; init; }

    internal int Length => IsQuantized ? Taps.Length : Ideal.Length;

    internal override int Factor => Decimation;

    internal override string Kind => KindName;

    internal override string SizeText => Wording.Taps(Length);

    internal override double DcGain => Values().Sum();

    /// <inheritdoc cref="Stage.Equals(Stage)"/>
    public bool Equals(FirStage? other) =>
        // The certificate follows from the rest, and a filter file rounds it.
        base.Equals(other)
        && (Shift, Decimation) == (other.Shift, other.Decimation)
        && Taps.AsSpan().SequenceEqual(other.Taps.AsSpan())
        && Ideal.AsSpan().SequenceEqual(other.Ideal.AsSpan());

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(base.GetHashCode(), HashOf(Taps), HashOf(Ideal));

    /// <summary>The taps in force: the integers' values, or the ideal ones before quantizing.</summary>
    internal double[] Values() => IsQuantized ? [.. Taps.Select(tap => Math.ScaleB(tap, -Shift))] : [.. Ideal];

    internal override T Match<T>(Func<FirStage, T> fir, Func<IirStage, T> iir, Func<ParametricStage, T> other) =>
        fir(this);
}
