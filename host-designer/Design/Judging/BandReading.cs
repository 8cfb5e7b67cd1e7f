using NanoFilter.Design.Numerics;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Analysis;

/// <summary>What a response does over one band. For a differentiator, gains are divided by ω.</summary>
/// <param name="Band">The band.</param>
/// <param name="LowestGain">Zero for a stopband, where it is not searched.</param>
/// <param name="HighestGain">The highest gain.</param>
/// <param name="Error">The largest |gain − wanted|, and where it is.</param>
internal sealed record BandReading(Band Band, double LowestGain, double HighestGain, Extremum Error);
