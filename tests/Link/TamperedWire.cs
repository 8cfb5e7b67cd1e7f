namespace NanoFilter.Tests.Link;

/// <summary>A wire on which a test changes what passes in either direction.</summary>
internal sealed class TamperedWire(IWire inner) : IWire
{
    private readonly Queue<byte> _arrived = [];

    public Func<byte[], byte[]> ToBoard { get; set; } = bytes => bytes;

    public Func<byte[], byte[]> ToHost { get; set; } = bytes => bytes;

    public string Name => inner.Name;

    public int Baud
    {
        get => inner.Baud;
        set => inner.Baud = value;
    }

    public TimeSpan Now => inner.Now;

    public void Write(ReadOnlySpan<byte> bytes) => inner.Write(ToBoard(bytes.ToArray()));

    public int Read(byte[] buffer, TimeSpan timeout)
    {
        if (_arrived.Count == 0)
        {
            Array.ForEach(ToHost(buffer[..inner.Read(buffer, timeout)]), _arrived.Enqueue);
        }

        int count = 0;
        while (count < buffer.Length && _arrived.TryDequeue(out buffer[count]))
        {
            count++;
        }

        return count;
    }

    public void Wait(TimeSpan time) => inner.Wait(time);

    public void Dispose() => inner.Dispose();
}
