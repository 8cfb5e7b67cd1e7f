using System;

namespace NanoFilter.Firmware;

/// <summary>The latest outputs of every channel, kept until the host has them. It never allocates.</summary>
/// <remarks>
/// Values lie as they travel, so a frame is filled by a native copy. Their indices wrap, and only differences are used.
/// </remarks>
internal sealed class StreamRing(int channels) : IStreamSource
{
    private const int RingWords = 1024;
    private const int SpareRows = 3;

    /// <summary>Rows from before the last so many overruns are given up, since their times are not known.</summary>
    private const int Marks = 16;

    private readonly int[] _ring = new int[RingWords];

    // Where ticks were dropped, and how many had been until then.
    private readonly int[] _markIndices = new int[Marks],
        _markOverruns = new int[Marks];

    // A new low half clears the high half beside it, and rows may come between the steps of an answer.
    private readonly int _capacity = (2 * RingWords - 1) / channels * channels - SpareRows * channels;
    private int _step;
    private int _first;
    private int _count;
    private int _written;
    private int _oldest;
    private int _newestMark;
    private int _overruns;

    public void Restart()
    {
        _written = _oldest = _overruns = _step = 0;
        Array.Clear(_markIndices, 0, Marks);
    }

    public void Put(int value)
    {
        int index = _written++,
            at = (index >> 1) & (RingWords - 1);
        int[] ring = _ring;
        ring[at] = (index & 1) == 0 ? value & 0xFFFF : ring[at] | (value << 16);
    }

    /// <summary>Notes ticks that were dropped since the last row.</summary>
    public void Drop(int ticks)
    {
        if (_markIndices[_newestMark] != _written)
        {
            int mark = _newestMark = (_newestMark + 1) & (Marks - 1);
            _oldest = _markIndices[mark];
            _markIndices[mark] = _written;
            _markOverruns[mark] = _overruns;
        }

        // The mark that was given up may be that of the rows which an answer has just found.
        _step = _step == 1 ? 0 : _step;
        _overruns += ticks;
    }

    /// <summary>Takes four steps for each frame, so that none is long. No frame has an overrun inside it.</summary>
    public void Answer(LinkServer link)
    {
        int written = _written,
            first = _first;
        switch (_step++)
        {
            case 0:
                int kept = written - _oldest,
                    behind = written - link.Arguments[StreamRequest.Index];
                kept = kept < 0 || kept > _capacity ? _capacity : kept;

                // Indices that are left behind would come round again, so they are drawn along.
                _oldest = written - kept;
                if (written - _markIndices[_newestMark] > kept)
                {
                    _markIndices[_newestMark] = _oldest;
                }

                _first = written - (behind < 0 || behind > kept ? kept : behind);
                break;
            case 1:
                int count = written - first,
                    overruns = _overruns,
                    room = (StreamReply.MaxValues - (first & 1)) / channels * channels;
                for (int mark = _newestMark, end = mark - Marks, until; mark > end; mark--)
                {
                    if ((until = _markIndices[mark & (Marks - 1)] - first) <= 0)
                    {
                        break;
                    }

                    count = until;
                    overruns = _markOverruns[mark & (Marks - 1)];
                }

                _count = count > room ? room : count;
                link.Results[StreamReply.Facts] = overruns;
                break;
            case 2:
                int[] reply = link.Results;
                int words = ((first & 1) + _count + 1) >> 1,
                    at = (first >> 1) & (RingWords - 1);
                int unwrapped = words > RingWords - at ? RingWords - at : words;
                Array.Copy(_ring, at, reply, StreamReply.Values, unwrapped);
                if (unwrapped < words)
                {
                    Array.Copy(_ring, 0, reply, StreamReply.Values + unwrapped, words - unwrapped);
                }

                // A link that is starved may have come back only after the ring had moved past them.
                _step = written - first < 2 * RingWords ? _step : 0;
                break;
            default:
                _step = 0;
                StreamFrames.Reply(link, first, _count, hasMore: written != first + _count);
                break;
        }
    }
}
