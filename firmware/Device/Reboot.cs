using nanoFramework.Runtime.Native;

namespace NanoFilter.Firmware;

/// <summary>Restarts the whole chip, and not only the interpreter.</summary>
internal static class Reboot
{
    /// <summary>Time for a last short reply to leave the UART at the lowest baud.</summary>
    private const int DrainMicros = 30_000;

    /// <summary>The interpreter acts on the request only at the end of its time slice.</summary>
    private const int SliceMicros = 1_000_000;

    public static void Now()
    {
        Wait(DrainMicros);
        Power.RebootDevice();
        Wait(SliceMicros);
    }

    /// <summary>Reboots unless that has been tried. Without a mark in flash it could go on for ever.</summary>
    public static void Once()
    {
        bool hasTried = FlashFiles.Read(FlashFiles.RebootMarkName) != null;
        if (!hasTried && FlashFiles.Write(FlashFiles.RebootMarkName, new int[1]))
        {
            Now();
        }
    }

    /// <summary>Allows <see cref="Once"/> again.</summary>
    public static void Forget() => FlashFiles.Delete(FlashFiles.RebootMarkName);

    private static void Wait(int micros)
    {
        long startMicros = Clock.Micros();
        while (Clock.MicrosSince(startMicros) < micros) { }
    }
}
