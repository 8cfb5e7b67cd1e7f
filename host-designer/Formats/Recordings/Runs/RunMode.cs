namespace NanoFilter.Formats.Recordings;

/// <summary>How a run treats the recording's ends and the filter's delay. By default, as a board does.</summary>
/// <param name="StartsSteady">As if the first sample had always been there, and not from rest.</param>
/// <param name="Aligns">Takes out the delay of a filter of linear phase.</param>
/// <param name="IsZeroPhase">Filters forwards and then backwards.</param>
internal readonly record struct RunMode(bool StartsSteady = false, bool Aligns = false, bool IsZeroPhase = false)
{
    /// <summary>If given, the output is a level, which is written in dB against this.</summary>
    public DecibelReference? Decibels { get; init; }
}
