using System.Collections.Immutable;
using NanoFilter.Design.Numerics;

namespace NanoFilter.Design.Analysis;

/// <summary>Whether a stage meets a spec, with the figures that decide it.</summary>
public sealed class Verdict
{
    private readonly ImmutableArray<Check> _judged;
    private readonly Lazy<ImmutableArray<Check>> _all;

    internal Verdict(ImmutableArray<BandReading> bands, ImmutableArray<Check> checks, Extremum? peakDb)
    {
        (Bands, _judged, PeakDb) = (bands, checks, peakDb);
        _all = new(() =>
        {
            using var _ = new InvariantScope();
            return [.. _judged, .. Figures()];
        });
    }

    /// <summary>Every figure, with its limit if it has one. The bands' figures come first.</summary>
    public ImmutableArray<Check> Checks => _all.Value;

    /// <summary>Whether every figure is within its limit.</summary>
    public bool Met => _judged.All(check => check.Met);

    /// <summary>Further figures with no limit. Searches never read them, so they are worked out on demand.</summary>
    internal Func<IEnumerable<Check>> Figures { get; init; } = () => [];

    /// <summary>A reading for each of the target's bands.</summary>
    internal ImmutableArray<BandReading> Bands { get; }

    /// <summary>The highest gain outside the bands, in dB over the highest passband gain.</summary>
    internal Extremum? PeakDb { get; }

    /// <summary>The largest <see cref="Check.ErrorRatio"/>, which searches minimize.</summary>
    internal double ErrorRatio =>
        _judged.Select(check => double.IsNaN(check.ErrorRatio) ? double.MaxValue : check.ErrorRatio).Append(0).Max();

    /// <summary>The largest weight × |gain − wanted|.</summary>
    internal double WeightedError => Bands.Select(reading => reading.Band.Weight * reading.Error.Value).Append(0).Max();

    internal bool HasPeak => PeakDb?.Value > Judge.PeakLimitDb;

    /// <summary>Whether the check of this name fails.</summary>
    internal bool Misses(string name) => _judged.Any(check => check.Name == name && !check.Met);

    /// <summary>A line for each figure.</summary>
    public override string ToString() => string.Join('\n', Checks);

    /// <summary>States each limit and what the best attempt, such as "11 taps", reached.</summary>
    internal RequirementException Shortfall(string attempt, string fix)
    {
        string figures = string.Concat(_judged.Where(check => check.Asked is not null).Select(check => $"  {check}\n"));
        return new RequirementException($"The spec is not met with {attempt}:\n{figures}", fix)
        {
            Missed = MissedLimits.Among(_judged),
        };
    }
}
