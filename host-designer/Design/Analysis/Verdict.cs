using System.Collections.Immutable;

namespace NanoFilter.Design.Analysis;

/// <summary>The judge's finding on one stage.</summary>
/// <param name="Bands">A reading for each of the target's bands.</param>
/// <param name="Checks">Every figure, with its limit if it has one.</param>
/// <param name="PeakDb">The highest gain outside the bands, in dB over the highest passband gain.</param>
internal sealed record Verdict(ImmutableArray<BandReading> Bands, ImmutableArray<Check> Checks, Extremum? PeakDb)
{
    public bool Met => Checks.All(check => check.Met);

    /// <summary>The worst share of an allowed error that is used: a search's distance from success.</summary>
    public double Usage =>
        Checks.Select(check => double.IsNaN(check.Usage) ? double.MaxValue : check.Usage).Append(0).Max();

    /// <summary>The largest weight × |gain − wanted|.</summary>
    public double WeightedError => Bands.Select(reading => reading.Band.Weight * reading.Error.Value).Append(0).Max();

    public bool HasPeak => PeakDb?.Value > Judge.PeakLimitDb;

    /// <summary>States each limit and what the best attempt, such as "11 taps", reached.</summary>
    public RequirementException Shortfall(string attempt, string fix)
    {
        static string Line(Check check) =>
            $"  {check.Name}: asked {check.AskedText}, reached {check.AchievedText}{(check.Met ? "" : " (missed)")}\n";
        string figures = string.Concat(Checks.Where(check => check.Asked is not null).Select(Line));
        return new RequirementException($"The spec is not met with {attempt}:\n{figures}", fix);
    }
}
