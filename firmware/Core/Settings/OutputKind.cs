namespace NanoFilter.Firmware;

/// <summary>What the filter drives. A settings file holds these numbers.</summary>
internal enum OutputKind
{
    Dac = 0,
    Pwm = 1,

    /// <summary>High while any channel's output is above zero.</summary>
    Pin = 2,
    None = 3,
}
