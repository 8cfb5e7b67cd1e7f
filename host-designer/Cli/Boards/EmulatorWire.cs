using NanoFilter.Emulator;
using NanoFilter.Link;

namespace NanoFilter.Cli;

/// <summary>The link to a virtual board inside this process. Waiting on it takes only virtual time.</summary>
internal sealed class EmulatorWire(BoardOptions options) : IWire
{
    public const string PortName = "emulator";

    private readonly PoweredBoard _board = new(options);

    public string Name => PortName;

    public int Baud => options.Settings.Baud;

    public TimeSpan Now => _board.Now;

    public void Write(ReadOnlySpan<byte> bytes) => _board.Write(bytes);

    public int Read(byte[] buffer, TimeSpan timeout) => _board.Read(buffer, timeout);

    public void Wait(TimeSpan time) => _board.Wait(time);

    public void Dispose() => _board.Dispose();
}
