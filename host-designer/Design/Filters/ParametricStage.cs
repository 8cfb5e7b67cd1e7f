using System.Collections.Immutable;
using NanoFilter.Design.Portable;

namespace NanoFilter.Design;

/// <summary>A stage that a few integers define: any kind but the FIR and the IIR.</summary>
/// <remarks>
/// A subclass is all that the host knows of its kind. The integer arithmetic is the firmware's own source, in
/// firmware/Core/Stages, which this assembly compiles too.
/// </remarks>
internal abstract record ParametricStage : Stage
{
    protected ParametricStage(ParametricKind definition, ImmutableArray<int> parameters) =>
        (Definition, Parameters, Method) = (definition, parameters, definition.Name);

    public ParametricKind Definition { get; }

    /// <summary>The words that an image stores.</summary>
    public ImmutableArray<int> Parameters { get; protected init; }

    public sealed override bool IsQuantized => true;

    /// <summary>Why it cannot run, to follow "The stage", or null. Other members assume that it is null.</summary>
    public string? Problem =>
        ReadParameters().IsValid
            ? null
            : $"has the parameters [{string.Join(", ", Parameters)}], but {Kind} takes {Definition.Rule}";

    /// <summary>Each field of a filter file that holds one parameter.</summary>
    public IEnumerable<(string Name, int Value)> Fields => Definition.Fields.Zip(Parameters);

    /// <summary>The parameters in <see cref="ParametricKind.ListField"/>.</summary>
    public ImmutableArray<int> ListedParameters => Parameters[Definition.Fields.Length..];

    /// <summary>Roughly how many of the latest inputs an output depends on.</summary>
    public virtual int Span => 1;

    /// <summary>How many samples its output lags a slow change by, if it is not linear.</summary>
    public virtual double LagSamples => (Span - 1) / 2.0;

    /// <summary>The samples after a start in which its state at rest still shows in its output.</summary>
    public virtual double SettlingSamples => Span - 1;

    /// <summary>Whether <see cref="LagSamples"/> holds for every signal, so that a run can take it out.</summary>
    public virtual bool HasOneDelay => LinearModel is not IirStage;

    /// <summary>The fewest samples that a pulse needs to get through.</summary>
    public virtual int ShortestPulse => 1;

    /// <summary>The words of state that its C needs.</summary>
    public abstract int NativeStateWords { get; }

    /// <summary>The levels that it compares its input with, by their keys. A stage with any puts out events.</summary>
    public virtual ImmutableArray<(string Key, int Sample)> Levels => [];

    /// <summary>A value that it keeps and reports can plot, such as a frequency that it follows.</summary>
    /// <remarks>Its <see cref="FloatKernel.Reading"/> gives the value.</remarks>
    public virtual (string Name, string Unit)? Readout => null;

    /// <summary>The kind and its size in a few words, such as "median of 5 samples".</summary>
    public virtual string Summary => Span == 1 ? Kind : $"{Kind} of {SizeText}";

    internal sealed override string Kind => Definition.Name;

    internal override string SizeText => Wording.Count(Span, "sample");

    internal sealed override Stage? LinearModel => Nominal?.Placed(RateHz, SampleBits);

    /// <summary>The FIR or IIR that analysis takes it for, if it is linear or nearly so.</summary>
    protected virtual Stage? Nominal => null;

    /// <summary>Its price, where earlier decimators leave it so many ticks between two inputs.</summary>
    public abstract StageWork Work(int idleTicks);

    /// <summary>What analysis says of it, as labelled lines.</summary>
    /// <param name="duration">Words for a number of samples at its rate.</param>
    public abstract IEnumerable<(string Label, string Text)> Describe(Func<double, string> duration);

    /// <summary>The same stage behind others that take this long to settle from rest.</summary>
    public virtual ParametricStage After(double settlingSeconds) => this;

    /// <summary>Its form in double precision, at rest.</summary>
    public abstract FloatKernel CreateFloatKernel();

    /// <summary>Its integer form, at rest.</summary>
    public TableStage CreateState() => ReadParameters().CreateState();

    public virtual bool Equals(ParametricStage? other) =>
        base.Equals(other) && Parameters.AsSpan().SequenceEqual(other.Parameters.AsSpan());

    public override int GetHashCode() => HashCode.Combine(base.GetHashCode(), HashOf(Parameters));

    internal sealed override T Match<T>(Func<FirStage, T> fir, Func<IirStage, T> iir, Func<ParametricStage, T> other) =>
        other(this);

    private StageParameters ReadParameters() =>
        StageKinds.Read(Definition.Number, new StageWords([.. Parameters], SampleBits, idleTicks: 0))
        ?? throw new InvalidOperationException($"The firmware's StageKinds does not list {Kind}.");
}
