using System.Collections.Immutable;
using System.Numerics;
using NanoFilter.Design.Analysis;

namespace NanoFilter.Design;

/// <summary>A designed filter: a chain of stages at one sample rate.</summary>
/// <param name="Name">The name that a board reports and exports use.</param>
/// <param name="RateHz">The sample rate.</param>
/// <param name="Stages">The stages, in the order that a sample passes through them.</param>
public sealed record Filter(string Name, double RateHz, ImmutableArray<Stage> Stages)
{
    /// <summary>Whether every stage has its integers, and so can run.</summary>
    public bool IsQuantized => Stages.All(stage => stage.IsQuantized);

    /// <summary>The gain at 0 Hz, with its sign.</summary>
    public double DcGain => Stages.Aggregate(1.0, (gain, stage) => gain * stage.DcGain);

    /// <summary>
    /// The response at a frequency: that of the integers, or of the floating-point design if there are none.
    /// </summary>
    public Complex ResponseAt(double frequencyHz) =>
        Stages.Aggregate(Complex.One, (product, stage) =>
            product * Response.Of(stage).At(2 * Math.PI * frequencyHz / RateHz)
        );
}
