using System.Collections.Immutable;

namespace NanoFilter.Design;

/// <summary>
/// How near an equiripple stage's floating-point taps are to the best possible, by the alternation theorem.
/// </summary>
/// <param name="Error">The largest weighted error of the taps, over the continuous bands.</param>
/// <param name="LowerBound">No filter of this length and type has a smaller error.</param>
/// <param name="Iterations">How many steps the exchange took.</param>
/// <param name="AlternationsHz">Where the error alternates in sign, each time at least as large as the bound.</param>
internal sealed record Certificate(
    double Error,
    double LowerBound,
    int Iterations,
    ImmutableArray<double> AlternationsHz
)
{
    public const double WidestGap = 0.01;

    /// <summary>The share of the error that a better filter could save, at most.</summary>
    public double Gap => Error > 0 ? 1 - LowerBound / Error : 0;

    public bool IsCertified => Gap <= WidestGap;
}
