namespace NanoFilter.Formats.Report;

/// <summary>Keeps the start of a run for its report, so that memory does not grow with the recording.</summary>
internal sealed class RunTrace(double rateHz)
{
    private const int MostKept = 1 << 20;

    private readonly List<short> _before = [],
        _after = [];

    public double RateHz => rateHz;

    /// <summary>Every sample that went through, kept or not.</summary>
    public long Count { get; private set; }

    public IReadOnlyList<short> Before => _before;

    public IReadOnlyList<short> After => _after;

    /// <summary>Adds the 12-bit ADC's and the 8-bit DAC's codes, each counted from its zero.</summary>
    public void AddCodes(int adc, int dac) => Add(short.CreateSaturating(adc << 4), short.CreateSaturating(dac << 8));

    /// <summary>Adds interleaved Q15 frames, and what the filter made of them.</summary>
    public void AddFirstChannel(ReadOnlySpan<short> before, ReadOnlySpan<short> after, int channels)
    {
        for (int i = 0; i < before.Length; i += channels)
        {
            Add(before[i], after[i]);
        }
    }

    private void Add(short before, short after)
    {
        if (Count++ < MostKept)
        {
            _before.Add(before);
            _after.Add(after);
        }
    }
}
