using MathNet.Numerics;

namespace NanoFilter.Design.Numerics;

/// <summary>The Kaiser window.</summary>
/// <remarks>The rule for β is as in SciPy's <c>signal.kaiser_beta</c>.</remarks>
internal static class Kaiser
{
    /// <summary>Kaiser's rule for the β that brings the ripple down to so many dB.</summary>
    public static double Beta(double db) =>
        db > 50 ? 0.1102 * (db - 8.7)
        : db > 21 ? 0.5842 * Math.Pow(db - 21, 0.4) + 0.07886 * (db - 21)
        : 0;

    /// <summary>The value at a distance from the centre, where 1 is an end.</summary>
    public static double At(double beta, double x) =>
        SpecialFunctions.BesselI0(beta * Math.Sqrt(1 - x * x)) / SpecialFunctions.BesselI0(beta);
}
