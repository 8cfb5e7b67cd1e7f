using MathNet.Numerics.Statistics;

namespace NanoFilter.Design.Signals;

internal static class Quantiles
{
    /// <summary>The value that this share of them lie under; 0 if there are none. The array is reordered.</summary>
    public static double Of(double[] values, double share) =>
        values is [] ? 0 : ArrayStatistics.QuantileCustomInplace(values, share, QuantileDefinition.R7);
}
