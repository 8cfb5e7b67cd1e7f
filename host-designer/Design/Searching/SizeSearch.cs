namespace NanoFilter.Design;

/// <summary>A design of one size.</summary>
internal interface ISizeAttempt
{
    /// <summary>The worst share of an allowed error that it uses.</summary>
    double ErrorRatio { get; }

    bool Met { get; }
}

/// <summary>Finds the least size that meets a goal, in few attempts: the error falls about exponentially.</summary>
internal static class SizeSearch
{
    // A long stage is not worth attempts that could save less than this share of it.
    private const int Resolution = 300;

    /// <summary>The smallest attempt that meets the goal, or else the nearest miss.</summary>
    /// <param name="attempt">Designs one size.</param>
    /// <param name="gainPerStep">By about how much one more of size lowers the logarithm of the error.</param>
    /// <param name="guess">Where to start.</param>
    /// <param name="sizes">The least and the most to try.</param>
    /// <param name="isSpent">Whether to settle for what is in hand.</param>
    public static (int Size, T Taps) Least<T>(
        Func<int, T> attempt,
        double gainPerStep,
        int guess,
        (int Least, int Most) sizes,
        Func<bool> isSpent
    )
        where T : ISizeAttempt
    {
        var tried = new SortedDictionary<int, T>();
        int? size = Math.Clamp(guess, sizes.Least, sizes.Most);
        while (size is { } next)
        {
            tried[next] = attempt(next);
            size = Next();
        }

        KeyValuePair<int, T> best = tried.MinBy(entry => entry.Value.Met ? 0 : entry.Value.ErrorRatio);
        return (best.Key, best.Value);

        int? Next()
        {
            int? met = tried.Where(entry => entry.Value.Met).Min(entry => (int?)entry.Key),
                missed = tried.Keys.Where(key => !(key >= met)).Max(key => (int?)key);
            if (met is not { } high)
            {
                int last = missed!.Value;
                bool givesUp = last == sizes.Most || (isSpent() && tried.Count > 3) || SearchScope.IsOutOfWork;
                return givesUp ? null : Math.Min(last + Stride(last), sizes.Most);
            }

            if (high == sizes.Least || isSpent())
            {
                return null;
            }

            if (missed is not { } low)
            {
                return Math.Max(high - Stride(high), sizes.Least);
            }

            if (high - low > 1 + high / Resolution)
            {
                double share = Excess(low) / (Excess(low) - Excess(high));
                return Math.Clamp(
                    low + (int)Math.Ceiling((high - low) * Math.Clamp(share, 0.2, 0.8)),
                    low + 1,
                    high - 1
                );
            }

            // Odd and even lengths take turns at being better.
            return high < Resolution && high - 2 >= sizes.Least && !tried.ContainsKey(high - 2) ? high - 2 : null;
        }

        double Excess(int at) => Math.Log(Math.Max(tried[at].ErrorRatio, 1e-12));

        // The least stride doubles, in case the error falls more slowly than was thought.
        int Stride(int from) =>
            (int)
                Math.Clamp(
                    Math.Max(
                        Math.Ceiling(Math.Abs(Excess(from)) / gainPerStep),
                        Math.ScaleB(1 + from / Resolution, tried.Count - 2)
                    ),
                    1,
                    from / 2 + 2
                );
    }
}
