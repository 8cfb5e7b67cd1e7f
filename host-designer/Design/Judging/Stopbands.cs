namespace NanoFilter.Design.Analysis;

/// <summary>Finds the stopbands of a response that was given no stop edges.</summary>
internal static class Stopbands
{
    // Gain within this share of the peak belongs to a passband or its slope.
    private const double PassedShare = 0.1;

    // Lobes under this gain are the rounding errors of doubles.
    private const double MinLobe = 1e-13;

    /// <summary>The side lobes of each stretch between the passbands, wherever those may be.</summary>
    public static IEnumerable<(double Low, double High)> Of(Response response) =>
        response
            .SpansAbove(PassedShare * response.Peak().Value)
            .SelectMany(span => new[] { span.Low, span.High })
            .Prepend(0)
            .Append(Math.PI)
            .Chunk(2)
            .Select(ends => Lobes(response, ends[0], ends[1]))
            .OfType<(double, double)>();

    /// <summary>A stretch without the slopes that lead into it: from null to null. Null if it has no lobes.</summary>
    public static (double Low, double High)? Lobes(Response response, double low, double high)
    {
        (double[] omega, double[] gain) = response.Scan;
        int first = BandSweep.IndexAtOrAbove(omega, low),
            last = high < Math.PI ? BandSweep.IndexAtOrAbove(omega, high) - 1 : omega.Length - 1;
        while (low > 0 && first < last && gain[first + 1] <= gain[first])
        {
            first++;
        }

        while (high < Math.PI && first < last && gain[last - 1] <= gain[last])
        {
            last--;
        }

        return first < last && gain[first..(last + 1)].Max() > MinLobe ? (omega[first], omega[last]) : null;
    }

    public static double HighestGain(Response response, (double Low, double High) span)
    {
        SearchScope.Checkpoint();
        return new BandSweep(response, span.Low, span.High).Highest((_, gain) => gain).Value;
    }
}
