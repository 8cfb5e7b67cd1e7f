using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>One of nanoFramework's published images, and what it needs of a board.</summary>
/// <remarks>The lists are from nf-interpreter's build pipelines and its defconfig files.</remarks>
internal sealed record NanoTarget(string Name)
{
    private const string Pico = "ESP32_PICO",
        SlowCrystal = "ESP32_PSRAM_XTAL26_REV0",
        EarlyC3 = "ESP32_C3_BETA";

    /// <summary>The earliest that is known to have today's command for files.</summary>
    private static readonly Version OldestVersion = new(1, 17, 0, 335);

    public static Version PinnedVersion { get; } = new(1, 17, 0, 339);

    /// <summary>Each build pipeline numbers its own versions, and these targets come from the pinned one's.</summary>
    public bool HasPinnedVersion =>
        IsOneOf(
            $"ESP32_REV0 ESP32_REV3 ESP32_PSRAM_REV3 ESP32_BLE_REV3 ESP32_PSRAM_REV3_IPV6 {Pico} {SlowCrystal} "
                + "ESP32_ETHERNET_KIT_1.2 ESP32_WESP32 ESP32_WT32_ETH01 ESP32_OLIMEX ESP32_OLIMEX_WROVER ESP32_LILYGO "
                + "ESP32_GenericDisplay_REV0 ESP32_PSRAM_BLE_GenericGraphic_REV3 ESP_WROVER_KIT "
                + $"M5StickC M5StickCPlus M5Core M5Core2 AtomS3 {EarlyC3}"
        );

    public int DebuggerBaud =>
        IsOneOf($"{Pico} M5StickC M5StickCPlus LilygoTWatch2021") ? 115_200 : DebuggerSession.UsualBaud;

    public bool HasClockOnBootPin =>
        IsOneOf("ESP32_ETHERNET_KIT_1.2 ESP32_OLIMEX_WROVER ESP32_WESP32 ESP32_WT32_ETH01");

    private Version MinimumRevision =>
        Name.Contains("REV3", StringComparison.OrdinalIgnoreCase)
        || IsOneOf("ESP32_ETHERNET_KIT_1.2 ESP32_OLIMEX_WROVER LilygoTWatch2021 M5Core2")
            ? new(3, 0)
        : IsOneOf($"{Pico} M5StickC") ? new(1, 0)
        : IsOneOf("ESP32_C3") ? new(0, 3)
        : IsOneOf(EarlyC3) ? new(0, 2)
        : new(0, 0);

    /// <summary>The plainest image for a chip.</summary>
    public static NanoTarget For(RomChip rom) =>
        new(
            rom.Chip == Chip.C3 && rom.Revision < new Version(0, 3) ? EarlyC3
            : rom.Chip == Chip.Esp32 && rom.CrystalMhz == 26 ? SlowCrystal
            : rom.Chip!.DefaultImage
        );

    /// <summary>The named version unless it is too old, or else the pinned one, or else null for the newest.</summary>
    public Version? VersionFor(Version? named) =>
        named is not null && named < (HasPinnedVersion ? OldestVersion : new Version(1, 17, 0, 0))
            ? throw new InputException(
                $"{Name} {named} is too old: the debugger's command for files changed in late July 2026.",
                $"Name a later version, or leave out {Control.NanoFramework}."
            )
            : named ?? (HasPinnedVersion ? PinnedVersion : null);

    public string With(Version? version) => version is null ? $"the newest {Name}" : $"{Name} {version}";

    /// <summary>nanoff does not check that a named target suits the chip.</summary>
    public void RequireFit(RomChip chip)
    {
        if (chip.Revision < MinimumRevision || chip.CrystalMhz != (IsOneOf(SlowCrystal) ? 26 : 40))
        {
            throw new DeviceException(
                $"{Name} would not boot on this {chip.Description} with a {chip.CrystalMhz} MHz crystal.",
                For(chip).IsOneOf(Name) ? "Use another board." : $"Put target = \"{For(chip)}\" in nf.config."
            );
        }

        if (chip.Baud < DebuggerBaud)
        {
            throw new DeviceException(
                $"The chip answers at {chip.Baud} baud but not at {DebuggerBaud}, the speed of {Name}. Any "
                    + "nanoFramework on it is out of reach, and a new one would be too.",
                $"Try another USB cable or socket. For a PICO chip, put target = \"{Pico}\" in nf.config."
            );
        }
    }

    public bool IsOneOf(string names) => names.Split(' ').Contains(Name, StringComparer.OrdinalIgnoreCase);

    public override string ToString() => Name;
}
