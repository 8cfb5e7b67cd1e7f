using NanoFilter.Design.Quantization.Taps;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Fir;

/// <summary>The shortest filter whose integers meet the spec, from the shortest whose floating-point taps do.</summary>
/// <remarks>
/// More taps leave more room for rounding, but also add more rounding noise, so the chance of success rises and then
/// falls. The search climbs with quick looks until one succeeds, then comes back down with thorough ones.
/// </remarks>
internal sealed class IntegerSearch(Target target, IdealSearch ideals, FirQuantizer quantizer, Workload work)
{
    private const int RungsWithoutGain = 4;
    private const int MissesInARow = 3;
    private const int MostThoroughLooks = 10;

    // From this length on, one type is as good as the other.
    private const int Long = 1000;

    // A thorough look seldom gains more than this over a quick one.
    private const double WithinReach = 1.07;

    private readonly SortedDictionary<int, Attempt> _tried = [];
    private int _thoroughLooks;

    /// <summary>The shortest that meets the spec, or else the one that comes nearest.</summary>
    public Attempt Shortest(int from)
    {
        int missed = Climb(from);
        if (Found is null)
        {
            foreach (int length in _tried.Keys.OrderBy(length => _tried[length].Usage).Take(MissesInARow).ToArray())
            {
                if (Found is null && !work.IsSpent)
                {
                    LookThoroughly(length);
                }
            }
        }

        while (Found?.Length - missed > 4 && !work.IsSpent)
        {
            int middle = (missed + Found!.Length) / 2;
            missed = LookAround(middle) ? missed : middle + 1;
        }

        for (int length = (Found?.Length ?? from) - 1, misses = 0; length >= from && misses < MissesInARow && !work.IsSpent; length--)
        {
            misses = !ideals.Lengths.Allows(length) ? misses : LookThoroughly(length) ? 0 : misses + 1;
        }

        return Found is { } found ? quantizer.WithExactDc(found) : Attempt.FirstMet(_tried.Values);
    }

    private Attempt? Found => _tried.Values.FirstOrDefault(attempt => attempt.Met);

    /// <summary>Returns the longest length that missed on the way.</summary>
    private int Climb(int from)
    {
        double best = double.MaxValue;
        int missed = from - 1, longest = Math.Min(ideals.Longest, 2 * from + 24);
        for (int length = from, stale = 0; length <= longest && stale < RungsWithoutGain && !LookAround(length) && !work.IsSpent;)
        {
            double usage = _tried.Values.Min(attempt => attempt.Usage);
            (stale, best, missed) = (usage < 0.98 * best ? 0 : stale + 1, Math.Min(usage, best), length + 1);

            // The floating-point error must fall by about as much as the integers are over.
            double needed = Math.Log(Math.Min(usage, 10)) / LengthEstimate.GainPerTap(target);
            length += (int)Math.Max(2, Math.Max(Math.Min(needed, from / 8.0), (length - from) / 2.0));
        }

        return missed;
    }

    /// <summary>Tries a length and the next, which is of the other type.</summary>
    private bool LookAround(int length) => Look(length) || (length < Long || !ideals.Lengths.Allows(length)) && Look(length + 1);

    private bool Look(int length)
    {
        if (!_tried.ContainsKey(length) && length <= ideals.Longest && ideals.Lengths.Allows(length) && ideals.At(length) is { Met: true } ideal)
        {
            _tried[length] = quantizer.Meet(ideal, FirQuantizer.Quick);
            work.HasResult |= _tried[length].Met;
        }

        return _tried.GetValueOrDefault(length) is { Met: true };
    }

    private bool LookThoroughly(int length)
    {
        if (!Look(length) && _tried.GetValueOrDefault(length) is { Usage: < WithinReach } quick
            && quick.Draft.Phase.Terms <= TapSearch.MostLatticeTerms && _thoroughLooks++ < MostThoroughLooks)
        {
            _tried[length] = Attempt.FirstMet([quick, quantizer.Meet(ideals.At(length), FirQuantizer.Thorough)]);
            work.HasResult |= _tried[length].Met;
        }

        return Look(length);
    }
}
