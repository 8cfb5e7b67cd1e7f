using NanoFilter.Devices;

namespace System.Device.Adc;

/// <summary>Stands in for nanoFramework.System.Device.Adc.</summary>
internal sealed class AdcController
{
    private readonly Board _board = Board.Locator();

    public AdcChannel OpenChannel(int channelNumber) =>
        _board.HasAdcChannel(channelNumber)
            ? new AdcChannel(_board, channelNumber)
            : throw new ArgumentException("There is no such ADC channel.");
}

internal sealed class AdcChannel(Board board, int channel)
{
    public int ReadValue() => board.ReadAdc(channel);
}
