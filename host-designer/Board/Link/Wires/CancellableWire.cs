namespace NanoFilter.Board;

/// <summary>A wire that waits in short slices, so that all work on the link can be stopped.</summary>
internal sealed class CancellableWire(IWire inner, CancellationToken cancel) : IWire
{
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(50);

    public string Name => inner.Name;

    public int Baud
    {
        get => inner.Baud;
        set => inner.Baud = value;
    }

    public TimeSpan Now => inner.Now;

    public void Write(ReadOnlySpan<byte> bytes) => inner.Write(bytes);

    public int Read(byte[] buffer, TimeSpan timeout)
    {
        TimeSpan end = Now + timeout;
        int count;
        do
        {
            count = inner.Read(buffer, NextSlice(end));
        } while (count == 0 && Now < end);

        return count;
    }

    public void Wait(TimeSpan time)
    {
        for (TimeSpan end = Now + time; Now < end;)
        {
            inner.Wait(NextSlice(end));
        }
    }

    public void Dispose() => inner.Dispose();

    private TimeSpan NextSlice(TimeSpan end)
    {
        cancel.ThrowIfCancellationRequested();
        return TimeSpan.FromTicks(Math.Clamp((end - Now).Ticks, 0, Slice.Ticks));
    }
}
