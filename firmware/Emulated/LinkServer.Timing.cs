using NanoFilter.Devices;

namespace NanoFilter.Firmware;

internal sealed partial class LinkServer
{
    partial void Stepping()
    {
        if (_state != State.Idle)
        {
            Board.Locator().StepLink(_state == State.Encoding);
        }
    }
}
