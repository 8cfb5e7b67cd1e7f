using System.Numerics;
using NanoFilter.Design.Cascades;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Iir;

/// <summary>The all-pass substitution that turns a digital lowpass into any of the four band types.</summary>
/// <remarks>
/// It is worked in w = (z − 1) / (z + 1), where a frequency is Ω = tan(ω / 2) and the all-pass function is a plain
/// reactance: w, 1/w, w + Ω₀²/w or its inverse. In z, as the Constantinides transformations, the same formulas lose
/// their digits near z = ±1. In w they are the analog ones; for the bandpass, see SciPy's <c>signal.lp2bp_zpk</c>.
/// </remarks>
/// <param name="Shape">The band type wanted.</param>
/// <param name="Width">Where the lowpass's edge lands: Ω itself, or the distance between the two Ω.</param>
/// <param name="CentreSquared">The product of the two Ω, for a bandpass or bandstop.</param>
internal sealed record BandMapping(BandShape Shape, double Width, double CentreSquared)
{
    // A root this far out is a delay.
    private const double Infinite = 1e12;

    private bool IsInverted => Shape.PassesNyquist;

    /// <summary>The edge of the lowpass that needs no stretching, only mirroring or shifting, to fit.</summary>
    public double NaturalEdge => 2 * Math.Atan(Math.Pow(Width / (1 + CentreSquared), IsInverted ? -1 : 1));

    /// <summary>Puts the lowpass's edge at these one or two frequencies, in radians a sample.</summary>
    public static BandMapping AtCutoffs(BandShape shape, IEnumerable<double> cutoffs) =>
        Warp(cutoffs) is var edges && edges is [var low, var high]
            ? new BandMapping(shape, high - low, low * high)
            : new BandMapping(shape, edges[0], 0);

    /// <summary>
    /// The mapping that leaves the lowpass the widest transition, and that transition as a ratio of Ω.
    /// </summary>
    /// <param name="shape">The band type.</param>
    /// <param name="bandEdges">The two or four edges in rising order, in radians a sample.</param>
    public static (BandMapping Mapping, double EdgeRatio) BetweenEdges(BandShape shape, IEnumerable<double> bandEdges)
    {
        // An edge at 0 or half the rate, or a band of no width, is given a little room.
        const double Room = 1e-3,
            AtHalfRate = 1e15;
        double[] edges = Warp(bandEdges);
        edges[^1] = edges[^1] > AtHalfRate ? Math.Max(edges[^2], Room) / Room : edges[^1];
        edges[0] = edges[0] == 0 ? edges[1] * Room : edges[0];

        // Centring on the inner pair wastes none of the narrower transition.
        double centreSquared = edges.Length == 4 ? edges[1] * edges[2] : 0;
        double outer =
            edges.Length == 4
                ? Math.Min(centreSquared / edges[0] - edges[0], edges[3] - centreSquared / edges[3])
                : edges[1];
        double inner =
            edges.Length == 2 ? edges[0]
            : edges[2] > edges[1] ? edges[2] - edges[1]
            : outer * Room;
        return (new BandMapping(shape, shape.PassesNyquist ? outer : inner, centreSquared), outer / inner);
    }

    public PoleZeroSet Apply(PoleZeroSet lowpass, double lowpassEdge)
    {
        double edge = Math.Tan(lowpassEdge / 2);
        IEnumerable<Complex> Map(IEnumerable<Complex> roots) => roots.SelectMany(z => Images(z - 1, (z + 1) * edge));
        IEnumerable<Complex> delays = Enumerable
            .Range(0, lowpass.Poles.Length - lowpass.Zeros.Length)
            .SelectMany(_ => Images(1, edge));
        return new PoleZeroSet(
            [.. Map(lowpass.Zeros).Concat(delays).Where(zero => zero.Magnitude < Infinite)],
            [.. Map(lowpass.Poles)],
            lowpass.Gain,
            Shape.PassesDc ? 0
                : Shape.PassesNyquist ? Math.PI
                : 2 * Math.Atan(Math.Sqrt(CentreSquared))
        );
    }

    private static double[] Warp(IEnumerable<double> omegas) => [.. omegas.Select(omega => Math.Tan(omega / 2))];

    /// <summary>
    /// The z at which the reactance is top / bottom. The fraction is kept whole, as it may be infinite.
    /// </summary>
    private Complex[] Images(Complex top, Complex bottom)
    {
        (top, bottom) = IsInverted ? (bottom * Width, top) : (top * Width, bottom);
        if (!Shape.HasTwoEdges)
        {
            return [(bottom + top) / (bottom - top)];
        }

        if (bottom == Complex.Zero)
        {
            return [1, -1];
        }

        Complex half = top / bottom / 2,
            root = Complex.Sqrt(half * half - CentreSquared);
        Complex far = (half + root).Magnitude > (half - root).Magnitude ? half + root : half - root;
        return [(1 + far) / (1 - far), (far + CentreSquared) / (far - CentreSquared)];
    }
}
