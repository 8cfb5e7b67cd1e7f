using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>All of a board that decides whether it keeps up with a filter.</summary>
internal sealed record BoardProfile
{
    /// <summary>The board that is assumed without an nf.config.</summary>
    public static BoardProfile Default { get; } = new();

    public Chip Chip { get; init; } = Chip.Esp32;

    public OutputKind Output { get; init; } = OutputKind.Dac;

    public BoardSpeed Speed { get; init; } = BoardSpeed.Estimate;

    /// <summary>The channels that it filters.</summary>
    public int Inputs { get; init; } = 1;

    /// <summary>Whether it runs an app. Nothing is known of the time that the app's own code takes.</summary>
    public bool HasSensor { get; init; }

    /// <summary>Whether its image has the native engine.</summary>
    public bool HasEngine { get; init; }

    /// <summary>Whether the user has a board in mind, so that a rate beyond its reach deserves a warning.</summary>
    public bool IsMeant { get; init; }

    /// <summary>What runs a filter that is sent over the link.</summary>
    public KernelKind FlashedKernel => HasEngine ? KernelKind.Native : KernelKind.Table;

    /// <summary>What runs a filter that is deployed with the firmware.</summary>
    public KernelKind DeployedKernel => HasEngine ? KernelKind.Native : KernelKind.Compiled;

    /// <summary>The interpreter's time for all of a tick but the filter.</summary>
    public double LoopMicros =>
        Speed.MeasuredLoopMicros is { } measured
            ? measured * LoopInstructions / LoopPrice.SampleOf(1, Chip.DefaultOutput)
            : Speed.Micros(LoopInstructions);

    /// <summary>Whether the native engine could be installed to serve it.</summary>
    public bool CouldHaveEngine => Chip.HasEnginePort && Output.SuitsEngine && !HasSensor;

    private int LoopInstructions =>
        LoopPrice.SampleOf(Inputs, Output) + (HasSensor ? LoopPrice.SensorOf(Inputs) - Inputs * LoopPrice.AdcRead : 0);

    /// <summary>This profile for a board with such settings, which may not be those of nf.config.</summary>
    public BoardProfile With(Settings settings) =>
        this with
        {
            Chip = settings.Chip,
            Output = settings.Output,
            Speed = settings.Chip == Chip ? Speed : BoardSpeed.Of(settings.Chip),
        };

    /// <summary>That of the job's nf.config, if there is one.</summary>
    public static BoardProfile Of(Work work) =>
        (work.ConfigPath ?? BoardConfig.PathFrom(work.Folder)) is null ? Default : BoardConfig.Of(work).Profile;

    /// <summary>What `auto` minimizes. A stage is priced as the whole filter, whatever its neighbours.</summary>
    public Func<Stage, double> StageCost(int sampleBits) =>
        HasEngine && sampleBits == Limits.NarrowSampleBits
            ? stage => EngineCost.CoreInstructions([stage])
            : stage => TableCost.ToChoose(stage.Placed(stage.RateHz, sampleBits));
}
