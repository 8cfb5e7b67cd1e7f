namespace NanoFilter.Tests.Recordings;

/// <summary>A stream that cannot seek and gives a few bytes at a time, as a pipe may.</summary>
internal sealed class TricklingPipe : MemoryStream
{
    public TricklingPipe() { }

    public TricklingPipe(byte[] bytes)
        : base(bytes) { }

    public override bool CanSeek => false;

    public override int Read(Span<byte> buffer) => base.Read(buffer[..Math.Min(buffer.Length, 7)]);
}
