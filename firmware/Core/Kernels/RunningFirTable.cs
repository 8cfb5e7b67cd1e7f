namespace NanoFilter.Firmware;

/// <summary>The places at which a FIR's taps change, and by how much, for <see cref="RunningFirTable"/>.</summary>
internal sealed class RunningFirCoefficients : StageCoefficients
{
    /// <summary>A change costs about as much as this many taps of a <see cref="FirTable"/>.</summary>
    private const int TapsPerChange = 5;

    public readonly int[] Lags;
    public readonly long[] Changes;
    public readonly long FirstTap;
    public readonly long TapSum;
    public readonly int Length;
    public readonly int Shift;
    public readonly int SampleBits;

    public RunningFirCoefficients(int[] taps, int shift, int sampleBits)
    {
        Lags = new int[CountChanges(taps)];
        Changes = new long[Lags.Length];
        for (int lag = 1, made = 0; lag <= taps.Length; lag++)
        {
            TapSum += taps[lag - 1];
            if (ChangeAt(taps, lag) != 0)
            {
                Lags[made] = lag;
                Changes[made++] = ChangeAt(taps, lag);
            }
        }

        FirstTap = taps[0];
        Length = taps.Length + 1;
        Shift = shift;
        SampleBits = sampleBits;
    }

    public static bool Suits(int[] taps) => TapsPerChange * CountChanges(taps) <= taps.Length;

    public override TableStage CreateState() => new RunningFirTable(this);

    private static int ChangeAt(int[] taps, int lag) => (lag < taps.Length ? taps[lag] : 0) - taps[lag - 1];

    private static int CountChanges(int[] taps)
    {
        int count = 0;
        for (int lag = 1; lag <= taps.Length; lag++)
        {
            count += ChangeAt(taps, lag) != 0 ? 1 : 0;
        }

        return count;
    }
}

/// <summary>A FIR stage whose taps stand in long runs, as a moving average's do: it updates its last sum.</summary>
/// <remarks>
/// Only the samples at the ends of the runs change their weight. The sum is exact, so it never drifts.
/// </remarks>
internal sealed class RunningFirTable(RunningFirCoefficients table) : TableStage(table.SampleBits)
{
    private readonly int[] _ring = new int[table.Length];
    private int _newest;
    private long _sum = 1 << (table.Shift - 1);

    public override int Step(int sample)
    {
        RunningFirCoefficients taps = table;
        int[] ring = _ring,
            lags = taps.Lags;
        long[] changes = taps.Changes;
        int length = taps.Length,
            at = _newest;
        ring[_newest = at = (at == 0 ? length : at) - 1] = sample;
        long sum = _sum + taps.FirstTap * sample;
        for (int i = lags.Length; i != 0;)
        {
            sum += changes[--i] * ring[(at + lags[i]) % length];
        }

        sum = (_sum = sum) >> taps.Shift;
        int y = (short)sum;
        return y == sum ? y : Saturate(sum);
    }

    public override int Prime(int sample)
    {
        Fill(_ring, 0, table.Length, sample);
        _sum = table.TapSum * sample + (1 << (table.Shift - 1));
        return Saturate(_sum >> table.Shift);
    }
}
