using System;

namespace NanoFilter.Firmware;

/// <summary>Answers <see cref="Request.Capture"/>, in several steps.</summary>
/// <remarks>Encoding a word is most of the cost, so three records share two words wherever they can.</remarks>
internal sealed class CaptureFrames(LinkServer link)
{
    private const int Codes = (1 << CaptureReply.OverrunShift) - 1;
    private const int RecordsPerStep = 12;

    private readonly int[] _taken = new int[CaptureReply.Records + CaptureReply.PackedRecords];

    /// <summary>The records in <see cref="_taken"/>, or −1 before they are taken.</summary>
    private int _count = -1;

    /// <summary>How many of them have been packed, or −1 if they will not be.</summary>
    private int _packed;

    public void Answer(ISampleLoop loop)
    {
        int[] taken = _taken;
        if (_count < 0)
        {
            _count = loop.WriteCapture(taken, link.ArgumentCount == 0, link.Arguments[0]) - CaptureReply.Records;
            _packed = 0;
        }
        else if (_packed == 0 && !CanPack(taken))
        {
            int most =
                link.ArgumentCount == StreamRequest.Length
                    ? CaptureReply.LooseRecords
                    : Frame.MaxPayloadWords - CaptureReply.Records;
            _count = _count < most ? _count : most;
            Array.Copy(taken, CaptureReply.Records, link.Results, CaptureReply.Records, _count);
            _packed = -1;
        }
        else if (_packed is >= 0 and < CaptureReply.PackedRecords)
        {
            Pack(taken, link.Results);
        }
        else
        {
            Reply(taken, _packed < 0 ? CaptureReply.Records + _count : CaptureReply.PackedLength);
        }
    }

    /// <summary>A packed record has no overrun count, so it must be the reply's.</summary>
    private bool CanPack(int[] taken) =>
        _count == CaptureReply.PackedRecords
        && link.ArgumentCount == StreamRequest.Length
        && (taken[CaptureReply.Records] & ~Codes) == taken[CaptureReply.Overruns] << CaptureReply.OverrunShift;

    private void Pack(int[] taken, int[] reply)
    {
        int done = _packed,
            from = CaptureReply.Records + done,
            to = CaptureReply.Records + done / 3 * 2;
        done += RecordsPerStep;
        _packed = done = done < CaptureReply.PackedRecords ? done : CaptureReply.PackedRecords;
        for (int end = CaptureReply.Records + done; from < end; from += 3, to += 2)
        {
            int third = taken[from + 2] & Codes;
            reply[to] = (taken[from] & Codes) | (third << CaptureReply.OverrunShift);
            reply[to + 1] = (taken[from + 1] & Codes) | (third >> CaptureReply.DacShift << CaptureReply.OverrunShift);
        }
    }

    /// <summary>With a number of frames wanted, another follows each full one.</summary>
    private void Reply(int[] taken, int length)
    {
        int[] request = link.Arguments,
            reply = link.Results;
        request[StreamRequest.Index] = (reply[CaptureReply.FirstIndex] = taken[CaptureReply.FirstIndex]) + _count;
        reply[CaptureReply.Overruns] = taken[CaptureReply.Overruns];
        _count = -1;
        link.Reply(
            length,
            link.ArgumentCount != StreamRequest.Length
                || length < CaptureReply.Records + CaptureReply.LooseRecords
                || (--request[StreamRequest.Frames] & (StreamRequest.MaxFrames - 1)) == 0
        );
    }
}
