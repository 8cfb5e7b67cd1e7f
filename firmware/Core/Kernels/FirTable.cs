namespace NanoFilter.Firmware;

/// <summary>The taps of a FIR stage, folded if they mirror, in groups of terms for <see cref="FirTable"/>.</summary>
/// <remarks>
/// A term of 16-bit samples has two taps, h0 + h1·2^32. Times x1 + x0·2^32, that has h0·x0 + h1·x1 in its upper half.
/// A group's taps are small enough for each half of its sum to fit 32 bits. Larger ones leave only their lower bits
/// there, and the upper bits make a further group.
/// A term of wider samples has one tap.
/// </remarks>
internal sealed class FirCoefficients : StageCoefficients
{
    public const int MostTerms = 16;

    /// <summary>Up to this length, a second ring costs more than folding saves.</summary>
    private const int LongestUnfolded = 36;
    private const int LowBits = 6;

    public readonly int Shift;
    public readonly int SampleBits;

    /// <summary>What the older half is multiplied by, or 0 if the taps are not folded.</summary>
    public readonly int MirrorSign;

    /// <summary>The lag at which a folded line's older half begins, and its tap if that is its own mirror.</summary>
    public readonly int MiddleLag,
        MiddleTap;

    /// <summary>The samples in a ring.</summary>
    public readonly int RingLength;

    private readonly int _length;

    /// <summary>The taps that go into terms.</summary>
    private readonly int _count;

    public FirCoefficients(int[] taps, int shift, int sampleBits)
    {
        Shift = shift;
        SampleBits = sampleBits;
        MirrorSign = taps.Length > LongestUnfolded ? MirrorSignOf(taps) : 0;
        _length = taps.Length;
        _count = MirrorSign == 0 ? _length : _length / 2;
        MiddleLag = (_length - 1) / 2;
        MiddleTap = MirrorSign == 0 || (_length & 1) == 0 ? 0 : taps[MiddleLag];
        RingLength = MirrorSign == 0 ? _length : MiddleLag + 2;
        for (int lag = 0; lag < _count; lag += 2 * MostTerms)
        {
            int end = lag + 2 * MostTerms < _count ? lag + 2 * MostTerms : _count;
            if (sampleBits == TableStage.NarrowBits)
            {
                AddPaired(taps, lag, end);
            }
            else
            {
                Add(taps, lag, end, 0);
                Add(taps, lag + 1, end, 0);
            }
        }
    }

    public Group? First { get; private set; }

    /// <summary>1 for symmetric taps, −1 for antisymmetric ones, else 0. One tap has no mirror.</summary>
    public static int MirrorSignOf(int[] taps)
    {
        bool isEven = taps.Length > 1,
            isOdd = isEven;
        for (int i = 0, j = taps.Length - 1; i <= j; i++, j--)
        {
            isEven &= taps[i] == taps[j];
            isOdd &= taps[i] == -taps[j];
        }

        return isEven ? 1
            : isOdd ? -1
            : 0;
    }

    public override TableStage CreateState() => new FirTable(this);

    private static int Size(int tap) => tap < 0 ? -tap : tap;

    /// <summary>
    /// Adds taps from both ends, the smaller first, while their sum cannot overflow 32 bits. Each tap left in the
    /// middle is split: its low bits stay in this group, and its high bits go in another.
    /// </summary>
    private void AddPaired(int[] taps, int start, int end)
    {
        int room = MirrorSign == 0 ? ushort.MaxValue : short.MaxValue,
            from = start,
            to = end;
        while (from < to)
        {
            bool isFirst = Size(taps[from]) <= Size(taps[to - 1]);
            room -= Size(taps[isFirst ? from : to - 1]);
            if (room < (to - from - 1) << LowBits)
            {
                break;
            }

            from += isFirst ? 1 : 0;
            to -= isFirst ? 0 : 1;
        }

        Add(taps, from, to, LowBits);
        Add(taps, start, end, 0);
        for (int lag = from; lag < to; lag++)
        {
            long upper = taps[lag] >> LowBits << LowBits;
            First!.Taps[(lag - start) >> 1] -= upper << (32 * ((lag - start) & 1));
        }
    }

    private void Add(int[] taps, int lag, int end, int up)
    {
        if (lag >= end)
        {
            return;
        }

        // Terms are summed two at a time.
        bool isPaired = SampleBits == TableStage.NarrowBits;
        long[] table = new long[(end - lag + 3) / 4 * 2];
        for (int i = 0; lag + i < end; i += isPaired ? 1 : 2)
        {
            table[i >> 1] += (long)(taps[lag + i] >> up) << (32 * (i & 1));
        }

        int older = 2 * RingLength + _length - (isPaired ? 2 : 1) - lag - MiddleLag;
        First = new Group(table, lag, older, up, First);
    }

    public sealed class Group(long[] taps, int newer, int older, int up, Group? next)
    {
        public readonly long[] Taps = taps;
        public readonly int Twos = taps.Length / 2;

        /// <summary>How far the first term's samples lie from the newest, in the line.</summary>
        public readonly int Newer = newer,
            Older = older;

        /// <summary>The bits by which its taps were shifted down.</summary>
        public readonly int Up = up;
        public readonly Group? Next = next;
    }
}

