using System.Threading;
using NanoFilter.Devices;

namespace NanoFilter.Firmware;

/// <summary>Hides mscorlib's class from the firmware, so that its two threads share virtual time.</summary>
/// <remarks>
/// The other thread runs only when this one stalls. A virtual stall never ends, so this one is unwound there and then.
/// </remarks>
internal sealed class Thread(ThreadStart work)
{
    public static void Sleep(int millis) => Board.Locator().Work(1_000_000L * millis);

    public void Start()
    {
        try
        {
            work();
        }
        catch (ThreadAbortException)
        {
            // To the other thread, this one is still in the call that stalled.
        }
    }

#pragma warning disable CA1822, IDE0060 // It has been unwound already.
    public void Abort() { }

    public void Join(int millis) { }
#pragma warning restore CA1822, IDE0060
}
