using System;
using System.Runtime.CompilerServices;

namespace NanoFilter.Native;

/// <summary>One signal's filter, run a block at a time by the native engine. Only construction allocates.</summary>
/// <remarks>It needs a nanoFramework image that has the engine: see <see cref="Engine.IsPresent"/>.</remarks>
public sealed class NativeFilter
{
    private const int UnknownVersion = 1,
        Damaged = 6;

    private readonly int[] _words;
    private readonly int _highest;

    /// <summary>Loads a filter, at rest.</summary>
    /// <param name="image">What <c>nanofilter export --to runtime</c> wrote.</param>
    /// <exception cref="ArgumentException">It is damaged, or no filter image.</exception>
    /// <exception cref="NotSupportedException">The board's image has no engine.</exception>
    public NativeFilter(byte[] image)
        : this(WordsOf(image ?? throw new ArgumentNullException(nameof(image)))) { }

    /// <summary>The same, from the image's little-endian words.</summary>
    public NativeFilter(int[] image)
    {
        int[] shape = new int[3];
        int refusal = Check(image, shape);
        if (refusal != 0)
        {
            throw new ArgumentException(
                refusal == Damaged ? "This is no filter image, or it is cut short or damaged. Export it again."
                : refusal == UnknownVersion ? "The filter image is newer than the engine. Update the engine."
                : "The filter image holds a filter that cannot run. Export it again."
            );
        }

        _words = new int[shape[0]];
        _highest = (1 << (shape[1] - 1)) - 1;
        Decimation = shape[2];
        Load(_words, image);
    }

    /// <summary>The inputs for each output.</summary>
    public int Decimation { get; }

    /// <summary>Filters Q15 samples, and returns the number of outputs. The arrays may be the same.</summary>
    /// <exception cref="InvalidOperationException">The filter has 24-bit samples.</exception>
    public int Process(short[] input, short[] output, int count)
    {
        if (_highest > short.MaxValue)
        {
            throw new InvalidOperationException("The filter has 24-bit samples, which need int arrays.");
        }

        RequireRoom(input.Length, output.Length, count);
        return RunShorts(_words, input, output, count, _highest);
    }

    /// <summary>The same for samples of either width. An input beyond the filter's width saturates.</summary>
    public int Process(int[] input, int[] output, int count)
    {
        RequireRoom(input.Length, output.Length, count);
        return RunInts(_words, input, output, count, _highest);
    }

    /// <summary>Returns to rest, and restarts a decimator's count.</summary>
    public void Reset() => Clear(_words);

    private static int[] WordsOf(byte[] bytes)
    {
        int[] words = new int[(bytes.Length & 3) == 0 ? bytes.Length >> 2 : 0];
        for (int i = 0; i < words.Length; i++)
        {
            words[i] = BitConverter.ToInt32(bytes, i << 2);
        }

        return words;
    }

    private void RequireRoom(int inputLength, int outputLength, int count)
    {
        if (count < 0 || count > inputLength || (count + Decimation - 1) / Decimation > outputLength)
        {
            throw new ArgumentOutOfRangeException(nameof(count));
        }
    }

    [MethodImpl(MethodImplOptions.InternalCall)]
    private static extern int Check(int[] image, int[] shape);

    [MethodImpl(MethodImplOptions.InternalCall)]
    private static extern void Load(int[] filter, int[] image);

    [MethodImpl(MethodImplOptions.InternalCall)]
    private static extern void Clear(int[] filter);

    [MethodImpl(MethodImplOptions.InternalCall)]
    private static extern int RunShorts(int[] filter, short[] input, short[] output, int count, int highest);

    [MethodImpl(MethodImplOptions.InternalCall)]
    private static extern int RunInts(int[] filter, int[] input, int[] output, int count, int highest);
}
