using System.Globalization;

namespace NanoFilter.Compiler;

/// <summary>What one sample of a filter costs on each kernel.</summary>
/// <param name="TableDriven">The kernel that runs any filter sent over the link.</param>
/// <param name="BuiltIn">The kernel that is compiled for this filter and built into the firmware.</param>
internal sealed record FilterCost(KernelCost TableDriven, KernelCost BuiltIn)
{
    /// <summary>Why an ESP32 may not keep up at this rate and what to do, or null if it should.</summary>
    public string? RateWarning(double rateHz) => rateHz <= TableDriven.EstimatedMaxRateHz
        ? null
        : string.Create(CultureInfo.InvariantCulture,
            $"{rateHz:0.###} Hz looks out of an ESP32's reach: the estimate for this filter is "
            + $"{TableDriven.EstimatedMaxRateHz:0} Hz, or {BuiltIn.EstimatedMaxRateHz:0} Hz when it is built into "
            + $"the firmware. \"nanofilter bench\" measures the true limit on a board.");
}
