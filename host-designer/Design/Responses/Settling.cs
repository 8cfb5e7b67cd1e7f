namespace NanoFilter.Design.Analysis;

/// <summary>Settling times in samples: read off a response, or foretold from the poles.</summary>
internal static class Settling
{
    /// <summary>The samples until a response stays within a distance of its last value.</summary>
    public static int Of(double[] response, double within) =>
        Array.FindLastIndex(response, value => Math.Abs(value - response[^1]) > within) + 1;

    /// <summary>The samples until the slowest pole has died away; 0 if there are no poles.</summary>
    /// <param name="sections">Stable sections.</param>
    /// <param name="timeConstants">How many times the ringing must fall by a factor e.</param>
    /// <param name="isExact">
    /// Whether a pole at radius r has its true time constant, −1 / ln r. Otherwise it has 1 / (1 − r), which is up to a
    /// sample longer.
    /// </param>
    public static double OfPoles(Biquad[] sections, double timeConstants, bool isExact = false)
    {
        double radius = new IirResponse(sections).PoleRadius;
        return radius > 0 ? timeConstants / (isExact ? -Math.Log(radius) : 1 - radius) : 0;
    }
}
