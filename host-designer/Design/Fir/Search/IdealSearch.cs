using NanoFilter.Design.Approximation;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Fir;

/// <summary>
/// Floating-point designs of one target by one method, and the search for the shortest that meets it.
/// </summary>
internal sealed class IdealSearch(Target target, FirMethod method, DesignOptions options, WorkBudget work)
{
    // If the error is this many times the tolerance, neighbouring lengths are not tried.
    private const double HopelessRatio = 2;

    // Below this length the error varies too erratically to conclude that more taps will not help.
    private const int MinLengthToStall = 300;

    private const int FinalSteps = 2;

    private readonly SortedDictionary<int, FirAttempt> _tried = [];

    public AllowedLengths Lengths { get; } = new(target);

    /// <summary>The longest length that could be cheaper than a stage already in hand.</summary>
    public int Longest { get; } = LongestUnderCeiling(options);

    public FirAttempt At(int length)
    {
        if (!_tried.TryGetValue(length, out FirAttempt? attempt))
        {
            SearchScope.Trying(SearchPhase.FloatingPoint, length);
            _tried[length] = attempt = FirAttempt.FirstMet(Attempts(length));
            work.HasResult |= attempt.Met && options.Ideal;
        }

        return attempt;
    }

    /// <summary>The shortest design that meets the spec, or else the one that comes nearest.</summary>
    /// <remarks>Odd and even lengths are different types, and are searched apart.</remarks>
    public FirAttempt Shortest()
    {
        int guess = (int)Math.Min(Longest, method.RelativeLength * LengthEstimate.Taps(target)),
            limit = Longest;
        foreach (int shortest in Lengths.Shortest.OrderBy(length => Lengths.PhaseOf(length).IsZeroAtNyquist))
        {
            int longest = limit - (limit - shortest & 1);
            if (longest >= shortest && (!work.IsSpent || _tried.Count == 0))
            {
                Search(shortest, Math.Clamp(guess - (guess - shortest & 1), shortest, longest), longest);
            }

            if (_tried.Values.FirstOrDefault(attempt => attempt.Met) is { } found)
            {
                guess = limit = found.Length - 1;
            }
            else if (_tried.Values.Min(attempt => attempt.ErrorRatio) > HopelessRatio)
            {
                break;
            }
        }

        // The work limit does not show that the spec is out of reach, so a few much longer filters are tried.
        for (int round = 1; round <= FinalSteps && work.IsSpent && !_tried.Values.Any(tried => tried.Met); round++)
        {
            FirAttempt last = _tried.Values.Last();
            if (!HasStalled(last) && !SearchScope.IsOutOfWork)
            {
                At(AllowedUpTo(Extrapolated(last, round)));
            }
        }

        return FirAttempt.FirstMet(_tried.Values);
    }

    /// <summary>The longest length that may be tried, up to about this one.</summary>
    public int AllowedUpTo(double length) =>
        (int)Math.Clamp(length, 3, Longest) is var whole && Lengths.Allows(whole) ? whole : whole - 1;

    private static int LongestUnderCeiling(DesignOptions options)
    {
        int length = Limits.MaxTaps;
        while (
            length > 3
            && options.CostCeiling < double.MaxValue
            && Ranking.CostOfSize(isFir: true, length * 7 / 8, options) > options.CostCeiling
        )
        {
            length = length * 7 / 8;
        }

        return length;
    }

    private IEnumerable<FirAttempt> Attempts(int length)
    {
        foreach (FirDraft free in method.Drafts(target, Lengths.PhaseOf(length)))
        {
            FirDraft draft = DcConstraint.Scaled(target, free);
            work.Add(draft.Work + FirAttempt.WorkToJudge(target, length));
            yield return FirAttempt.Of(target, draft, draft.ToStage());
            if (work.IsSpent)
            {
                break;
            }
        }
    }

    private void Search(int shortest, int length, int longest)
    {
        // Every length tried lies strictly between the longest that missed and the shortest that met.
        int missed = shortest - 2,
            met = longest + 2;
        for (int round = 0; met - missed > 2 && (!work.IsSpent || _tried.Count == 0); round++)
        {
            FirAttempt attempt = At(length);
            (missed, met) = attempt.Met ? (missed, length) : (length, met);
            if (met > longest && HasStalled(attempt))
            {
                break;
            }

            if (!options.Ideal && met <= longest && met - missed < met / 400)
            {
                // The integers will need more taps anyway than the bracket is wide.
                return;
            }

            bool isBracketed = missed >= shortest && met <= longest;
            int next = (int)Math.Round(isBracketed ? Interpolated(missed, met, round) : Extrapolated(attempt, round));
            length = Math.Max(missed + 2, Math.Min(next + (next - shortest & 1), met - 2));
        }

        if (met <= longest || (missed >= shortest && At(missed).ErrorRatio < HopelessRatio))
        {
            WalkDown(missed - 2, shortest);
        }
    }

    /// <summary>A longer filter can miss where a shorter one meets the spec.</summary>
    private void WalkDown(int length, int shortest)
    {
        for (int misses = 1; length >= shortest && misses < method.MaxMissesInARow && !work.IsSpent; length -= 2)
        {
            misses = At(length).Met ? 0 : misses + 1;
        }
    }

    /// <summary>
    /// Whether more taps have stopped helping: precision has run out, or tripling them gained nothing.
    /// </summary>
    private bool HasStalled(FirAttempt miss) =>
        miss.Draft.Minimax is { IsAtFloor: true }
        || (
            miss.Length > MinLengthToStall
            && _tried.Values.Any(other =>
                3 * other.Length <= miss.Length
                && other.ErrorRatio < 1.05 * miss.ErrorRatio
                && other.Length > MinLengthToStall / 3
            )
        );

    /// <summary>
    /// The next length within a bracket. The logarithm of the error is nearly linear in the length; every third step
    /// bisects, to guarantee progress.
    /// </summary>
    private double Interpolated(int missed, int met, int round)
    {
        double over = Math.Log(At(missed).ErrorRatio),
            under = -Math.Log(Math.Max(At(met).ErrorRatio, 1e-9));
        return double.Lerp(missed, met, round % 3 == 2 ? 0.5 : Math.Clamp(over / (over + under), 0.05, 0.95));
    }

    private double Extrapolated(FirAttempt attempt, int round)
    {
        double needed = Math.Abs(Math.Log(Math.Max(attempt.ErrorRatio, 1e-9))) / LengthEstimate.GainPerTap(target);
        double step = Math.Max(needed, 2) * Math.Pow(2, round);
        return attempt.Met
            ? attempt.Length - Math.Min(step, attempt.Length / 2)
            : attempt.Length + Math.Min(step, attempt.Length * (round + 1));
    }
}
