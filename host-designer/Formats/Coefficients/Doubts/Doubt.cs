namespace NanoFilter.Formats.Coefficients;

/// <summary>A reason why a file may have been misread. It is an error until it is settled.</summary>
/// <param name="Problem">What is unclear.</param>
/// <param name="Fix">How to settle it.</param>
/// <param name="Key">The spec's key that does, or null if only a change to the file can.</param>
internal sealed record Doubt(string Problem, string Fix, string? Key);
