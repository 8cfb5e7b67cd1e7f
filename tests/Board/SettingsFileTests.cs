using NanoFilter.Emulator;
using NanoFilter.Firmware;
using NanoFilter.Tests.Firmware;

namespace NanoFilter.Tests.Load;

/// <summary>Boards hold files like these, so they are never regenerated.</summary>
public sealed class SettingsFileTests
{
    private static readonly int[] SeveralInputs =
    [1414743630, 1, 15, 115200, 32, 33, 6, 0, 7, 1, 1371, 49152, 7, 3, 149478612];

    private static readonly int[] FormatTwo =
    [
        1414743630, 2, 24, 921600, 43, 44, 8, 0, 7, 1, 2000, 49152,
        9, 2, 47, 9, -2, -2, -2, -2, 2, 1449197641, 46530, 637502646,
    ];

    [Fact]
    public void FormatOne_WithSeveralInputs_BootsWhole()
    {
        Settings read = Boot("ESP32_REV0", ("settings.bin", SeveralInputs)).Settings;

        Assert.Equal([6, 7, 3], read.InputAdcChannels);
        Assert.Equal((115200, 32, 33, 1371), (read.Baud, read.TxPin, read.RxPin, read.AdcZero));
        Assert.Equal(OutputKind.Dac, read.Output);
    }

    [Fact]
    public void FormatTwo_BootsWhole()
    {
        Settings read = Boot("ESP32_S3_OCTAL", ("settings.bin", FormatTwo)).Settings;

        Assert.Equal([8, 9], read.InputAdcChannels);
        Assert.Equal(["I", "aVµ"], ChannelNames.Unpack(read.NameWords));
        Assert.Equal((Chip.S3, OutputKind.Pin, 47, 2000), (read.Chip, read.Output, read.OutputPin, read.AdcZero));
        Assert.Equal(FormatTwo, read.ToWords());
    }

    /// <summary>The ESP32's link pin 32 would be the flash's on an S3.</summary>
    [Fact]
    public void AnotherChipsFile_IsPassedOver_AndReported()
    {
        BoardInfo info = Boot("ESP32_S3_QUAD", ("settings.bin", SeveralInputs));

        Assert.Equal((43, 44), (info.Settings.TxPin, info.Settings.RxPin));
        Assert.Contains("another chip", Assert.Single(info.Health.Problems(info.Settings)));
    }

    [Theory]
    [InlineData(21, 21)]
    [InlineData(9, 47)] // The first input's pin.
    [InlineData(30, 47)] // The flash's.
    public void Changes_KeepWhatTheyDoNotState_AndAreDroppedIfTheyCannotWork(int pin, int expected)
    {
        int[] changes = WantedSettings.None.With(SettingKey.OutputPin, pin).ToWords();
        Settings wanted = Settings.Parse(FormatTwo)!;
        wanted.OutputPin = expected;

        BoardInfo info = Boot("ESP32_S3_QUAD", ("settings.bin", FormatTwo), ("new-settings.bin", changes));

        Assert.Equal(wanted.ToWords(), info.Settings.ToWords());
    }

    private static BoardInfo Boot(string target, params (string Name, int[] Words)[] files)
    {
        var options = new BoardOptions { Target = target };
        Array.ForEach(files, file => options.Flash.Write(file.Name, Words.ToBytes(file.Words)));
        using BoardClient board = options.Connect();
        return board.ReadInfo();
    }
}
