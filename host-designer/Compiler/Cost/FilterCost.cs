using System.Globalization;

namespace NanoFilter.Compiler;

/// <summary>What one sample of a filter costs on each kernel.</summary>
internal sealed class FilterCost(KernelCost tableDriven, Func<KernelCost> compile)
{
    private readonly Lazy<KernelCost> _builtIn = new(compile);

    /// <summary>On the kernel that runs any filter sent over the link.</summary>
    public KernelCost TableDriven => tableDriven;

    /// <summary>On the kernel that is compiled for this filter and built into the firmware.</summary>
    /// <remarks>It comes from generating that kernel, which is left until the figure is asked for.</remarks>
    public KernelCost BuiltIn => _builtIn.Value;

    /// <summary>Why an ESP32 may not keep up at this rate and what to do, or null if it should.</summary>
    public string? RateWarning(double rateHz) => rateHz <= TableDriven.EstimatedMaxRateHz
        ? null
        : string.Create(CultureInfo.InvariantCulture,
            $"{rateHz:0.###} Hz looks out of an ESP32's reach: the estimate for this filter is "
            + $"{TableDriven.EstimatedMaxRateHz:0} Hz, or {BuiltIn.EstimatedMaxRateHz:0} Hz after "
            + $"`nanofilter build-in`. `nanofilter bench` measures the true limit on a board.");
}
