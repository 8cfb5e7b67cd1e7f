using System.Runtime.InteropServices;

namespace NanoFilter.Formats.Recordings;

/// <summary>Writes filtered frames.</summary>
internal abstract class SampleWriter(Stream stream)
{
    /// <summary>Whether <see cref="Write"/> wants each frame's time.</summary>
    public virtual bool NeedsTimes => false;

    protected Stream Stream => stream;

    /// <typeparam name="T">A double in the input's units, or a short where the file holds Q15.</typeparam>
    /// <param name="frames">Samples, a frame after another.</param>
    /// <param name="timesS">Each frame's time, if <see cref="NeedsTimes"/>.</param>
    public void Write<T>(ReadOnlySpan<T> frames, ReadOnlySpan<double> timesS)
        where T : unmanaged
    {
        if (typeof(T) == typeof(short))
        {
            WriteBytes(MemoryMarshal.AsBytes(frames));
        }
        else
        {
            WriteValues(MemoryMarshal.Cast<T, double>(frames), timesS);
        }
    }

    public virtual void Finish() => stream.Flush();

    protected virtual void WriteBytes(ReadOnlySpan<byte> bytes) => stream.Write(bytes);

    protected abstract void WriteValues(ReadOnlySpan<double> frames, ReadOnlySpan<double> timesS);
}
