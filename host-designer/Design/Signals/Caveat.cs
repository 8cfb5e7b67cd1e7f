namespace NanoFilter.Design.Signals;

/// <summary>Why what looks like interference may be the signal.</summary>
internal enum Caveat
{
    None,

    /// <summary>Without it, only noise would be left.</summary>
    NothingElse,

    /// <summary>It is not there for most of the time.</summary>
    ComesAndGoes,

    /// <summary>Its amplitude changes, as a signal's does.</summary>
    Varies,

    /// <summary>It is a multiple of another tone, or has multiples, or lies among tones of its own size.</summary>
    AmongTones,

    /// <summary>It is near mains, but not as exact as mains.</summary>
    OffMains,

    /// <summary>It stays, but so does everything else, or the recording is too short to tell.</summary>
    NoContrast,

    /// <summary>Short events stand out of the noise there.</summary>
    HoldsEvents,

    /// <summary>Weak tones stand out of the noise there.</summary>
    HoldsTones,

    /// <summary>The noise is far larger than what it would leave.</summary>
    OutweighsTheRest,

    /// <summary>A gap lies between the signal and the noise.</summary>
    BandOfItsOwn,

    /// <summary>The signal has sharp features of its own.</summary>
    SharpSignal,

    /// <summary>The spikes come at the pace of a heartbeat.</summary>
    Rhythmic,

    /// <summary>A slow signal looks just like drift.</summary>
    MayBeSlowSignal,

    /// <summary>The user asked to keep that frequency.</summary>
    InKeptBand,
}
