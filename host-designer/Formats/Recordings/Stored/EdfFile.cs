using System.Globalization;
using NanoFilter.Design;
using NanoFilter.Formats.Files;

namespace NanoFilter.Formats.Recordings;

/// <summary>The European Data Format, EDF and EDF+, and BioSemi's 24-bit form of them, BDF.</summary>
/// <remarks>A header of fixed-width text, then records, in which each signal in turn has a run of samples.</remarks>
internal sealed class EdfFile : StoredFile
{
    private const int PartBytes = 256,
        MostCachedBytes = 1 << 24;

    // The tolerance of a record's time, which is written to a few decimals.
    private const double GapShare = 1e-3;

    private readonly RecordingSource _source;
    private readonly byte[] _header;
    private readonly int _signalCount,
        _sampleBytes;
    private readonly long _recordBytes,
        _recordCount;

    public EdfFile(RecordingSource source)
        : base(source)
    {
        _source = source;
        if (!HasFirstPart(source))
        {
            throw Refusal("This has no EDF or BDF header, or only a part of one.");
        }

        _header = source.Slice(0, PartBytes).ToArray();
        _signalCount = (int)Whole(Text(252, 4), "number of signals", min: 1);
        _header =
            source.Length >= PartBytes * (_signalCount + 1)
                ? source.Slice(0, PartBytes * (_signalCount + 1)).ToArray()
                : throw Refusal("The file is truncated within its header.");
        if (Whole(Text(184, 8), "size in bytes", min: 0) != _header.Length)
        {
            throw Refusal($"The header's size, {Text(184, 8)} bytes, is not that of {_signalCount} signals.");
        }

        _sampleBytes = _header[0] == 0xFF ? 3 : 2;
        string plus = Text(192, 44) is [_, 'D', 'F', '+', 'C' or 'D', ..] reserved ? reserved[3..5] : "";
        Description = $"{(_sampleBytes == 3 ? "BDF" : "EDF")}{plus}, {8 * _sampleBytes}-bit integer";
        int[] all = [.. Enumerable.Range(0, _signalCount)],
            annotations = Array.FindAll(all, i => AreAnnotations(Of(i, 0, 16)));
        long[] lengths = [.. all.Select(i => Whole(Of(i, 216, 8), "number of samples in a record", min: 0))];
        _recordBytes = Math.Max(1, lengths.Sum() * _sampleBytes);
        _recordCount = CountRecords();
        if (annotations.Length > 0)
        {
            Notes.Add("The annotations are not a channel.");
        }

        long StartOf(int signal) => lengths.Take(signal).Sum() * _sampleBytes;
        double[]? onsetsS =
            plus != "+D" ? null
            : annotations is [int first, ..] ? Onsets(StartOf(first), lengths[first] * _sampleBytes)
            : throw Refusal("The records may have gaps between them, and no annotation gives their times.");
        foreach (int i in all.Except(annotations).Where(i => lengths[i] > 0))
        {
            Signals.Add(Signal(i, StartOf(i), lengths[i], onsetsS));
        }
    }

    private double RecordS =>
        Number(Text(244, 8), "record duration") is > 1e-12 and < 1e12 and double seconds
            ? seconds
            : throw Refusal($"A record lasts {Text(244, 8)} s, so the signals have no rate.");

    /// <summary>Text may also begin with a 0 and spaces, so check the header's size against its signal count.</summary>
    public static bool Begins(RecordingSource source) =>
        HasFirstPart(source)
        && int.TryParse(source.Slice(184, 8), CultureInfo.InvariantCulture, out int headerBytes)
        && int.TryParse(source.Slice(252, 4), CultureInfo.InvariantCulture, out int signalCount)
        && headerBytes == PartBytes * (signalCount + 1);

    public static bool AreAnnotations(string label) => label is "EDF Annotations" or "BDF Annotations";

    private static bool HasFirstPart(RecordingSource source) =>
        source.Head is [(byte)'0', (byte)' ' or 0, ..] or [0xFF, (byte)'B', (byte)'I', (byte)'O', ..]
        && source.Rewind().Length >= PartBytes;

    private string Text(int start, int length) => Wording.Printable(TextFile.Decode(_header[start..(start + length)]));

    // Each field is given for all the signals before the next begins.
    private string Of(int signal, int bytesBefore, int length) =>
        Text(PartBytes + bytesBefore * _signalCount + signal * length, length);

    private double Number(string text, string what) =>
        NumberText.TryParse(text.Replace(',', '.'), '.', out double value)
            ? value
            : throw Refusal($"The header's {what} is {Wording.Quote(text)}, which is not a number.");

