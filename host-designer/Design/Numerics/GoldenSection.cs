namespace NanoFilter.Design.Numerics;

/// <summary>A line search with a fixed number of steps, so that its work and result never vary.</summary>
/// <remarks>After Kiefer; see Wikipedia, "Golden-section search".</remarks>
internal static class GoldenSection
{
    private const double Ratio = 0.6180339887498949;

    /// <summary>The maximum of a unimodal function between the bounds. Each step shrinks them by 0.618.</summary>
    public static Extremum Maximize(Func<double, double> function, double low, double high, int steps)
    {
        Extremum At(double x) => new(x, function(x));
        Extremum left = At(high - Ratio * (high - low)),
            right = At(low + Ratio * (high - low));
        for (int step = 0; step < steps; step++)
        {
            if (left.Value >= right.Value)
            {
                (high, right) = (right.Omega, left);
                left = At(high - Ratio * (high - low));
            }
            else
            {
                (low, left) = (left.Omega, right);
                right = At(low + Ratio * (high - low));
            }
        }

        return left.Value >= right.Value ? left : right;
    }
}
