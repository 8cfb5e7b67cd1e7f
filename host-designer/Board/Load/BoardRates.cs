using NanoFilter.Compiler;
using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>The rates at which a board can run a filter: estimated, or from a speed that was measured on it.</summary>
internal static class BoardRates
{
    /// <summary>A sentence with the highest rates, and a warning if a board is meant and cannot keep up.</summary>
    public static (string Rates, string? Warning) Of(Filter filter, Work work)
    {
        BoardConfig config = FindConfig(work);
        (FilterCost cost, BoardSpeed speed) = (CostModel.Of(filter), config.Speed);
        if (filter.SampleBits > FilterStore.SampleBits)
        {
            return ($"In a program of your own, a sample takes an ESP32 {OwnProgramTimes(filter, speed)}.", null);
        }

        if (config.HasEngine)
        {
            double limitHz = EngineCost.MaxRateHz(filter.Stages, config.Channels);
            return (
                $"Estimated highest rate on the native engine: {limitHz:0} Hz{Flasher.On(config.Channels)}. "
                    + "`nanofilter bench` measures it on a board.",
                EngineWarning(filter, config.Channels)
            );
        }

        if (IsBoardMeant(work))
        {
            return (cost.Rates(speed), Warning(filter, cost, config.Channels, speed));
        }

        // No warning will name the engine here, and the rates alone would read as a dead end.
        bool needsEngine = filter.RateHz > speed.MaxRateHz(cost.BuiltIn);
        return (cost.Rates(speed) + (needsEngine ? EngineCost.WayOut(filter.RateHz, cost.EngineRateHz) : ""), null);
    }

    /// <summary>The mean time for a sample, of a filter that is too wide for the firmware.</summary>
    public static string OwnProgramTimes(Filter filter, BoardSpeed speed)
    {
        double Micros(KernelCost cost) => speed.KernelMicroseconds(new KernelCost(cost.MeanInstructions));
        FilterCost cost = CostModel.Of(filter);
        return $"an estimated {Micros(cost.TableDriven):0} us with {RuntimePackage.Id}, or about "
            + $"{Micros(cost.BuiltIn):0} us as an exported class";
    }

    /// <summary>Why a board may not keep up with the filter on so many channels, or null if it should.</summary>
    /// <remarks>It takes the cost, since a new one would generate the built-in kernel again.</remarks>
    public static string? Warning(Filter filter, FilterCost cost, int channels, BoardSpeed speed)
    {
        if (channels == 1)
        {
            return cost.RateWarning(filter.RateHz, speed);
        }

        double flashed = MaxRateHz(cost.TableDriven, TableStep(filter), channels, speed);
        return filter.RateHz <= flashed
            ? null
            : $"{Wording.Number(filter.RateHz)} Hz on {channels} channels looks out of a board's reach: the estimate "
                + $"for this filter is {flashed:0} Hz, or "
                + $"{MaxRateHz(cost.BuiltIn, cost.BuiltInStep, channels, speed):0} Hz after "
                + "`nanofilter build-in`. `nanofilter bench` measures the true limit on a board."
                + EngineCost.WayOut(filter.RateHz, EngineCost.MaxRateHz(filter.Stages, channels));
    }

    /// <summary>On the board and channels of the nearest nf.config. Null if the firmware cannot run it.</summary>
    public static double? MaxFlashedRateHz(Filter filter, Work work) =>
        FindConfig(work) is var config && filter.SampleBits > FilterStore.SampleBits ? null
        : config.HasEngine ? EngineCost.MaxRateHz(filter.Stages, config.Channels)
        : MaxRateHz(CostModel.Of(filter).TableDriven, TableStep(filter), config.Channels, config.Speed);

    /// <summary>What the table-driven kernel costs for a channel after the first.</summary>
    public static KernelCost TableStep(Filter filter) => new(TableCost.OfStep(filter.Stages));

    /// <summary>A job that names no board is still for one if there is an nf.config.</summary>
    public static bool IsBoardMeant(Work work) => BoardConfig.PathFrom(work.Folder) is not null;

    /// <summary>Why the filter's rate is out of reach even when it is built in, or null.</summary>
    public static string? TooSlowBuiltIn(Filter filter, BoardConfig? config, Work work)
    {
        config ??= FindConfig(work);
        (FilterCost cost, BoardSpeed speed, int channels) = (CostModel.Of(filter), config.Speed, config.Channels);
        double limitHz =
            channels == 1 ? speed.MaxRateHz(cost.BuiltIn) : MaxRateHz(cost.BuiltIn, cost.BuiltInStep, channels, speed);
        return filter.RateHz > limitHz ? Warning(filter, cost, channels, speed) : null;
    }

    /// <summary>Refuses a filter that the native engine would not start, and says if one looks too dear.</summary>
    public static string? TooSlowForEngine(Filter filter, BoardConfig? config, Work work)
    {
        Flasher.RequireNarrow(filter);
        int channels = (config ?? FindConfig(work)).Channels;
        if (Flasher.BeyondEngine(filter, channels) is { } problem)
        {
            throw new RequirementException(problem, "Lower the rate, or use fewer channels.");
        }

        return EngineWarning(filter, channels);
    }

    /// <summary>The nearest nf.config. No board is needed, so a fault there is only a warning.</summary>
    public static BoardConfig FindConfig(Work work)
    {
        try
        {
            return BoardConfig.Find(work.Folder);
        }
        catch (InputException error)
        {
            work.Warn(error.Message);
            return BoardConfig.None;
        }
    }

    /// <summary>
    /// The lines for nf.config; none unless the board stores the filter, so that its kernel is known, and one
    /// channel was timed.
    /// </summary>
    public static string CalibrationLines(BenchResult bench, BoardInfo board, Filter? filter)
    {
        if (
            filter is null
            || bench.Channels > 1
            || bench.IsNative
            || board.KernelChecksum != BoardImage.KernelChecksum(filter)
            || bench.KernelMicros is not > 0
        )
        {
            return "";
        }

        FilterCost cost = CostModel.Of(filter);
        double instructions = (board.Kernel == KernelKind.Compiled ? cost.BuiltIn : cost.TableDriven).Instructions;
        return FormattableString.Invariant(
            $"""

            To predict other filters' rates on this board, put these lines in nf.config:
            {BoardConfig.LoopKey} = {bench.LoopMicros:0.0}
            {BoardConfig.CyclesKey} = {bench.WorstKernelMicros / LoopPrice.Micros(instructions, 1):0.000}

            """
        );
    }

    private static double MaxRateHz(KernelCost first, KernelCost further, int channels, BoardSpeed speed) =>
        (speed with { LoopMicroseconds = speed.LoopMicroseconds * LoopPrice.SampleOf(channels) / LoopPrice.Sample })
            .MaxRateHz(new KernelCost(first.Instructions + (channels - 1) * further.Instructions));

    private static string? EngineWarning(Filter filter, int channels) =>
        Flasher.BeyondEngine(filter, channels)
        ?? (
            EngineCost.MaxRateHz(filter.Stages, channels) is var limitHz && filter.RateHz > limitHz
                ? $"{Wording.Number(filter.RateHz)} Hz looks out of the native engine's reach: the estimate for this "
                    + $"filter is {limitHz:0} Hz. `nanofilter bench` measures the true limit on a board."
                : null
        );
}
