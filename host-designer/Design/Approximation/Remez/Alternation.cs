namespace NanoFilter.Design.Approximation;

/// <summary>Picks points at which an error alternates in sign.</summary>
internal static class Alternation
{
    /// <summary>Keeps the largest of each run of one sign, then drops the smallest until few enough are left.</summary>
    /// <returns>At most <paramref name="count"/> points, which include the largest error.</returns>
    public static BandPoint[] Choose(IEnumerable<BandPoint> rising, int count)
    {
        var kept = new List<BandPoint>();
        foreach (BandPoint point in rising)
        {
            if (kept.Count == 0 || double.IsNegative(point.Error) != double.IsNegative(kept[^1].Error))
            {
                kept.Add(point);
            }
            else if (Math.Abs(point.Error) > Math.Abs(kept[^1].Error))
            {
                kept[^1] = point;
            }
        }

        double Size(int i) => Math.Abs(kept[i].Error);
        while (kept.Count > count)
        {
            SearchScope.Checkpoint();

            // An inner point can only leave with a neighbour.
            int last = kept.Count - 1;
            int smallest =
                last == count
                    ? Size(0) < Size(last)
                        ? 0
                        : last
                    : Enumerable.Range(0, last + 1).MinBy(Size);
            if (smallest == 0 || smallest == last)
            {
                kept.RemoveAt(smallest);
            }
            else
            {
                kept.RemoveRange(Size(smallest - 1) < Size(smallest + 1) ? smallest - 1 : smallest, 2);
            }
        }

        return [.. kept];
    }
}
