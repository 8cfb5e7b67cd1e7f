using NanoFilter.Devices;

namespace System.Device.Gpio;

internal enum PinMode
{
    Output = 3,
}

/// <summary>Stands in for nanoFramework.System.Device.Gpio.</summary>
internal sealed class GpioController
{
    private readonly Board _board = Board.Locator();

    /// <summary>An output starts low.</summary>
    public GpioPin OpenPin(int pinNumber, PinMode mode)
    {
        _board.OpenOutputPin(mode == PinMode.Output ? pinNumber : throw new NotSupportedException());
        _board.WritePin(isHigh: false);
        return new GpioPin(_board);
    }
}

internal sealed class GpioPin(Board board)
{
    private bool _isHigh;

    public void Toggle() => board.WritePin(_isHigh = !_isHigh);
}
