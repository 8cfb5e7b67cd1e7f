namespace NanoFilter.Formats.Recordings;

/// <summary>The forms in which samples are read and written.</summary>
internal enum RecordingFormat
{
    /// <summary>Any text on the way in; comma-separated on the way out.</summary>
    Csv,
    Wav,

    /// <summary>Raw little-endian mono Q15.</summary>
    S16,
}
