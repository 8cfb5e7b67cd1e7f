namespace NanoFilter.Emulator;

/// <summary>The link to a virtual board inside this process. Waiting on it takes only virtual time.</summary>
internal sealed class EmulatorWire : IWire
{
    public const string PortName = "emulator";

    public EmulatorWire(BoardOptions options)
    {
        Board = new PoweredBoard(options);
        Baud = Board.Baud;
    }

    public PoweredBoard Board { get; }

    public string Name => PortName;

    public int Baud
    {
        get => Board.Cable.Baud ?? Board.Baud;
        set => Board.Cable = Board.Cable with { Baud = value };
    }

    public TimeSpan Now => Board.Now;

    public void Write(ReadOnlySpan<byte> bytes) => Board.Write(bytes);

    public int Read(byte[] buffer, TimeSpan timeout) => Board.Read(buffer, timeout);

    public void Wait(TimeSpan time) => Board.Wait(time);

    public void Dispose() => Board.Dispose();
}
