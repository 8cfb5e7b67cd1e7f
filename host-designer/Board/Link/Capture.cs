using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>One sample that a running board took.</summary>
/// <param name="Tick">Periods since the capture began.</param>
/// <param name="Adc">The code that was read.</param>
/// <param name="Dac">The code that it led to.</param>
/// <param name="Gap">Ticks missing just before it, dropped by an overrun or by a link that fell behind.</param>
internal readonly record struct CapturedSample(long Tick, int Adc, int Dac, long Gap);

/// <summary>Reads a board's samples as it takes them, without pausing it.</summary>
internal static class Capture
{
    private const int OverrunMask = (1 << (32 - CaptureReply.OverrunShift)) - 1;
    private const int RecordsPerFrame = CaptureReply.PackedRecords;
    private const int KeptRecords = 512;

    public static WireLimit WireLimitAt(int baud) => new(RecordsPerFrame, CaptureReply.PackedLength, KeptRecords, baud);

    /// <summary>The samples of the next <paramref name="ticks"/> periods.</summary>
    public static IEnumerable<CapturedSample> Read(BoardClient board, double rateHz, long ticks)
    {
        long? firstTick = null;
        long lastTick = -1;
        Record? before = null;
        foreach (Record record in Records(board, TimeSpan.FromSeconds(Math.Min(RecordsPerFrame / rateHz, 0.05))))
        {
            // A record has the DAC code of the sample before it, so a sample is whole only with its successor.
            if (before is { } sample && sample.Index + 1 == record.Index)
            {
                long tick = sample.Tick - (firstTick ??= sample.Tick);
                if (tick >= ticks)
                {
                    yield break;
                }

                yield return new CapturedSample(tick, sample.Adc, record.DacBefore, tick - lastTick - 1);
                lastTick = tick;
            }

            before = record;
        }
    }

    private static IEnumerable<Record> Records(BoardClient board, TimeSpan idleWait)
    {
        var live = new LiveRead(board);
        int[] reply = board.Session.Ask(Request.Capture, [], CaptureReply.Records);
        long index = reply[CaptureReply.FirstIndex],
            overruns = reply[CaptureReply.Overruns];
        for (int frames = StreamRequest.MaxFrames; ;)
        {
            long before = index;
            bool isInDoubt = false;

            // The board's counts are 32 bits wide and wrap, so only their steps are used.
            foreach (int[] frame in Batch(board, (int)index, frames))
            {
                int skipped = frame[CaptureReply.FirstIndex] - (int)index;
                if (skipped < 0)
                {
                    throw live.Restarted("capture");
                }

                // A frame may have been damaged on the way, and only a lone one can show that records are gone.
                if (isInDoubt |= skipped > 0 && frames > 1)
                {
                    continue;
                }

                index += skipped;
                overruns += frame[CaptureReply.Overruns] - (int)overruns;
                foreach (int word in frame[CaptureReply.Records..])
                {
                    long overrunsThen = overruns - ((overruns - (word >>> CaptureReply.OverrunShift)) & OverrunMask);
                    yield return new Record(
                        index,
                        index++ + overrunsThen,
                        word & Settings.MaxAdcCode,
                        (word >> CaptureReply.DacShift) & Converters.DacTop
                    );
                }
            }

            // A board that has lost records would lose more during a batch, and so they are read singly.
            frames = isInDoubt || (frames == 1 && index - before > RecordsPerFrame) ? 1 : StreamRequest.MaxFrames;
            live.Heard(index > before || isInDoubt);
            if (!isInDoubt && index - before < RecordsPerFrame / 2)
            {
                board.Wire.Wait(idleWait / 2);
            }
        }
    }

    /// <summary>Another frame follows each full one, up to the number asked for.</summary>
    private static IEnumerable<int[]> Batch(BoardClient board, int index, int frames)
    {
        int[]? frame = board.Session.Ask(Request.Capture, [index, frames], CaptureReply.Records);
        while (frame is { Length: >= CaptureReply.Records })
        {
            yield return frame.Length == CaptureReply.PackedLength ? Unpack(frame) : frame;
            bool isFull = frame.Length >= CaptureReply.Records + CaptureReply.LooseRecords;
            frame = --frames > 0 && isFull ? board.Session.AwaitMore(Request.Capture) : null;
        }
    }

    private static int[] Unpack(int[] frame)
    {
        const int Shift = CaptureReply.OverrunShift;
        return
        [
            .. frame[..CaptureReply.Records],
            .. from pair in frame[CaptureReply.Records..].Chunk(2)
            from codes in pair.Append((pair[0] >>> Shift) | (pair[1] >>> Shift << CaptureReply.DacShift))
            select (codes & ((1 << Shift) - 1)) | (frame[CaptureReply.Overruns] << Shift),
        ];
    }

    private readonly record struct Record(long Index, long Tick, int Adc, int DacBefore);
}
