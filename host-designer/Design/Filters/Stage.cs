using System.Collections.Immutable;

namespace NanoFilter.Design;

/// <summary>One stage of a filter: a FIR, an IIR, or one with no coefficients, such as a median.</summary>
public abstract record Stage
{
    private protected Stage() { }

    /// <summary>The design method, as a spec spells it.</summary>
    public string Method { get; init; } = "coefficients";

    /// <summary>What the stage was asked to do, if that is known.</summary>
    public StageSpec? Spec { get; init; }

    /// <summary>Choices that the designer made, with their reasons.</summary>
    public ImmutableArray<string> Notes { get; init; } = [];

    /// <summary>What the user should know before relying on the stage.</summary>
    public ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>Whether the stage has integers as well as its floating-point design.</summary>
    public abstract bool IsQuantized { get; }

    /// <summary>
    /// The rate of the samples that reach the stage. The <see cref="Filter"/> that holds the stage sets it; outside one
    /// it is 0.
    /// </summary>
    public double RateHz { get; private init; }

    /// <summary>The width of its samples, which it saturates to. The <see cref="Filter"/> sets it.</summary>
    public int SampleBits => InputMapping.Bits;

    /// <summary>Whether the stage has a frequency response: it is linear, or nearly so.</summary>
    public bool IsLinear => LinearModel is not null;

    /// <summary>The FIR or IIR that has its response: itself, or a nominal one. Null if it has no response.</summary>
    internal virtual Stage? LinearModel => this;

    /// <summary>Whether its response follows the signal, so that <see cref="LinearModel"/> is only nominal.</summary>
    internal virtual bool IsAdaptive => false;

    /// <summary>Whether its output is a yes or a no, each rise of which is an event.</summary>
    internal bool GivesEvents => this is ParametricStage { Levels.IsEmpty: false };

    /// <summary>Whether its output would be meaningless if the input had an offset.</summary>
    internal virtual bool NeedsTrueZero => false;

    /// <summary>What the samples that reach the stage stand for. The <see cref="Filter"/> sets it.</summary>
    internal SampleMapping InputMapping { get; private init; } = SampleMapping.Unscaled(Limits.NarrowSampleBits);

    /// <summary>What its outputs stand for. It passes an offset on, times its gain at 0 Hz.</summary>
    /// <remarks>An integrator's output never settles, so it has no offset.</remarks>
    internal virtual SampleMapping OutputMapping =>
        InputMapping with
        {
            Offset = InputMapping.Offset == 0 || NeedsTrueZero || !double.IsFinite(DcGain)
                ? 0
                : InputMapping.Offset * DcGain,
            IsNeverNegative = NeedsTrueZero || (InputMapping.IsNeverNegative && this is ParametricStage && !IsAdaptive),
        };

    /// <summary>The rate of the samples that leave the stage.</summary>
    internal double OutputRateHz => RateHz / Factor;

    /// <summary>How many inputs it takes for each output.</summary>
    internal virtual int Factor => 1;

    /// <summary>The kind as files spell it, such as "fir".</summary>
    internal abstract string Kind { get; }

    /// <summary>What a message calls it: its spec's type if that is known, since several kinds may share one.</summary>
    internal string TypeName => Spec is null ? Kind : Specs.Names.Of(Spec.Type);

    /// <summary>Its gain for a steady, positive input. An offset is passed on times this.</summary>
    internal abstract double DcGain { get; }

    /// <summary>"47 taps", "order 5" or "9 samples".</summary>
    internal abstract string SizeText { get; }

    /// <summary>
    /// Whether both have the same kind, coefficients, method, spec, notes and warnings. The rate and the scale are left
    /// to the filter, so a stage equals itself in any filter.
    /// </summary>
    public virtual bool Equals(Stage? other) =>
        other is not null
        && EqualityContract == other.EqualityContract
        && Method == other.Method
        && Spec == other.Spec
        && Notes.AsSpan().SequenceEqual(other.Notes.AsSpan())
        && Warnings.AsSpan().SequenceEqual(other.Warnings.AsSpan());

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Kind, Method);

    /// <summary>The stage as it runs on samples of a given rate and width.</summary>
    internal Stage Placed(double rateHz, int sampleBits = Limits.NarrowSampleBits) =>
        Placed(rateHz, SampleMapping.Unscaled(sampleBits));

    /// <summary>The stage as it runs on samples of a given rate, which stand for given values.</summary>
    internal Stage Placed(double rateHz, SampleMapping input) =>
        RateHz == rateHz && InputMapping == input ? this : this with { RateHz = rateHz, InputMapping = input };

    /// <summary>Tells the two kinds with coefficients from the rest, which describe themselves.</summary>
    internal abstract T Match<T>(Func<FirStage, T> fir, Func<IirStage, T> iir, Func<ParametricStage, T> other);

    /// <summary>The stage as it was before quantizing, to set beside its integers.</summary>
    internal Stage WithoutIntegers() =>
        Match<Stage>(fir => fir with { Taps = [] }, iir => iir with { Sections = [] }, other => other);

    internal static int HashOf<T>(ImmutableArray<T> items) =>
        items.IsDefault ? 0 : items.Aggregate(0, HashCode.Combine);
}
