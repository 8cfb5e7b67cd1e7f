namespace NanoFilter.Design;

/// <summary>A FIR's taps, arranged for instructions that multiply pairs of 16-bit numbers into 32-bit sums.</summary>
/// <remarks>
/// A lane holds two neighbouring samples and yields two neighbouring outputs, so one load serves both: the later
/// output takes the same taps moved by one. The whole sum can need 44 bits, so the steps are cut into runs whose sums
/// fit 32 bits for any input.
/// </remarks>
internal sealed class TapSchedule
{
    // Times the largest sample, 32768, this is just inside 32 bits.
    private const int LargestRunWeight = 65535;

    private readonly List<Step> _steps = [];
    private readonly List<int> _runEnds = [];
    private int _evenWeight,
        _oddWeight;

    public TapSchedule(ReadOnlySpan<short> taps)
    {
        // Oldest sample first, with a zero at each end.
        short[] padded = [0, .. taps, 0, 0];
        padded.AsSpan(1, taps.Length).Reverse();
        for (int offset = 0; offset <= taps.Length; offset += 2)
        {
            short before = padded[offset],
                first = padded[offset + 1],
                second = padded[offset + 2];
            if (first == short.MinValue)
            {
                // Beside another −32768 it would overflow by itself.
                Add(offset, (first, 0), (0, first));
                first = 0;
            }

            Add(offset, (first, second), (before, first));
        }

        _runEnds.Add(_steps.Count);
        (Steps, RunEnds) = (_steps.ToArray(), _runEnds.ToArray());
    }

    public Step[] Steps { get; }

    /// <summary>For each run, the index after its last step.</summary>
    public int[] RunEnds { get; }

    private static int Weight((short Low, short High) pair) => Math.Abs((int)pair.Low) + Math.Abs((int)pair.High);

    private static int Pack((short Low, short High) pair) => (ushort)pair.Low | (pair.High << 16);

    private void Add(int offset, (short, short) even, (short, short) odd)
    {
        if (Weight(even) + Weight(odd) == 0)
        {
            return;
        }

        if (Math.Max(_evenWeight + Weight(even), _oddWeight + Weight(odd)) > LargestRunWeight)
        {
            _runEnds.Add(_steps.Count);
            (_evenWeight, _oddWeight) = (0, 0);
        }

        _evenWeight += Weight(even);
        _oddWeight += Weight(odd);
        _steps.Add(new Step(offset, Pack(even), Pack(odd)));
    }

    /// <summary>
    /// Where to load, counted from the oldest sample, and the pair of taps for each of the two outputs.
    /// </summary>
    internal readonly record struct Step(int Offset, int EvenTaps, int OddTaps);
}
