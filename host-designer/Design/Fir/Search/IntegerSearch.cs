using NanoFilter.Design.Approximation;
using NanoFilter.Design.Quantization;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Fir;

/// <summary>The shortest filter whose integers meet the spec, from the shortest whose floating-point taps do.</summary>
/// <remarks>
/// More taps leave more room for rounding, but also add more rounding noise, so the chance of success rises and then
/// falls. The length grows, with a quick search at each, until one succeeds. Then the shorter lengths are revisited.
/// </remarks>
internal sealed class IntegerSearch(Target target, IdealSearch ideals, TapSearcher searcher, WorkBudget work)
{
    private const int MaxIdleSteps = 4;
    private const int MaxThoroughSearches = 5;

    // Skipped lengths are tried afterwards: at most this many, with at most this many taps in all.
    private const int MaxFilledIn = 40;
    private const int FillInTaps = 5000;

    // From this length on, the result depends little on chance and each search is slow, so the steps are longer.
    private const int LongFilter = 640;

    // A miss by under the first ratio is worth a thorough search. One under the second is worth trying the lengths
    // beside it.
    private const double ThoroughSearchRatio = 1.15;
    private const double FillInRatio = 1.6;

    // Rounding that misses by more than this uses up the whole tolerance on its own.
    private const double HopelessRounding = 2;
    private const int MaxRoundings = 5;

    private readonly SortedDictionary<int, FirAttempt> _tried = [];

    private FirAttempt? Found => _tried.Values.FirstOrDefault(attempt => attempt.Met);

    /// <summary>The shortest that meets the spec, or else the one that comes nearest.</summary>
    public FirAttempt Shortest(int from)
    {
        Bisect(Lengthen(from));
        if (from < LongFilter)
        {
            FillIn(from);
            SearchThoroughly();
        }

        if (Found is null)
        {
            int missed = _tried.Keys.Last();
            RoundLonger();
            Bisect(missed);
        }

        return Found is { } found ? ExactDc.Keep(searcher, found) : FirAttempt.FirstMet(_tried.Values);
    }

    /// <summary>Returns the longest length that missed on the way.</summary>
    private int Lengthen(int from)
    {
        double best = double.MaxValue;
        int missed = from - 1,
            longest = Math.Min(ideals.Longest, 2 * from + 24);
        for (int length = from, idle = 0; idle < MaxIdleSteps && !TryBothParities(length) && !work.IsSpent;)
        {
            FirAttempt last = _tried.Values.Last();
            double ideal = ideals.At(last.Length).Verdict.WeightedError / target.LoosestTolerance;
            double ratio = _tried.Values.Min(attempt => attempt.ErrorRatio);
            (idle, best, missed) = (ratio < 0.98 * best ? 0 : idle + 1, Math.Min(ratio, best), length + 1);
            if (missed >= longest || (from >= LongFilter && length > from && last.ErrorRatio - ideal > 1.5))
            {
                break;
            }

            // The floating-point error must fall far enough to make room for what the integers add to it.
            (double caution, double stride) = from >= LongFilter ? (3, from / 4.0) : (1, from / 8.0);
            double room = Math.Clamp(1 - caution * (last.ErrorRatio - 1), 0.25, 1);
            double needed = Math.Min(-Math.Log(room) / LengthEstimate.GainPerTap(target), stride);
            length = Math.Min(longest, length + (int)Math.Max(2, Math.Max(needed, (length - from) / 2.0)));
        }

        return missed;
    }

    /// <summary>Plain rounding at greater lengths. It is cheap, and is tried even when the work is spent.</summary>
    private void RoundLonger()
    {
        FirAttempt ideal = ideals.At(_tried.Keys.Last());
        for (int round = 1; round <= MaxRoundings && ideal.Met; round++)
        {
            FirAttempt rounded = searcher.Rounded(ideal.Draft);
            if (rounded.Met || !_tried.ContainsKey(rounded.Length))
            {
                Keep(rounded);
            }

            // What rounding adds only grows with the length, and the floating-point error must make room for it.
            double room = Math.Clamp(1 - (1 + round / 2.0) * (rounded.ErrorRatio - 1), 0.1, 0.99);
            double more = Math.Clamp(-Math.Log(room) / LengthEstimate.GainPerTap(target), 3, ideal.Length + 3);
            int next = ideals.AllowedUpTo(ideal.Length + more);
            if (rounded.Met || rounded.ErrorRatio > HopelessRounding || next <= ideal.Length || round == MaxRoundings)
            {
                return;
            }

            ideal = ideals.At(next);
        }
    }

    private void Bisect(int missed)
    {
        while (Found is { Length: var met } && met - missed > Math.Max(2, met / 250) && !work.IsSpent)
        {
            int middle = (missed + met - 1) / 2;
            missed = TryBothParities(middle) ? missed : middle + 1;
        }
    }

    /// <summary>
    /// Near the limit of the word length, success depends on chance. So this tries the lengths that were skipped
    /// between near misses.
    /// </summary>
    private void FillIn(int from)
    {
        int[] tried = [.. _tried.Keys];
        IEnumerable<int> skipped = tried
            .Zip(tried.Skip(1))
            .Where(pair => Math.Min(_tried[pair.First].ErrorRatio, _tried[pair.Second].ErrorRatio) < FillInRatio)
            .SelectMany(pair => Enumerable.Range(pair.First + 1, pair.Second - pair.First - 1))
            .Where(ideals.Lengths.Allows);
        foreach (int length in skipped.Take(Math.Min(MaxFilledIn, FillInTaps / from)).TakeWhile(IsWanted))
        {
            TryLength(length);
        }
    }

    /// <summary>Repeats the narrowest misses with more effort.</summary>
    private void SearchThoroughly()
    {
        FirAttempt[] misses =
        [
            .. _tried
                .Values.Where(miss => miss is { Met: false, ErrorRatio: < ThoroughSearchRatio })
                .OrderBy(miss => miss.ErrorRatio),
        ];
        foreach (FirAttempt quick in misses.Where(miss => IsWanted(miss.Length)).Take(MaxThoroughSearches))
        {
            Keep(FirAttempt.FirstMet([quick, FirQuantizer.Meet(searcher, quick.Draft, TapSearcher.Thorough)]));
        }
    }

    private bool IsWanted(int length) => !(Found?.Length <= length) && !work.IsSpent;

    /// <summary>
    /// Tries a length and the next, which is of the other type. For a long filter, one of them will do.
    /// </summary>
    private bool TryBothParities(int length) =>
        TryLength(length) || ((length < LongFilter || !_tried.ContainsKey(length)) && TryLength(length + 1));

    private bool TryLength(int length)
    {
        if (!_tried.ContainsKey(length) && ideals.Lengths.Allows(length) && ideals.At(length) is { Met: true } ideal)
        {
            Keep(FirQuantizer.Meet(searcher, ideal.Draft, TapSearcher.Quick));
        }

        return _tried.GetValueOrDefault(length) is { Met: true };
    }

    private void Keep(FirAttempt attempt)
    {
        _tried[attempt.Length] = attempt;
        work.HasResult |= attempt.Met;
    }
}
