namespace NanoFilter.Formats.Recordings;

/// <summary>A recording's rate, and how it was found, as words that can follow "from".</summary>
internal sealed record SampleRate(double Hertz, string Source);
