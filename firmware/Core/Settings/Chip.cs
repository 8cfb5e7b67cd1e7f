namespace NanoFilter.Firmware;

/// <summary>One kind of chip: all that the firmware, the host and the emulator need to know of it.</summary>
/// <remarks>A set of GPIOs has a bit for each.</remarks>
internal sealed partial class Chip
{
    /// <summary>ESP-IDF's number for it, which a settings file holds.</summary>
    public int Id;

    /// <summary>As its bootloader gives it.</summary>
    public string Name = "";

    /// <summary>What the name of every nanoFramework image for it contains. The original has none.</summary>
    public string Mark = "";

    /// <summary>nanoFramework's images, separated by spaces. The first is the default.</summary>
    public string Images = "";

    public int ClockMhz;

    /// <summary>The images that leave the clock at ESP-IDF's 160 MHz.</summary>
    public string SlowImages = "";

    public bool IsRiscV;

    /// <summary>Whether the native engine has a port for it.</summary>
    public bool HasEnginePort;

    public long Pins,
        InputOnlyPins,
        FlashPins,
        UsbPins;

    /// <summary>These are taken where the image's name contains <see cref="PsramMark"/>.</summary>
    public long PsramPins;
    public string PsramMark = "";

    /// <summary>UART0's pins, which a board's USB bridge is wired to.</summary>
    public int ConsoleTxPin,
        ConsoleRxPin;

    /// <summary>The BOOT button's, which rests high.</summary>
    public int BootPin;

    /// <summary>The GPIO of each ADC channel, or <see cref="NoPin"/>.</summary>
    public int[] AdcPins = new int[0];

    public int[] DacPins = new int[0];

    // What applies without settings.
    public int DefaultBaud,
        DefaultTxPin,
        DefaultRxPin,
        DefaultAdcChannel,
        DefaultOutputPin;

    public const int NoPin = -1;

    public bool HasDac => DacPins.Length > 0;

    public OutputKind DefaultOutput => HasDac ? OutputKind.Dac : OutputKind.Pwm;

    /// <summary>The chip that runs a nanoFramework image, since nanoFramework does not say which it is.</summary>
    public static Chip OfImage(string name)
    {
        Chip found = Esp32;
        foreach (Chip chip in All)
        {
            found = chip != Esp32 && name.IndexOf(chip.Mark) >= 0 ? chip : found;
        }

        return found;
    }

    public static bool Holds(long pins, int gpio) => gpio is >= 0 and < 64 && ((pins >> gpio) & 1) != 0;

    public bool IsAdcChannel(int channel) => channel >= 0 && channel < AdcPins.Length && AdcPins[channel] != NoPin;

    private static long Span(int first, int last) => (1L << (last + 1)) - (1L << first);
}
