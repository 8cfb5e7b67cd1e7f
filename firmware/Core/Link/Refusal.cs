namespace NanoFilter.Firmware;

/// <summary>Why the board turned a request or an image down. The numbers travel on the link.</summary>
internal enum Refusal
{
    None = 0,
    UnknownVersion = 1,
    UnknownRequest = 2,
    BadArgument = 3,

    /// <summary>The request goes on with an upload, a probe, vectors or a stream, and none is under way.</summary>
    NotStarted = 4,
    NoFilter = 5,
    Damaged = 6,
    Malformed = 7,
    Overflows = 8,
    Unstable = 9,
    OutOfMemory = 10,
    FlashFailed = 11,

    /// <summary>The firmware met an exception, which the ReadFailure request gives.</summary>
    Failed = 12,

    /// <summary>The filter is for samples of another width than the source's.</summary>
    WrongWidth = 13,

    /// <summary>The filter is for another rate than that of the sensor's own clock.</summary>
    WrongRate = 14,

    /// <summary>The link is on the console's pins, and the debugger could not be disconnected from them.</summary>
    DebuggerListens = 20,
}
