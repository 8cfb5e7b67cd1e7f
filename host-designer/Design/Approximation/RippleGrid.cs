using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Approximation;

/// <summary>Frequencies that follow the ripples of a FIR's error, band by band and in rising order.</summary>
internal static class RippleGrid
{
    /// <summary>
    /// About <paramref name="density"/> points from one extremum to the next, wherever those may lie.
    /// </summary>
    /// <remarks>
    /// At a distance d from an edge the ripple's phase is about √(x² + 2Kx), where x = d × terms and the gain
    /// beyond the edge grows by e^K, with K the <paramref name="growth"/>. Even steps in that phase crowd toward the
    /// edge as the ripples do. Unless the goal is only part of what the filter fits, all its extrema must find room.
    /// </remarks>
    public static BandPoint[] Over(
        AmplitudeGoal goal,
        int terms,
        double density,
        double growth = 24,
        bool isPart = false
    )
    {
        double Growth(Band band, double edge) =>
            band.IsGuard || edge is 0 or Math.PI ? 0 : Math.Min(growth, 2.0 * terms);
        double Phase(Band band, double edge)
        {
            double x = (band.High - band.Low) / 2 * terms;
            return Math.Sqrt(x * x + 2 * x * Growth(band, edge));
        }

        double total = goal.Bands.Sum(band => Phase(band, band.Low) + Phase(band, band.High));
        double step = (isPart ? Math.PI : Math.Min(Math.PI, total / (terms + 1))) / density;
        var points = new List<BandPoint>();
        for (int b = 0; b < goal.Bands.Length; b++)
        {
            Band band = goal.Bands[b];
            if (band.High > band.Low)
            {
                points.AddRange(Distances(band, band.Low).Select(d => new BandPoint(band.Low + d, b)));
                points.Add(new BandPoint((band.Low + band.High) / 2, b));
                points.AddRange(Distances(band, band.High).Reverse().Select(d => new BandPoint(band.High - d, b)));
            }
            else
            {
                points.Add(new BandPoint(band.Low, b));
            }
        }

        return [.. points];

        IEnumerable<double> Distances(Band band, double edge)
        {
            double span = Phase(band, edge),
                k = Growth(band, edge);
            int count = (int)Math.Max(density, Math.Ceiling(span / step));
            return Enumerable
                .Range(0, count)
                .Select(i => span * i / count)
                .Select(phase => phase == 0 ? 0 : phase * phase / (Math.Sqrt(phase * phase + k * k) + k) / terms);
        }
    }

    /// <summary>The band edges and the knots, with each stretch between them cut into at least so many parts.</summary>
    public static BandPoint[] Between(AmplitudeGoal goal, BandPoint[] knots, int parts)
    {
        double widest = 1.25 * Math.PI / knots.Length;
        var points = new List<BandPoint>((parts + 1) * knots.Length);
        for (int b = 0, next = 0; b < goal.Bands.Length; b++)
        {
            Band band = goal.Bands[b];
            double from = band.Low;
            points.Add(new BandPoint(from, b));
            while (from < band.High)
            {
                while (next < knots.Length && knots[next].Omega <= from)
                {
                    next++;
                }

                double to = next < knots.Length ? Math.Min(knots[next].Omega, band.High) : band.High;
                int count = (int)Math.Ceiling(parts * Math.Max(1, (to - from) / widest));

                // An extremum right beside an edge would hide in the first or last part.
                AddIf(from == band.Low, from + (to - from) / count / 16);
                for (int i = 1; i < count; i++)
                {
                    points.Add(new BandPoint(from + (to - from) * i / count, b));
                }

                AddIf(to == band.High, to - (to - from) / count / 16);
                points.Add(new BandPoint(to, b));
                from = to;
            }

            void AddIf(bool wanted, double omega)
            {
                if (wanted)
                {
                    points.Add(new BandPoint(omega, b));
                }
            }
        }

        return [.. points];
    }
}
