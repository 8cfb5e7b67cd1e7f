using NanoFilter.Design.Numerics;

namespace NanoFilter.Design.Analysis;

/// <summary>A response over one continuous band: sampled once, with extrema then located between the samples.</summary>
internal sealed class BandSweep
{
    // Ripples crowd toward a band's edges, so the outer scan points give way to a denser set.
    private const int ReplacedAtEachEdge = 12;
    private const int EdgePoints = 40;
    private const int MaxRefined = 40;
    private const int GoldenSteps = 16;

    private readonly Response _response;
    private readonly List<double> _omega = [],
        _gain = [];

    public BandSweep(Response response, double low, double high)
    {
        _response = response;
        if (high <= low)
        {
            Sample(low);
            return;
        }

        (double[] omega, double[] gain) = response.Scan;
        int first = IndexAtOrAbove(omega, low) + ReplacedAtEachEdge;
        int last = IndexAtOrAbove(omega, high) - 1 - ReplacedAtEachEdge;
        if (last < first)
        {
            SampleCrowded(low, (low + high) / 2, towardLow: true);
            Sample((low + high) / 2);
            SampleCrowded((low + high) / 2, high, towardLow: false);
            return;
        }

        SampleCrowded(low, omega[first], towardLow: true);
        _omega.AddRange(omega.AsSpan(first..(last + 1)));
        _gain.AddRange(gain.AsSpan(first..(last + 1)));
        SampleCrowded(omega[last], high, towardLow: false);
    }

    /// <summary>The sampled frequencies, in rising order.</summary>
    public IReadOnlyList<double> Omegas => _omega;

    /// <summary>The largest value over the band of a smooth function of frequency and gain.</summary>
    public Extremum Highest(Func<double, double, double> measure)
    {
        double[] values = new double[_omega.Count];
        var best = new Extremum(_omega[0], double.NegativeInfinity);
        var maxima = new List<(int Index, double Estimate)>();
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = measure(_omega[i], _gain[i]);
            if (values[i] > best.Value || double.IsNaN(values[i]))
            {
                best = new Extremum(_omega[i], values[i]);
            }

            if (i >= 2 && values[i - 1] > values[i - 2] && values[i - 1] >= values[i])
            {
                maxima.Add((i - 1, Vertex(i - 1, values)));
            }
        }

        // A parabola's error is less than the maximum's rise over its neighbours. Only a maximum that could win with
        // that much added is refined.
        foreach ((int i, double estimate) in maxima.OrderByDescending(maximum => maximum.Estimate).Take(MaxRefined))
        {
            if (estimate + values[i] - Math.Min(values[i - 1], values[i + 1]) > best.Value)
            {
                Extremum top = GoldenSection.Maximize(
                    omega => measure(omega, _response.Gain(omega)),
                    _omega[i - 1],
                    _omega[i + 1],
                    GoldenSteps
                );
                best = top.Value > best.Value ? top : best;
            }
        }

        return best;
    }

    public Extremum Lowest(Func<double, double, double> measure)
    {
        Extremum negated = Highest((omega, gain) => -measure(omega, gain));
        return negated with { Value = -negated.Value };
    }

    public static int IndexAtOrAbove(double[] sorted, double value) =>
        Array.BinarySearch(sorted, value) is var found && found >= 0 ? found : ~found;

    /// <summary>The top of the parabola through a sample and its neighbours.</summary>
    private double Vertex(int i, double[] values)
    {
        double left = _omega[i] - _omega[i - 1],
            right = _omega[i + 1] - _omega[i];
        double rise = (values[i] - values[i - 1]) / left,
            fall = (values[i + 1] - values[i]) / right;
        double bend = (fall - rise) / (left + right),
            slope = rise + bend * left;
        return bend < 0 ? values[i] - slope * slope / (4 * bend) : values[i];
    }

    private void SampleCrowded(double low, double high, bool towardLow)
    {
        for (int i = 0; i < EdgePoints; i++)
        {
            double share = (double)(towardLow ? i : EdgePoints - 1 - i) / EdgePoints,
                offset = share * share * (high - low);
            Sample(towardLow ? low + offset : high - offset);
        }
    }

    private void Sample(double omega)
    {
        _omega.Add(omega);
        _gain.Add(_response.Gain(omega));
    }
}
