namespace NanoFilter.Firmware;

/// <summary>One word: the length of the window.</summary>
internal sealed class MedianParameters(StageWords stage) : StageParameters
{
    public const int Kind = 5;

    public override bool IsValid => stage.Words.Length == 1 && Length is >= 1 and <= MaxLength && (Length & 1) == 1;

    /// <summary>The ring, and the sorted window, which is padded to a power of two.</summary>
    public override int StateBytes => 12 * Length;

    private int Length => stage.Words[0];

    public override TableStage CreateState() =>
        Length == 3 ? new MedianOfThree() : new MedianState(Length, stage.IdleTicks);
}

/// <summary>The commonest median, at a quarter of the sorted window's cost on nanoCLR.</summary>
internal sealed class MedianOfThree() : TableStage(WideBits)
{
    private int _older;
    private int _newer;

    public override int Step(int sample)
    {
        int a = _older,
            b = _older = _newer;
        _newer = sample;
        return a < b
            ? (sample < a ? a : sample > b ? b : sample)
            : (sample < b ? b : sample > a ? a : sample);
    }

    public override int Prime(int sample) => _older = _newer = sample;
}

/// <summary>The middle one of an odd number of the latest samples, of either width.</summary>
/// <remarks>
/// The window is kept twice: as a ring, which says what leaves, and sorted. The output follows from the middle of the
/// sorted window as it was, so where a decimator leaves idle ticks the sorting waits for one of them.
/// </remarks>
internal sealed class MedianState : TableStage
{
    private readonly int[] _ring;

    /// <summary>The window from index 1 on, between sentinels, so that searches need no bounds.</summary>
    private readonly int[] _sorted;
    private readonly int _length;
    private readonly int _middle;
    private readonly int _firstStride = 1;
    private readonly bool _hasIdleTicks;
    private int _newest;

    /// <summary>The sample that is yet to leave the sorted window, or <see cref="TableStage.NoOutput"/>.</summary>
    private int _leaving;

    public MedianState(int length, int idleTicks)
        : base(WideBits)
    {
        while (2 * _firstStride <= length)
        {
            _firstStride *= 2;
        }

        _length = length;
        _middle = length / 2 + 1;
        _hasIdleTicks = idleTicks > 0;
        _ring = new int[length];
        _sorted = new int[2 * _firstStride + 1];
        _sorted[0] = int.MinValue;
        Fill(_sorted, length + 1, _sorted.Length, int.MaxValue);
        Reset();
    }

    public override int Step(int sample)
    {
        if (_leaving != NoOutput)
        {
            WorkAhead();
        }

        int[] ring = _ring;
        int at = _newest;
        int leaving = ring[_newest = at = (at == 0 ? _length : at) - 1];
        ring[at] = sample;
        if (!_hasIdleTicks)
        {
            return Replace(leaving, sample)[_middle];
        }

        // The new sample is the median if it lies between the middle two of those that stay. If not, the nearer is.
        _leaving = leaving;
        int[] sorted = _sorted;
        int middle = sorted[at = _middle];
        if (sample < middle)
        {
            int below = leaving < middle ? middle : sorted[at - 1];
            return sample < below ? below : sample;
        }

        int above = leaving > middle ? middle : sorted[at + 1];
        return sample > above ? above : sample;
    }

    public override bool WorkAhead()
    {
        if (_leaving != NoOutput)
        {
            Replace(_leaving, _ring[_newest]);
            _leaving = NoOutput;
        }

        return false;
    }

    public override int Prime(int sample)
    {
        Fill(_ring, 0, _length, sample);
        Fill(_sorted, 1, _length + 1, sample);
        _leaving = NoOutput;
        return sample;
    }

    /// <summary>
    /// Finds both places by binary search, and moves the samples between them by one. Gives the sorted window.
    /// </summary>
    private int[] Replace(int leaving, int entering)
    {
        int[] sorted = _sorted;
        int belowLeaving = 0,
            belowEntering = 0,
            stride = _firstStride;
        do
        {
            if (sorted[belowLeaving + stride] < leaving)
            {
                belowLeaving += stride;
            }

            if (sorted[belowEntering + stride] < entering)
            {
                belowEntering += stride;
            }
        } while ((stride >>= 1) != 0);

        if (belowEntering > belowLeaving++)
        {
            System.Array.Copy(sorted, belowLeaving + 1, sorted, belowLeaving, belowEntering - belowLeaving);
        }
        else
        {
            System.Array.Copy(sorted, ++belowEntering, sorted, belowEntering + 1, belowLeaving - belowEntering);
        }

        sorted[belowEntering] = entering;
        return sorted;
    }
}
