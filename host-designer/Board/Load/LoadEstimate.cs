using NanoFilter.Compiler;
using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>The one estimate of whether a board keeps up with a filter, on each of its kernels.</summary>
/// <remarks>The figures hold while nothing clips.</remarks>
internal sealed class LoadEstimate
{
    /// <summary>The share of a period that a tick may take. The rest is left for the link.</summary>
    public const double SafeLoad = 0.8;

    // The built-in kernel is priced by generating it, which is left until its figure is asked for.
    private readonly Lazy<KernelCost> _builtIn,
        _builtInStep;

    public LoadEstimate(Filter filter, BoardProfile profile)
    {
        (Filter, Profile) = (filter with { Stages = [.. filter.Stages.Select(PlainRounding.Of)] }, profile);
        _builtIn = new(() => KernelPlanner.Cheapest(Filter, BuiltInKernel.Shape, TableCost.Prices).Cost);
        _builtInStep = new(() => ChannelKernel.For(Filter, TableCost.Prices)?.Cost ?? StepCost(KernelKind.Table));
    }

    public Filter Filter { get; }

    public BoardProfile Profile { get; }

    /// <summary>The highest rate of the filter once it is sent over the link.</summary>
    public double FlashedRateHz => MaxRateHz(Profile.FlashedKernel);

    /// <summary>The filter's work for a lone channel.</summary>
    public KernelCost Cost(KernelKind kernel) =>
        kernel switch
        {
            KernelKind.Native => new(EngineCost.CoreInstructions(Filter.Stages)),
            KernelKind.Compiled => _builtIn.Value,
            _ => TableCost.OfKernel(Filter.Stages),
        };

    /// <summary>Its work for each of several channels.</summary>
    public KernelCost StepCost(KernelKind kernel) =>
        kernel switch
        {
            KernelKind.Native => Cost(kernel),
            KernelKind.Compiled => _builtInStep.Value,
            _ => new(TableCost.Prices.OfStep(Filter.Stages)),
        };

    /// <summary>The filter's work for all channels, on the worst-case tick.</summary>
    public double Instructions(KernelKind kernel) =>
        Profile.Inputs * (Profile.Inputs == 1 ? Cost(kernel) : StepCost(kernel)).Instructions;

    /// <summary>The highest rate that `flash` would accept.</summary>
    public double MaxRateHz(KernelKind kernel) =>
        kernel == KernelKind.Native
            ? EngineCost.MaxRateHz(Filter.Stages, Profile.Inputs)
            : 1e6 * SafeLoad / (Profile.LoopMicros + Profile.Speed.Micros(Instructions(kernel)));

    public bool KeepsUp(KernelKind kernel) => Filter.RateHz <= MaxRateHz(kernel);
}
