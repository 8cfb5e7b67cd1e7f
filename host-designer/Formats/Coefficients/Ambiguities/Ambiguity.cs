namespace NanoFilter.Formats.Coefficients;

/// <summary>A way in which a file could be misread. It is an error unless the spec resolves it.</summary>
/// <param name="Problem">What is unclear.</param>
/// <param name="Fix">How to settle it.</param>
/// <param name="Key">The spec's key that resolves it, or null if the file must be changed.</param>
internal sealed record Ambiguity(string Problem, string Fix, string? Key);
