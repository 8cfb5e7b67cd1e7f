using System.Collections.Immutable;
using System.Numerics;
using NanoFilter.Design.Analysis;

namespace NanoFilter.Design;

/// <summary>A designed filter: a chain of stages.</summary>
/// <param name="Name">The name that a board reports and exports use.</param>
/// <param name="RateHz">The sample rate at the input.</param>
/// <param name="Stages">The stages, in the order that a sample passes through them.</param>
public sealed record Filter(string Name, double RateHz, ImmutableArray<Stage> Stages)
{
    // What a highpass of 40 dB leaves of an offset.
    private const double NegligibleOffsetGain = 0.0101;

    private readonly ImmutableArray<Stage> _stages = Placed(Stages, RateHz, SampleMapping.Of(null));

    /// <summary>The sample rate at the input.</summary>
    public double RateHz
    {
        get;
        init => (field, _stages) = (value, Placed(_stages, value, InputMapping));
    } = RateHz;

    /// <summary>The width of the samples: 16, or 24 for a wide converter. The coefficients do not widen.</summary>
    public int SampleBits
    {
        get;
        init => (field, _stages) = (value, Placed(_stages, RateHz, SampleMapping.Of(Range, value)));
    } = Limits.NarrowSampleBits;

    /// <summary>What the input samples stand for. Null if that is not known.</summary>
    public SignalRange? Range
    {
        get;
        init => (field, _stages) = (value, Placed(_stages, RateHz, SampleMapping.Of(value, SampleBits)));
    }

    /// <summary>
    /// What the output samples stand for, or null with no <see cref="Range"/>. Each stage passes on the middle of the
    /// range, times its gain at 0 Hz.
    /// </summary>
    public SignalRange? OutputRange =>
        Range is not null && OutputMapping is var output
            ? new(output.Offset - output.HalfSpan, output.Offset + output.HalfSpan, output.Unit)
            : null;

    /// <summary>The stages, in the order that a sample passes through them, each with its own rate.</summary>
    public ImmutableArray<Stage> Stages
    {
        get => _stages;
        init => _stages = Placed(value, RateHz, InputMapping);
    }

    /// <summary>What the whole filter was asked to do, if anything.</summary>
    public ChainRequirement? Requirement { get; init; }

    /// <summary>The sample rate at the output.</summary>
    public double OutputRateHz => Stages.IsEmpty ? RateHz : Stages[^1].OutputRateHz;

    /// <summary>How many inputs the filter takes for each output.</summary>
    public int Decimation => Stages.Aggregate(1, (product, stage) => product * stage.Factor);

    /// <summary>Whether every stage is linear, so that the filter has a frequency response.</summary>
    public bool IsLinear => Stages.All(stage => stage.IsLinear);

    /// <summary>Whether every stage has its integers, and so can run.</summary>
    public bool IsQuantized => Stages.All(stage => stage.IsQuantized);

    /// <summary>The gain at 0 Hz, with its sign: where the output settles for a steady input of +1.</summary>
    public double DcGain =>
        Stages.Aggregate(1.0, (level, stage) => (stage.NeedsTrueZero ? Math.Abs(level) : level) * stage.DcGain);

    /// <summary>Whether a 16-bit tone comes out as one tone: the stages are fixed, linear and at one rate.</summary>
    internal bool IsPlain =>
        Stages.All(stage => stage is { IsLinear: true, IsAdaptive: false, Factor: 1 })
        && SampleBits == Limits.NarrowSampleBits;

    internal SampleMapping InputMapping => SampleMapping.Of(Range, SampleBits);

    internal SampleMapping OutputMapping => Stages.IsEmpty ? InputMapping : Stages[^1].OutputMapping;

    /// <summary>Whether the output is the same quantity as the input. A yes or no is not.</summary>
    internal bool KeepsUnit => Stages.All(stage => stage.OutputMapping.Scale == stage.InputMapping.Scale);

    /// <summary>The stages as the spec counts them.</summary>
    internal IEnumerable<StageGroup> Groups => StageGroup.In(Stages);

    /// <summary>
    /// The response at a frequency: that of the integers, or of the floating-point design if there are none.
    /// </summary>
    /// <remarks>A tone above half the output rate has this gain too, and comes out as an alias.</remarks>
    /// <exception cref="InvalidOperationException">A stage is not linear.</exception>
    public Complex ResponseAt(double frequencyHz) =>
        Stages.Aggregate(Complex.One, (product, stage) =>
            product * Response.Of(stage).At(2 * Math.PI * frequencyHz / stage.RateHz)
        );

    /// <summary>Whether both have the same name, rate, width, range and requirement, and equal stages.</summary>
    public bool Equals(Filter? other) =>
        other is not null
        && Name == other.Name
        && RateHz.Equals(other.RateHz)
        && (SampleBits, Range, Requirement) == (other.SampleBits, other.Range, other.Requirement)
        && Stages.AsSpan().SequenceEqual(other.Stages.AsSpan());

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Name, RateHz, Stage.HashOf(Stages));

    /// <summary>A stage's number in the spec, for messages: "2", or "1b" for a decimator's second part.</summary>
    internal string NumberOf(int stageIndex)
    {
        (int index, StageGroup group) = Groups.Index().Last(entry => entry.Item.First <= stageIndex);
        return group.Parts.Length == 1 ? $"{index + 1}" : $"{index + 1}{(char)('a' + stageIndex - group.First)}";
    }

    /// <summary>Refuses a range whose middle reaches a stage that needs the true zero.</summary>
    /// <param name="source">What the user set the range with.</param>
    internal void RequireTrueZeros(string source = "range")
    {
        SampleMapping input = InputMapping;
        foreach ((int index, Stage stage) in Stages.Index().Where(entry => entry.Item.NeedsTrueZero))
        {
            if (Math.Abs(stage.InputMapping.Offset) > NegligibleOffsetGain * Math.Abs(input.Offset))
            {
                string reach = Wording.Number(Math.Abs(input.Offset) + input.HalfSpan, digits: 12);
                throw new InputException(
                    $"Stage {NumberOf(index)}, {stage.TypeName}, needs the true zero, and {source} makes "
                        + $"{input.Text(input.Offset, digits: 12)} the samples' zero.",
                    source == "range"
                        ? $"Put a highpass before it. Or, if a sample of 0 does stand for 0, give [-{reach}, {reach}]."
                        : $"Put a highpass before it, or centre the range, as in -{reach}:{reach}, or give no range."
                )
                {
                    Key = "range",
                };
            }
        }
    }

    /// <summary>Gives each stage the rate and the scale that the one before it puts out.</summary>
    private static ImmutableArray<Stage> Placed(ImmutableArray<Stage> stages, double rateHz, SampleMapping input)
    {
        Stage[] placed = [.. stages.AsSpan()];
        foreach (ref Stage stage in placed.AsSpan())
        {
            stage = stage.Placed(rateHz, input);
            (rateHz, input) = (stage.OutputRateHz, stage.OutputMapping);
        }

        return [.. placed];
    }
}
