using System;

namespace NanoFilter.Firmware;

/// <summary>The latest rows of a stream, kept until the host has them. It never allocates.</summary>
/// <remarks>
/// The ring holds 16-bit values as they travel, so a frame is filled by a native copy. A 24-bit sample takes two
/// values. Indices wrap, and only their differences are used.
/// </remarks>
internal sealed partial class StreamRing(int sampleBits) : IStreamSource
{
    /// <summary>A few rows fewer than this are kept.</summary>
    public const int RingValues = 2048;

    private const int RingWords = RingValues / 2;
    private const int SpareRows = 3;

    /// <summary>Rows from before the last so many overruns are given up, since their times are not known.</summary>
    private const int Marks = 16;

    /// <summary>Whether the host's last request was a quarter of the ring behind.</summary>
    public bool IsBehind;

    private readonly int[] _ring = new int[RingWords];

    /// <summary>Each channel's latest output, which the rows of a decimator's inputs repeat.</summary>
    private readonly int[] _latest = new int[Settings.MaxInputs];

    // Where ticks were dropped, and how many had been until then.
    private readonly int[] _markIndices = new int[Marks],
        _markOverruns = new int[Marks];
    private readonly bool _isWide = sampleBits > TableStage.NarrowBits;
    private bool _hasInputs;

    /// <summary>Whether a channel has a single value in a row, so that two channels share a word.</summary>
    private bool _isPacked;
    private int _rowValues;
    private int _capacity;
    private int _step;
    private int _first;
    private int _count;
    private int _written;
    private int _oldest;
    private int _newestMark;
    private int _overruns;

    public void Restart(int channels, bool hasInputs)
    {
        int row = _rowValues = StreamReply.RowValues(channels, hasInputs, sampleBits);
        _hasInputs = hasInputs;
        _isPacked = row == channels;

        // A new low half clears the high half beside it, and rows may come between the steps of an answer.
        _capacity = ((RingValues - 1) / row - SpareRows) * row;
        _written = _oldest = _overruns = _step = 0;
        IsBehind = false;
        Array.Clear(_markIndices, 0, Marks);
        while (channels > 0)
        {
            _latest[--channels] = TableStage.NoOutput;
        }
    }

    /// <summary>Takes what a tick brought one channel. The output may be <see cref="TableStage.NoOutput"/>.</summary>
    public void Put(int channel, int code, int output)
    {
        int index = _written,
            at = (index >> 1) & (RingWords - 1);
        if (_isPacked)
        {
            if (output != TableStage.NoOutput)
            {
                _ring[at] = (index & 1) == 0 ? output & 0xFFFF : _ring[at] | (output << 16);
                _written = index + 1;
                Keeping();
            }

            return;
        }

        if (output != TableStage.NoOutput)
        {
            _latest[channel] = output;
        }
        else if (!_hasInputs || (output = _latest[channel]) == TableStage.NoOutput)
        {
            return;
        }

        if (!_isWide)
        {
            output = (code & 0xFFFF) | (output << 16);
        }
        else if (_hasInputs)
        {
            // Such a channel starts at an even word, so the ring does not wrap inside it.
            _ring[at++] = code;
            index += 2;
        }

        _ring[at] = output;
        _written = index + 2;
        Keeping();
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

        // An answer in progress may have chosen rows whose mark has just been overwritten, so it starts again.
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

                // An index that stood still would look recent once the count had wrapped, so old ones move up.
                _oldest = written - kept;
                if (written - _markIndices[_newestMark] > kept)
                {
                    _markIndices[_newestMark] = _oldest;
                }

                _first = written - (behind < 0 || behind > kept ? kept : behind);
                IsBehind = behind > RingValues / 4;
                break;
            case 1:
                int count = written - first,
                    overruns = _overruns,
                    room = (StreamReply.MaxValues - (first & 1)) / _rowValues * _rowValues;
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

                // If the link got no time for long, these rows may have been overwritten since they were chosen.
                _step = written - first < RingValues ? _step : 0;
                break;
            default:
                _step = 0;
                StreamFrames.Reply(link, first, _count, hasMore: written != first + _count);
                break;
        }
    }

    /// <summary>Lets the emulator see the time that this takes. On a board it is no code.</summary>
    partial void Keeping();
}
