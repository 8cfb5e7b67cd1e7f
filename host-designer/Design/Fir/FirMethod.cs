using NanoFilter.Design.Fir.Windows;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Fir;

/// <summary>A way to find floating-point taps of a given length.</summary>
/// <param name="Drafts">Its designs, the most ordinary first. A search takes the first that meets the spec.</param>
/// <param name="Patience">
/// After how many misses in a row a search stops looking at shorter lengths of one parity.
/// </param>
/// <param name="Excess">About how many times the taps of an equiripple design it needs.</param>
internal sealed record FirMethod(Func<Target, LinearPhase, IEnumerable<Draft>> Drafts, int Patience, double Excess)
{
    public static FirMethod Of(DesignMethod method) =>
        method switch
        {
            // Padded with zeros, an optimum is a candidate at the next length too, so one miss settles it.
            DesignMethod.Equiripple => new(Equiripple.Drafts, Patience: 1, Excess: 1),
            DesignMethod.Window => new(WindowMethod.Drafts, Patience: 6, Excess: 1.2),
            DesignMethod.LeastSquares => new(LeastSquares.Drafts, Patience: 6, Excess: 1.2),
            DesignMethod.FrequencySampling => new(FrequencySampling.Drafts, Patience: 40, Excess: 1.5),
            _ => throw new ArgumentOutOfRangeException(nameof(method), method, "Not a FIR method."),
        };
}
