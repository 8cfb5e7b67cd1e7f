using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace NanoFilter.Board;

/// <summary>An advisory lock on a serial device, as picocom and pySerial take it. Unix only.</summary>
/// <remarks>The port class asks the terminal driver for exclusive use, but that does not hold against root.</remarks>
internal static class PortLock
{
    private const int ExclusiveWithoutWaiting = 2 | 4;

    // O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC, and then EWOULDBLOCK.
    private static readonly int OpenFlags = OperatingSystem.IsLinux() ? 0x80902 : 0x1020006;
    private static readonly int WouldBlock = OperatingSystem.IsLinux() ? 11 : 35;

    public const int AccessDenied = 13;
    public const int Busy = 16;

    /// <summary>The lock lasts until the handle is closed. A failure has the error number as its HResult.</summary>
    public static SafeFileHandle Take(string path)
    {
        int descriptor = Open(Encoding.UTF8.GetBytes($"{path}\0"), OpenFlags);
        if (descriptor < 0)
        {
            throw Failure(Marshal.GetLastPInvokeError());
        }

        var handle = new SafeFileHandle(descriptor, ownsHandle: true);
        if (Lock(descriptor, ExclusiveWithoutWaiting) != 0 && Marshal.GetLastPInvokeError() == WouldBlock)
        {
            handle.Dispose();
            throw Failure(Busy);
        }

        return handle;
    }

    private static IOException Failure(int errorNumber) =>
        new(Marshal.GetPInvokeErrorMessage(errorNumber), errorNumber);

    [DllImport("libc", EntryPoint = "open", SetLastError = true)]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "flock", SetLastError = true)]
    private static extern int Lock(int descriptor, int operation);
}
