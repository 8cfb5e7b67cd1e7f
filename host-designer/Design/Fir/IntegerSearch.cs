using NanoFilter.Design.Quantization.Taps;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Fir;

/// <summary>The shortest filter whose integers meet the spec, from the shortest whose floating-point taps do.</summary>
/// <remarks>
/// More taps leave more room for rounding, but also add more rounding noise, so the chance of success rises and then
/// falls. The search climbs with quick looks until one succeeds, then comes back down with thorough ones.
/// </remarks>
internal sealed class IntegerSearch(Target target, IdealSearch ideals, TapJobs jobs, Workload work)
{
    private const int RungsWithoutGain = 4;
    private const int MissesInARow = 3;
    private const int MostThoroughLooks = 8;

    // From this length on, luck plays little part and each look is dear, so the search takes longer strides.
    private const int LongFilter = 640;

    // A thorough look seldom gains more than this over a quick one.
    private const double WithinReach = 1.07;

    private readonly SortedDictionary<int, Attempt> _tried = [];
    private int _thoroughLooks;

    private Attempt? Found => _tried.Values.FirstOrDefault(attempt => attempt.Met);

    /// <summary>The shortest that meets the spec, or else the one that comes nearest.</summary>
    public Attempt Shortest(int from)
    {
        int missed = Climb(from);
        foreach (int length in _tried.Keys.OrderBy(length => _tried[length].Usage).Take(MissesInARow).ToArray())
        {
            if (Found is null && !work.IsSpent)
            {
                LookThoroughly(length);
            }
        }

        if (Found is null)
        {
            return Attempt.FirstMet(_tried.Values);
        }

        Descend(from, missed);
        return ExactDc.Keep(jobs, Found);
    }

    /// <summary>Returns the longest length that missed on the way.</summary>
    private int Climb(int from)
    {
        double best = double.MaxValue;
        int missed = from - 1, longest = Math.Min(ideals.Longest, 2 * from + 24);
        for (int length = from, stale = 0; stale < RungsWithoutGain && !LookAround(length) && !work.IsSpent;)
        {
            Attempt last = _tried.Values.Last();
            double ideal = ideals.At(last.Length).Verdict.WeightedError / Goal.Unit(target);
            double usage = _tried.Values.Min(attempt => attempt.Usage);
            (stale, best, missed) = (usage < 0.98 * best ? 0 : stale + 1, Math.Min(usage, best), length + 1);
            if (missed >= longest || (from >= LongFilter && length > from && last.Usage - ideal > 1.5))
            {
                break;
            }

            // The floating-point error must fall far enough to make room for what the integers add to it.
            (double caution, double stride) = from >= LongFilter ? (3, from / 4.0) : (1, from / 8.0);
            double room = Math.Clamp(1 - caution * (last.Usage - 1), 0.25, 1);
            double needed = Math.Min(-Math.Log(room) / LengthEstimate.GainPerTap(target), stride);
            length = Math.Min(longest, length + (int)Math.Max(2, Math.Max(needed, (length - from) / 2.0)));
        }

        return missed;
    }

    private void Descend(int from, int missed)
    {
        while (Found!.Length - missed > Math.Max(4, Found.Length / 250) && !work.IsSpent)
        {
            int middle = (missed + Found.Length) / 2;
            missed = LookAround(middle) ? missed : middle + 1;
        }

        for (int length = Found.Length - 1, misses = 0;
            length >= from && length < 2 * LongFilter && misses < MissesInARow && !work.IsSpent;
            length--)
        {
            misses = !ideals.Lengths.Allows(length) ? misses : LookThoroughly(length) ? 0 : misses + 1;
        }
    }

    /// <summary>
    /// Tries a length and the next, which is of the other type. For a long filter, one of them will do.
    /// </summary>
    private bool LookAround(int length) =>
        Look(length) || ((length < LongFilter || !_tried.ContainsKey(length)) && Look(length + 1));

    private bool Look(int length)
    {
        if (!_tried.ContainsKey(length) && ideals.Lengths.Allows(length) && ideals.At(length) is { Met: true } ideal)
        {
            Keep(FirQuantizer.Meet(jobs, ideal.Draft, TapJobs.Quick));
        }

        return _tried.GetValueOrDefault(length) is { Met: true };
    }

    private bool LookThoroughly(int length)
    {
        if (!Look(length) && _tried.GetValueOrDefault(length) is { Usage: < WithinReach, Length: < LongFilter } quick
            && _thoroughLooks++ < MostThoroughLooks)
        {
            Keep(Attempt.FirstMet([quick, FirQuantizer.Meet(jobs, quick.Draft, TapJobs.Thorough)]));
        }

        return Look(length);
    }

    private void Keep(Attempt attempt)
    {
        _tried[attempt.Length] = attempt;
        work.HasResult |= attempt.Met;
    }
}
