namespace NanoFilter.Formats.Recordings;

/// <summary>Watches a column that counts the rows, for the rows that it leaves out.</summary>
internal sealed class IndexSurvey
{
    private const int ShortCounter = 256,
        MostGaps = 1 << 20;

    private Extremes _seen = Extremes.None;
    private double _last;
    private long _count;

    public List<Gap> Gaps { get; } = [];

    public void Add(double index, long line)
    {
        // A falling count has wrapped if its period is a usual one for a counter. Otherwise it restarted.
        double length = _seen.Max + 1 - Math.Clamp(Math.Min(index, _seen.Min), 0, 1),
            steps = index - _last;
        bool wraps = length <= ShortCounter || IsRound(length) || IsRound(_seen.Max + 1);
        steps += steps < 0 && wraps ? length : 0;
        if (_count > 0 && steps is < 0 or >= 2 && Gaps.Count < MostGaps)
        {
            Gaps.Add(new Gap(_count, line, _last, index, steps));
        }

        (_seen, _last, _count) = (_seen.With(index), index, _count + 1);
    }

    private static bool IsRound(double length) => double.IsPow2(length) || double.IsInteger(Math.Log10(length));
}
