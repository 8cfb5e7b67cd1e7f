namespace NanoFilter.Board;

/// <summary>A byte stream to a board, and the host's clock, which for a virtual board is virtual too.</summary>
internal interface IWire : IDisposable
{
    string Name { get; }

    int Baud { get; set; }

    TimeSpan Now { get; }

    void Write(ReadOnlySpan<byte> bytes);

    /// <summary>Returns as soon as some bytes have come, or with none once the timeout is over.</summary>
    int Read(byte[] buffer, TimeSpan timeout);

    void Wait(TimeSpan time);
}