/// <summary>A FIR stage: the exact sum, rounded half up, saturated.</summary>
/// <remarks>
/// An ESP32 copies an array a byte at a time, so no sample moves. The line is a ring that holds each entry twice, so
/// that a window never wraps. With mirrored taps a second ring follows it, for the older half: its pairs are swapped,
/// and negated if the taps are. Everything is <c>long</c>, which costs no more than <c>int</c>, while widening does.
/// </remarks>
internal sealed class FirTable : TableStage
{
    /// <summary>For the terms that fill up a group, whose taps are 0.</summary>
    private const int Spare = 4;

    private readonly long[] _line;

    // These follow from the coefficients. They are kept here so that each costs a sample one field and not two.
    private readonly FirCoefficients.Group _first;
    private readonly int _ringLength;
    private readonly int _middleLag;
    private readonly long _middleTap;
    private readonly long _sign;
    private readonly bool _isFolded;
    private readonly long _half;
    private readonly int _shift;

    /// <summary>
    /// The shift that extracts a packed pair's upper half, and the bias that keeps its lower half from borrowing.
    /// Both are 0 for wide samples, which are not packed.
    /// </summary>
    private readonly int _down;
    private readonly long _bias;

    private int _newest;
    private long _previous;

    public FirTable(FirCoefficients coefficients)
        : base(coefficients.SampleBits)
    {
        _first = coefficients.First!;
        _ringLength = coefficients.RingLength;
        _middleLag = coefficients.MiddleLag;
        _middleTap = coefficients.MiddleTap;
        _sign = coefficients.MirrorSign;
        _isFolded = _sign != 0;
        _shift = coefficients.Shift;
        _half = 1 << (_shift - 1);
        _down = coefficients.SampleBits == NarrowBits ? 32 : 0;
        _bias = _down == 0 ? 0 : int.MaxValue;
        _line = new long[(_isFolded ? 4 : 2) * _ringLength + Spare];
    }

    public override int Step(int sample)
    {
        long[] x = _line;
        int length = _ringLength,
            down = _down,
            at = _newest;
        long sum = _half,
            bias = _bias,
            entry = sample;
        bool isFolded = _isFolded;
        _newest = at = (at == 0 ? length : at) - 1;
        if (down != 0)
        {
            entry = _previous + (entry << 32);
            _previous = sample;
        }

        x[at] = entry;
        x[at + length] = entry;
        if (isFolded)
        {
            long pair = x[at + _middleLag];
            entry = (pair + bias) >> down;
            sum += entry * _middleTap;
            entry = (down != 0 ? entry + (pair << 32) : entry) * _sign;
            x[at + 2 * length] = entry;
            x[at + 3 * length] = entry;
        }

        for (FirCoefficients.Group? group = _first; group != null; group = group.Next)
        {
            long[] t = group.Taps;
            long part = bias;
            int i = at + group.Newer;
            if (isFolded)
            {
                int j = at + group.Older;
                switch (group.Twos)
                {
                    case 8:
                        part += t[14] * (x[i + 28] + x[j - 28]) + t[15] * (x[i + 30] + x[j - 30]);
                        goto case 7;
                    case 7:
                        part += t[12] * (x[i + 24] + x[j - 24]) + t[13] * (x[i + 26] + x[j - 26]);
                        goto case 6;
                    case 6:
                        part += t[10] * (x[i + 20] + x[j - 20]) + t[11] * (x[i + 22] + x[j - 22]);
                        goto case 5;
                    case 5:
                        part += t[8] * (x[i + 16] + x[j - 16]) + t[9] * (x[i + 18] + x[j - 18]);
                        goto case 4;
                    case 4:
                        part += t[6] * (x[i + 12] + x[j - 12]) + t[7] * (x[i + 14] + x[j - 14]);
                        goto case 3;
                    case 3:
                        part += t[4] * (x[i + 8] + x[j - 8]) + t[5] * (x[i + 10] + x[j - 10]);
                        goto case 2;
                    case 2:
                        part += t[2] * (x[i + 4] + x[j - 4]) + t[3] * (x[i + 6] + x[j - 6]);
                        goto case 1;
                    case 1:
                        part += t[0] * (x[i] + x[j]) + t[1] * (x[i + 2] + x[j - 2]);
                        break;
                }
            }
            else
            {
                switch (group.Twos)
                {
                    case 8:
                        part += t[14] * x[i + 28] + t[15] * x[i + 30];
                        goto case 7;
                    case 7:
                        part += t[12] * x[i + 24] + t[13] * x[i + 26];
                        goto case 6;
                    case 6:
                        part += t[10] * x[i + 20] + t[11] * x[i + 22];
                        goto case 5;
                    case 5:
                        part += t[8] * x[i + 16] + t[9] * x[i + 18];
                        goto case 4;
                    case 4:
                        part += t[6] * x[i + 12] + t[7] * x[i + 14];
                        goto case 3;
                    case 3:
                        part += t[4] * x[i + 8] + t[5] * x[i + 10];
                        goto case 2;
                    case 2:
                        part += t[2] * x[i + 4] + t[3] * x[i + 6];
                        goto case 1;
                    case 1:
                        part += t[0] * x[i] + t[1] * x[i + 2];
                        break;
                }
            }

            sum += part >> down << group.Up;
        }

        sum >>= _shift;
        int y = (short)sum;
        return y == sum ? y : Saturate(sum);
    }

    public override int Prime(int sample)
    {
        long steady = _down == 0 ? sample : sample + ((long)sample << 32);
        for (int i = 0, older = 2 * _ringLength; i < _line.Length; i++)
        {
            _line[i] = i < older ? steady : steady * _sign;
        }

        // Stepping with the same sample leaves the line unchanged, and gives the settled output.
        _previous = sample;
        return Step(sample);
    }
}
