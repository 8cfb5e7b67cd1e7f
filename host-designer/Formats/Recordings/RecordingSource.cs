using NanoFilter.Formats.Files;

namespace NanoFilter.Formats.Recordings;

/// <summary>The bytes of a file or pipe, whose start can be looked at before a reader is chosen.</summary>
internal sealed class RecordingSource : IDisposable
{
    private const int HeadBytes = 16;

    private readonly byte[] _head = new byte[HeadBytes];
    private readonly int _headLength;
    private readonly IReadOnlyDictionary<string, byte[]>? _held;
    private Stream _stream;
    private byte[] _slice = [];
    private (long Start, long End) _sliced;

    public RecordingSource(string name, Stream stream)
    {
        Name = name;
        _stream = stream;
        // Devices, and the files under /proc, claim to be empty.
        Length = stream.CanSeek && stream.Length > 0 ? stream.Length : null;
        _headLength = stream.ReadAtLeast(_head, HeadBytes, throwOnEndOfStream: false);
    }

    /// <summary>One of some files in memory.</summary>
    public RecordingSource(string name, IReadOnlyDictionary<string, byte[]> held)
        : this(name, new MemoryStream(held[name], writable: false)) => _held = held;

    public string Name { get; }

    public bool IsHeld => _held is not null;

    public ReadOnlySpan<byte> Head => _head.AsSpan(0, _headLength);

    /// <summary>Null for a pipe.</summary>
    public long? Length { get; private set; }

    public long Position { get; private set; }

    /// <summary>
    /// Reads a whole number of units, or else all that is left. On a pipe it waits for one unit only.
    /// </summary>
    public int Read(Span<byte> buffer, int unitBytes)
    {
        int count = Position < _headLength ? Math.Min(_headLength - (int)Position, buffer.Length) : 0;
        Head.Slice(count > 0 ? (int)Position : 0, count).CopyTo(buffer);
        while (count < buffer.Length && (count == 0 || count % unitBytes != 0))
        {
            int read = _stream.Read(buffer[count..]);
            if (read == 0)
            {
                break;
            }

            count += read;
        }

        Position += count;
        return count;
    }

    /// <summary>All the bytes, from the start. A pipe is first copied to a file that vanishes when closed.</summary>
    public Stream Rewind()
    {
        if (Length is null)
        {
            using Stream pipe = _stream;
            _stream = ScratchFile.Create();
            _stream.Write(Head);
            pipe.CopyTo(_stream);
            Length = _stream.Length;
        }

        _stream.Position = 0;
        return _stream;
    }

    /// <summary>Bytes from anywhere, good until the next call. A part of the last read is not read again.</summary>
    public ReadOnlySpan<byte> Slice(long start, int count)
    {
        if (start < _sliced.Start || start + count > _sliced.End)
        {
            _slice = _slice.Length < count ? new byte[count] : _slice;
            Rewind().Position = start;
            _stream.ReadExactly(_slice, 0, count);
            _sliced = (start, start + count);
        }

        return _slice.AsSpan((int)(start - _sliced.Start), count);
    }

    /// <summary>Another file from the same place, or null if that has none with anything in it.</summary>
    public RecordingSource? Beside(string file)
    {
        if (_held is not null)
        {
            return _held.GetValueOrDefault(file) is [_, ..] ? new(file, _held) : null;
        }

        // Registered even if absent, so that the studio notices when it appears.
        string path = Path.Combine(Path.GetDirectoryName(Name) ?? "", file);
        InputGuard.Add(path);
        return OutputFile.HasContent(path) ? new(path, InputFile.Open(path)) : null;
    }

    public void Dispose() => _stream.Dispose();
}