    private long Whole(string text, string what, int min) =>
        long.TryParse(text, NumberStyles.Float & ~NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out long n)
        && n >= min
            ? n
            : throw Refusal($"The header's {what} is {Wording.Quote(text)}, not a whole number from {min} up.");

    // A recorder writes −1 until it closes the file.
    private long CountRecords()
    {
        long promised = Whole(Text(236, 8), "number of records", min: -1);
        (long held, long spare) = Math.DivRem(_source.Length!.Value - _header.Length, _recordBytes);
        if (promised <= 0)
        {
            Warn($"The header was never finished, and gives no length. The {held} whole records are read.");
        }
        else if (held < promised)
        {
            Warn($"The file is truncated: its header promises {promised} records. The {held} whole ones are read.");
        }
        else if (held > promised || spare > 0)
        {
            Warn($"More follows the {Wording.Count(promised, "record")} that the header promises, and is not read.");
        }

        return promised > 0 ? Math.Min(promised, held) : held;
    }

    // In each record the annotations open with its time: "+12.5", then the byte 20.
    private double[] Onsets(long start, long bytes)
    {
        double[] onsetsS = new double[_recordCount];
        for (int record = 0; record < onsetsS.Length; record++)
        {
            ReadOnlySpan<byte> list = _source.Slice(Offset(record) + start, (int)Math.Min(bytes, 64));
            list = list[..Math.Max(0, list.IndexOfAny((byte)20, (byte)21))];
            onsetsS[record] =
                double.TryParse(list, CultureInfo.InvariantCulture, out double onsetS) && double.IsFinite(onsetS)
                    ? onsetS
                    : throw Refusal($"Record {record + 1} does not give its time.");
        }

        return onsetsS;
    }

    private IEnumerable<Gap> Gaps(double[] onsetsS, long length)
    {
        (double recordS, double periodS) = (RecordS, RecordS / length);
        return from record in Enumerable.Range(1, Math.Max(0, onsetsS.Length - 1))
               let idleS = onsetsS[record] - onsetsS[record - 1] - recordS
               where Math.Abs(idleS) > Math.Max(GapShare * recordS, periodS / 2)
               let steps = idleS < 0 ? -1 : 1 + idleS / periodS
               select new Gap(record * length, 0, onsetsS[record] - idleS, onsetsS[record], steps);
    }

    private StoredSignal Signal(int i, long start, long length, double[]? onsetsS)
    {
        (string name, string unit) = (Of(i, 0, 16), Of(i, 96, 8));
        double low = Number(Of(i, 104, 8), "physical minimum"),
            lowCode = Number(Of(i, 120, 8), "digital minimum"),
            high = Number(Of(i, 112, 8), "physical maximum"),
            highCode = Number(Of(i, 128, 8), "digital maximum"),
            step = (high - low) / (highCode - lowCode),
            rateHz = length / RecordS;
        if (!double.IsNormal(step))
        {
            Warn($"{Wording.Quote(name)} has the same minimum and maximum, so its codes are read unscaled.");
            (low, lowCode, step, unit) = (0, 0, 1, "");
        }

        var rate = new SampleRate(rateHz, "the header");
        return new StoredSignal(new Channel(name, unit) { Step = Math.Abs(step) }, rate, length * _recordCount, Read)
        {
            TimeOf = onsetsS is null ? null : n => onsetsS[n / length] + n % length / rateHz,
            Gaps = [.. Gaps(onsetsS ?? [], length)],
        };

        void Read(long first, Span<double> values)
        {
            (long record, long skipped) = Math.DivRem(first, length);
            long allBytes = ((skipped + values.Length - 1) / length + 1) * _recordBytes;
            if (allBytes <= MostCachedBytes)
            {
                // One read then serves every signal.
                _source.Slice(Offset(record), (int)allBytes);
            }

            for (; !values.IsEmpty; record++, skipped = 0)
            {
                int count = (int)Math.Min(values.Length, length - skipped);
                long at = Offset(record) + start + skipped * _sampleBytes;
                ReadOnlySpan<byte> bytes = _source.Slice(at, count * _sampleBytes);
                for (int n = 0; n < count; n++)
                {
                    long code = SampleEncoding.Signed(bytes.Slice(n * _sampleBytes, _sampleBytes));
                    values[n] = low + (code - lowCode) * step;
                }

                values = values[count..];
            }
        }
    }

    private long Offset(long record) => _header.Length + record * _recordBytes;
}
