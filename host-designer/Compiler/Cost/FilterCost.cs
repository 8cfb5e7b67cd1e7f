using System.Globalization;
using NanoFilter.Design;

namespace NanoFilter.Compiler;

/// <summary>What one sample of a filter costs on each kernel.</summary>
internal sealed class FilterCost(KernelCost tableDriven, Func<KernelCost> compile, Func<KernelCost> compileStep)
{
    private readonly Lazy<KernelCost> _builtIn = new(compile);
    private readonly Lazy<KernelCost> _builtInStep = new(compileStep);

    /// <summary>On the kernel that runs any filter sent over the link.</summary>
    public KernelCost TableDriven => tableDriven;

    /// <summary>On the kernel that is compiled for this filter and built into the firmware.</summary>
    /// <remarks>It comes from generating that kernel, which is left until the figure is asked for.</remarks>
    public KernelCost BuiltIn => _builtIn.Value;

    /// <summary>What each further channel adds once the filter is built in: the body of its step.</summary>
    public KernelCost BuiltInStep => _builtInStep.Value;

    /// <summary>The native engine's estimated highest rate.</summary>
    public double EngineRateHz { get; init; }

    /// <summary>A sentence with the highest rate on each kernel, which says whether it is an estimate.</summary>
    public string Rates(BoardSpeed speed)
    {
        (double flashed, double builtIn) = (speed.MaxRateHz(TableDriven), speed.MaxRateHz(BuiltIn));
        string rates = FormattableString.Invariant($"{flashed:0} Hz flashed, {builtIn:0} Hz built in");
        return speed.IsCalibrated
            ? $"Highest rate on your board, as calibrated in nf.config: {rates}."
            : $"Estimated highest rate on an ESP32: {rates}. `nanofilter bench` measures it on a board.";
    }

    /// <summary>Why a board may not keep up at this rate and what to do, or null if it should.</summary>
    public string? RateWarning(double rateHz, BoardSpeed? speed = null)
    {
        speed ??= BoardSpeed.Estimate;
        double flashed = speed.MaxRateHz(TableDriven);
        if (rateHz <= flashed)
        {
            return null;
        }

        string limit = speed.IsCalibrated ? "your board's reach: the limit" : "an ESP32's reach: the estimate";
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{rateHz:0.###} Hz looks out of {limit} for this filter is {flashed:0} Hz, or "
                + $"{speed.MaxRateHz(BuiltIn):0} Hz after `nanofilter build-in`. "
                + $"`nanofilter bench` measures the true limit on a board.{EngineCost.WayOut(rateHz, EngineRateHz)}"
        );
    }
}
