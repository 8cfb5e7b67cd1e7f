using System.Collections.Immutable;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Analysis;

/// <summary>What a whole filter will do, worked out from its coefficients before it is flashed.</summary>
internal sealed class FilterAnalysis
{
    public FilterAnalysis(Filter filter)
    {
        Filter = filter;
        Stages = [.. filter.Stages.Select(stage => new StageAnalysis(stage, filter.RateHz))];
        Response = new ChainResponse(filter.Stages);
        Delay = Stages is [var only] ? only.Delay : DelayFigures.Of(Response);
        ImpulseResponse = TimeResponse.Impulse(filter.Stages) is { } impulse
            ? filter.Stages.Aggregate(impulse, (signal, stage) => TimeResponse.Through(stage, signal))
            : null;
        Step = ImpulseResponse is null ? null : StepFigures.Of(ImpulseResponse);
        Headroom = Headroom.Of(filter);
        Noise = filter.IsQuantized ? NoiseFigures.Of(filter, Response, Headroom) : null;
    }

    public Filter Filter { get; }

    public ImmutableArray<StageAnalysis> Stages { get; }

    public Response Response { get; }

    public bool Met => Stages.All(stage => stage.Verdict?.Met ?? true);

    public DelayFigures Delay { get; }

    /// <summary>Null, like <see cref="Step"/>, if the filter rings for millions of samples.</summary>
    public double[]? ImpulseResponse { get; }

    public StepFigures? Step { get; }

    public Headroom Headroom { get; }

    /// <summary>Null before quantizing.</summary>
    public NoiseFigures? Noise { get; }

    /// <summary>Where the spec asks for more than the board's converters can show.</summary>
    public IEnumerable<string> ConverterLimits =>
        Stages
            .Index()
            .SelectMany(entry =>
                LimitsOf(entry.Item.Target)
                    .Select(limit => Stages.Length > 1 ? $"stage {entry.Index + 1}: {limit}" : limit)
            );

    private static IEnumerable<string> LimitsOf(Target? target)
    {
        // A full-scale sine spans 2^bits steps, so 2^−bits of its amplitude is half a step.
        double dacShare = Math.ScaleB(1, -NoiseFigures.DacBits),
            adcShare = Math.ScaleB(1, -NoiseFigures.AdcBits);
        double? Finest(bool isStop) => target?.Bands.Where(band => band.IsStop == isStop).Min(band => band.Tolerance);
        if (Finest(isStop: true) is { } stop && stop < dacShare)
        {
            yield return $"{-Decibels.FromGain(stop):G4} dB of attenuation is more than the 8-bit DAC can show: "
                + $"past {-Decibels.FromGain(dacShare):F0} dB a full-scale tone is under half a step"
                + (
                    stop < adcShare
                        ? $", and past {-Decibels.FromGain(adcShare):F0} dB under half a step of the 12-bit ADC."
                        : "."
                );
        }

        if (Finest(isStop: false) is { } pass && pass < dacShare)
        {
            yield return $"a passband error of {pass:G3} is finer than the 8-bit DAC can show: "
                + $"half a step is {dacShare:G3} of a full-scale tone.";
        }
    }
}
