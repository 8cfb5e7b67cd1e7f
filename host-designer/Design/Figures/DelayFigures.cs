namespace NanoFilter.Design.Analysis;

/// <summary>
/// Delays in input samples, over the passbands. Where no spec gives those, they are wherever the gain is within 3 dB of
/// its peak.
/// </summary>
public sealed record DelayFigures
{
    private const int PointsPerBand = 400;

    private DelayFigures() { }

    /// <summary>The middle of the widest passband.</summary>
    public double AtHz { get; private init; }

    /// <summary>The group delay at <see cref="AtHz"/>: how late an envelope is.</summary>
    public double GroupSamples { get; private init; }

    /// <summary>
    /// How late a sine at <see cref="AtHz"/> is. Of the values a period apart, the one nearest the group delay.
    /// </summary>
    public double PhaseSamples { get; private init; }

    /// <summary>The least group delay in the passbands.</summary>
    public double LeastGroupSamples { get; private init; }

    /// <summary>The greatest group delay in the passbands.</summary>
    public double MostGroupSamples { get; private init; }

    /// <summary><see cref="GroupSamples"/> in seconds.</summary>
    public double GroupSeconds { get; private init; }

    /// <summary>The same delay for every signal.</summary>
    internal static DelayFigures Of(double samples, double rateHz) =>
        new()
        {
            GroupSamples = samples,
            GroupSeconds = samples / rateHz,
            PhaseSamples = samples,
            LeastGroupSamples = samples,
            MostGroupSamples = samples,
        };

    internal static DelayFigures Of(Response response, double rateHz, (double Low, double High)[]? bands = null)
    {
        bands = bands is [_, ..] ? bands : [.. response.HalfPowerSpans().DefaultIfEmpty((0, Math.PI))];
        (double low, double high) = bands.MaxBy(band => band.High - band.Low);
        double omega = Math.Max((low + high) / 2, 1e-9),
            group = response.GroupDelay(omega);
        double phase = group - Math.IEEERemainder(response.At(omega).Phase + omega * group, 2 * Math.PI) / omega;

        // The delay is undefined at a zero, which a band's very end can be.
        double[] delays =
        [
            .. bands
                .Checkpointed()
                .SelectMany(band =>
                    Enumerable
                        .Range(0, PointsPerBand + 1)
                        .Select(i =>
                            double.Lerp(band.Low, band.High, (1 - double.CosPi((double)i / PointsPerBand)) / 2)
                        )
                )
                .Where(at => response.Gain(at) > 1e-6)
                .Select(response.GroupDelay)
                .Append(group),
        ];
        return new DelayFigures
        {
            AtHz = (low + high) / 2 * rateHz / (2 * Math.PI),
            GroupSamples = group,
            GroupSeconds = group / rateHz,
            PhaseSamples = phase,
            LeastGroupSamples = delays.Min(),
            MostGroupSamples = delays.Max(),
        };
    }
}
