namespace NanoFilter.Board;

/// <summary>Which GPIO of an original ESP32 is behind each channel, and which are free for other uses.</summary>
internal static class Esp32Pins
{
    private static readonly int[] Adc1 = [36, 37, 38, 39, 32, 33, 34, 35],
        Adc2 = [4, 0, 2, 15, 13, 12, 14, 27, 25, 26];

    public static int OfAdc(int channel) => channel < Adc1.Length ? Adc1[channel] : Adc2[channel - 10];

    public static int OfDac(int channel) => 25 + channel;

    public static bool Exists(int gpio) => gpio is not (< 0 or 20 or 24 or (>= 28 and <= 31) or > 39);

    /// <summary>Why a GPIO cannot carry the link, or null if it can.</summary>
    public static string? Obstacle(int gpio, bool isOutput, bool hasPsram) =>
        gpio switch
        {
            _ when !Exists(gpio) => "does not exist",
            >= 6 and <= 11 => "is wired to the flash chip",
            16 or 17 when hasPsram => "is wired to the PSRAM",
            >= 34 when isOutput => "can only be an input",
            _ => null,
        };
}
