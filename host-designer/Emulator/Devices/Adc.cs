using NanoFilter.Devices;

namespace System.Device.Adc;

/// <summary>Stands in for nanoFramework.System.Device.Adc.</summary>
internal sealed class AdcController
{
    private readonly Board _board = Board.Locator();

    public AdcChannel OpenChannel(int channelNumber) =>
        channelNumber is >= 0 and <= 19
            ? new AdcChannel(_board, channelNumber)
            : throw new ArgumentException("There is no such ADC channel.");
}

internal sealed class AdcChannel(Board board, int channel)
{
    public int ReadValue() =>
        channel != 9 ? board.ReadAdc(channel) : throw new NotSupportedException("The Hall sensor cannot be read.");
}
