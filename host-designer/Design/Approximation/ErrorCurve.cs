using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Approximation;

/// <summary>The signed, weighted error of an amplitude against a goal.</summary>
/// <param name="goal">The goal.</param>
/// <param name="phase">The type, whose factor turns the polynomial into the amplitude.</param>
/// <param name="polynomial">Its values at many frequencies at once.</param>
/// <param name="level">The error that a guard shows when it is at its tolerance.</param>
internal sealed class ErrorCurve(
    AmplitudeGoal goal,
    LinearPhase phase,
    Func<double[], double[]> polynomial,
    double level
)
{
    private const int Density = 6;

    public static ErrorCurve Of(AmplitudeGoal goal, LinearPhase phase, double[] half, double level = 1) =>
        new(goal, phase, omegas => phase.Polynomial(half, omegas), level);

    public static double Largest(IEnumerable<BandPoint> points)
    {
        double largest = 0;
        foreach (BandPoint point in points)
        {
            largest = double.IsNaN(point.Error) ? double.PositiveInfinity : Math.Max(largest, Math.Abs(point.Error));
        }

        return largest;
    }

    public BandPoint[] At(BandPoint[] points)
    {
        double[] omegas = Array.ConvertAll(points, point => point.Omega),
            values = polynomial(omegas);
        double[]? followed = goal.Followed is { } half ? phase.Polynomial(half, omegas) : null;
        var result = new BandPoint[points.Length];
        for (int i = 0; i < points.Length; i++)
        {
            (double omega, int b, _) = points[i];
            Band band = goal.Bands[b];
            double factor = goal.Factor(phase, points[i]),
                wanted = followed is null || band.IsStop ? band.Wanted(omega) : factor * followed[i],
                error = factor * values[i] - wanted;
            result[i] = new BandPoint(omega, b, band.WeightAt(level) * error);
        }

        return result;
    }

    public BandPoint[] Extrema() => Extrema(RippleGrid.Over(goal, phase.Terms, Density));

    /// <summary>Band edges and turning points, the latter located between the grid's points by parabolas.</summary>
    public BandPoint[] Extrema(BandPoint[] grid, int rounds = 2)
    {
        BandPoint[] points = At(grid);
        var brackets = new List<Bracket>();
        for (int i = 0; i < points.Length; i++)
        {
            BandPoint here = points[i];
            if (i == 0 || i == points.Length - 1 || points[i - 1].Band != points[i + 1].Band)
            {
                brackets.Add(new Bracket(here, here, here));
            }
            else if (here.Error > points[i - 1].Error != points[i + 1].Error > here.Error)
            {
                brackets.Add(new Bracket(points[i - 1], here, points[i + 1]));
            }
        }

        for (int round = 0; round < rounds; round++)
        {
            BandPoint[] tried = At([.. brackets.Select(bracket => bracket.Vertex())]);
            for (int i = 0; i < tried.Length; i++)
            {
                brackets[i] = brackets[i].With(tried[i]);
            }
        }

        return [.. brackets.Select(bracket => bracket.Top)];
    }

    /// <summary>Three points, of which the middle one is the highest or the lowest.</summary>
    private readonly record struct Bracket(BandPoint Left, BandPoint Top, BandPoint Right)
    {
        public BandPoint Vertex()
        {
            double left = Top.Omega - Left.Omega,
                right = Right.Omega - Top.Omega;
            double rise = (Top.Error - Left.Error) * right,
                fall = (Top.Error - Right.Error) * left;
            double omega = Top.Omega + (rise * right - fall * left) / (2 * (rise + fall));
            return omega > Left.Omega && omega < Right.Omega ? Top with { Omega = omega } : Top;
        }

        public Bracket With(BandPoint point)
        {
            bool better = (point.Error - Top.Error) * (2 * Top.Error - Left.Error - Right.Error) > 0;
            return point.Omega == Top.Omega ? this
                : point.Omega < Top.Omega
                    ? better ? new Bracket(Left, point, Top)
                        : this with { Left = point }
                : better ? new Bracket(Top, point, Right)
                : this with { Right = point };
        }
    }
}
