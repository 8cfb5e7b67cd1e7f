namespace NanoFilter.Design.Quantization;

/// <summary>Integer taps, and their largest weighted error.</summary>
internal sealed record FoundTaps(TapFormat Format, int[] Half, double Error);

/// <summary>
/// Searches the integer taps of one length: it finds the centre of the feasible region, reduces the lattice in the
/// metric there, enumerates the nearest points, and runs a tabu search from the best.
/// </summary>
internal static class TapSearch
{
    /// <summary>The most free taps that are all searched. Past this, only the inner ones are.</summary>
    public const int MostLatticeTerms = 320;

    private const int InnerTerms = 160;

    // A larger shift is tried if the largest tap would then be no more than this many times its range, since the search
    // may pull it in.
    private const double MaxOverrange = 1.25;

    // For each unit of effort. Work is counted in rows summed.
    private const int WidestBeam = 800;
    private const double BeamWork = 2e7;
    private const double WalkWork = 1e8;

    /// <summary>What a run takes at most, in the units of <see cref="WorkMeter"/>.</summary>
    public static double Work(int terms, double effort) =>
        0.03 * effort + (terms > MostLatticeTerms ? 3e-4 * terms : 1e-8 * Math.Pow(terms, 3));

    /// <summary>The best integers found, with the goal's shift or, if that is free, a larger one.</summary>
    /// <param name="aim">What to reach.</param>
    /// <param name="half">The floating-point taps.</param>
    /// <param name="effort">1 for a quick search; time grows in step with it.</param>
    /// <param name="goodEnough">An error at which to stop.</param>
    /// <param name="mayRescale">Whether the shift is free.</param>
    public static FoundTaps Run(TapGoal aim, double[] half, double effort, double goodEnough, bool mayRescale)
    {
        int[] rounded = aim.Round(half);
        var best = new FoundTaps(aim.Format, rounded, aim.ErrorOf(rounded));
        if (best.Error <= goodEnough || half.Length <= (aim.DcGain is null ? 0 : 1))
        {
            return best;
        }

        (TapModel model, FeasibleCentre centre) = Centre(aim, half);
        mayRescale &= !aim.StaysNear && half.Length <= MostLatticeTerms;
        while (mayRescale && aim.Format.Shift < Limits.MaxFirShift && MayFit(aim, model, centre))
        {
            TapGoal finer = aim with { Format = aim.Format with { Shift = aim.Format.Shift + 1 } };
            (TapModel Model, FeasibleCentre Centre) next = Centre(finer, half);
            if (!next.Centre.IsInside || next.Centre.LogVolume < centre.LogVolume)
            {
                break;
            }

            (aim, (model, centre)) = (finer, next);
        }

        if (!centre.IsInside && aim.DcGain is not null)
        {
            return best;
        }

        var lattice = new Lattice(centre.Metric, centre.Steps);
        double size = (double)model.Columns.Length * model.Start.Length;
        int[][] points = lattice.Nearest((int)Math.Clamp(effort * BeamWork / size, 32, effort * WidestBeam));
        var walk = new TabuSearch(aim, model, lattice, points[0]);
        walk.Run(points, effort * WalkWork, goodEnough);
        return walk.Error < best.Error ? new FoundTaps(aim.Format, walk.Best, walk.Error) : best;
    }

    private static (TapModel Model, FeasibleCentre Centre) Centre(TapGoal aim, double[] half)
    {
        bool isLong = half.Length > MostLatticeTerms;
        TapModel model = isLong
            ? new TapModel(aim, half, NoiseShaping.Round(aim, half), InnerTerms)
            : new TapModel(aim, half, aim.Round(half), half.Length);
        return (
            model,
            isLong || aim.StaysNear
                ? FeasibleCentre.Nearest(model, model.RowsOf(half))
                : FeasibleCentre.Find(model, model.StepsTo(half))
        );
    }

    private static bool MayFit(TapGoal aim, TapModel model, FeasibleCentre centre) =>
        2 * model.TapsAt(centre.Steps).Max(Math.Abs) < MaxOverrange * (aim.Format.Largest + 1);
}
