using MathNet.Numerics.LinearAlgebra;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Iir;

/// <summary>
/// Least-pth fitting of a gain curve by Levenberg-Marquardt steps. As p rises it nears the minimax fit.
/// </summary>
/// <remarks>The least-pth criterion is that of Deczky's method.</remarks>
internal sealed class MagnitudeFitter
{
    private const int GridPoints = 300,
        GapPoints = 24;
    private const int TrialSteps = 25,
        PolishSteps = 40;

    // A fit is scaled to a held gain at 0 Hz, which would add its error there to all the others.
    private const double HeldDcWeight = 30;

    private readonly Target _target;
    private readonly double[] _baseOmegas;
    private readonly double _topGain,
        _gapWeight;

    public MagnitudeFitter(Target target)
    {
        _target = target;
        _topGain = target.Bands.Max(band => Math.Max(Math.Abs(band.GainAtLow), Math.Abs(band.GainAtHigh)));
        _gapWeight = target.Bands.Min(band => band.Weight);
        int perBand = Math.Max(4, GridPoints / target.Bands.Length);
        _baseOmegas =
        [
            .. target.Bands.SelectMany(band => Crowded(band.Low, band.High, perBand)),
            .. target.Gaps.SelectMany(gap => Crowded(gap.Low, gap.High, Math.Min(perBand, GapPoints))),
        ];
    }

    public MagnitudeModel Flat => new([Math.Log(_topGain / 2)]);

    /// <summary>
    /// Tries new poles at the worst error and at the bands' edges, and polishes the best. Gives its largest error.
    /// </summary>
    public (MagnitudeModel Model, double Error) Grow(MagnitudeModel model, int addedPoles)
    {
        Point[] grid = Grid(model);
        double worst = grid[Errors(model, grid).Select(Math.Abs).Index().MaxBy(entry => entry.Item).Index].Omega;
        double[] places =
        [
            worst,
            .. _target.Gaps.OrderBy(gap => Math.Abs(gap.Low - worst)).Take(2).Select(gap => (gap.Low + gap.High) / 2),
        ];
        IEnumerable<MagnitudeModel> starts =
            from omega in places.Append(_baseOmegas.Average())
            from shape in ((double Damping, double ZeroOffset)[])[(0.7, 0.05), (0.1, -0.05)]
            select model.With(addedPoles, omega, shape.Damping, shape.ZeroOffset);
        MagnitudeModel best = starts
            .Select(start => Descend(Descend(start, 2, TrialSteps), 6, TrialSteps))
            .Append(model.With(addedPoles, worst, damping: 0.3, zeroOffset: 0))
            .MinBy(fit => Norm(Errors(fit, Grid(fit)), 8))!;
        best = ((int[])[6, 16, 48, 160]).Aggregate(best, (fit, power) => Descend(fit, power, PolishSteps));
        return (best, Errors(best, Grid(best)).Max(Math.Abs));
    }

    /// <summary>Points that crowd toward both ends, and evenly by octaves where the band spans many.</summary>
    private static IEnumerable<double> Crowded(double low, double high, int count) =>
        Enumerable
            .Range(0, count)
            .Select(i => (1 - double.CosPi(i / (count - 1.0))) / 2)
            .SelectMany(
                (share, i) =>
                    low > 0 && high > 4 * low && i % 2 == 1
                        ? [low + (high - low) * share, low * Math.Pow(high / low, share)]
                        : new[] { low + (high - low) * share }
            )
            .Select(omega => Math.Clamp(omega, low, high))
            .Distinct();

    private static double Norm(double[] errors, int power)
    {
        double largest = errors.Max(Math.Abs);
        return largest == 0
            ? 0
            : largest * Math.Pow(errors.Sum(error => Math.Pow(error / largest, power)), 1.0 / power);
    }

    // Outside the bands only gain above the highest wanted counts as error.
    private static double[] Errors(MagnitudeModel model, Point[] grid, double[][]? slopes = null)
    {
        SearchScope.Checkpoint();
        int size = model.Parameters.Length;
        SearchScope.Work.Add(grid.Length * (1e-7 + 5e-9 * size + (slopes is null ? 0 : 1e-9 * size * (size + 20))));
        double[] gains = model.Gains([.. grid.Select(point => point.SinSquaredOfHalf)], slopes);
        double[] errors = new double[grid.Length];
        for (int i = 0; i < grid.Length; i++)
        {
            double weight = grid[i].IsGap && gains[i] < grid[i].Wanted ? 0 : grid[i].Weight;
            errors[i] = weight * (gains[i] - grid[i].Wanted);
            foreach (ref double slope in slopes is null ? [] : slopes[i].AsSpan())
            {
                slope *= weight * gains[i];
            }
        }

        return errors;
    }

    /// <summary>The fixed points, and more at each resonance, which could otherwise hide between them.</summary>
    private Point[] Grid(MagnitudeModel model) =>
        [
            .. _baseOmegas
                .Concat(
                    model.Resonances.SelectMany(pole =>
                        ((double[])[-1, -0.4, 0, 0.4, 1]).Select(side =>
                            Math.Clamp(pole.Omega + side * pole.HalfWidth, 0, Math.PI)
                        )
                    )
                )
                .Select(omega =>
                    omega == 0 && _target.Spec is { DcGain: { } held, RippleDb: null }
                        ? new Point(0, held, HeldDcWeight * _target.Bands[0].Weight, IsGap: false)
                    : _target.Bands.FirstOrDefault(band => omega >= band.Low && omega <= band.High) is { } band
                        ? new Point(omega, Math.Abs(band.Wanted(omega)), band.Weight, IsGap: false)
                    : new Point(omega, _topGain, _gapWeight, IsGap: true)
                ),
        ];

    private MagnitudeModel Descend(MagnitudeModel model, int power, int steps)
    {
        double damping = 1e-3,
            norm = Norm(Errors(model, Grid(model)), power);
        for (int step = 0; step < steps && norm > 1e-12; step++)
        {
            (Matrix<double> curvature, Vector<double> descent) = NormalEquations(model, power);
            double scale = curvature.Diagonal().Average(),
                before = norm;
            for (; damping < 1e3 && norm == before && scale > 0; damping *= norm == before ? 5 : 0.15)
            {
                Vector<double> move = (
                    curvature + Matrix<double>.Build.DenseIdentity(descent.Count) * (scale * damping)
                ).Solve(descent);
                MagnitudeModel moved = model.Moved(move / Math.Max(1, move.InfinityNorm()));
                double reached = move.All(double.IsFinite) ? Norm(Errors(moved, Grid(moved)), power) : double.NaN;
                (model, norm) = reached < norm ? (moved, reached) : (model, norm);
            }

            damping = Math.Max(damping, 1e-13);
            if (norm > before * (1 - 1e-5))
            {
                break;
            }
        }

        return model;
    }

    private (Matrix<double> Curvature, Vector<double> Descent) NormalEquations(MagnitudeModel model, int power)
    {
        Point[] grid = Grid(model);
        int size = model.Parameters.Length;
        double[][] slopes = [.. grid.Select(_ => new double[size])];
        double[] errors = Errors(model, grid, slopes),
            curvature = new double[size * size],
            descent = new double[size];
        double largest = errors.Max(Math.Abs);
        foreach ((double error, double[] slope) in errors.Zip(slopes))
        {
            double weight = Math.Pow(error / largest, power - 2);
            for (int row = 0; row < size && weight > 1e-14; row++)
            {
                descent[row] -= weight * slope[row] * error / (power - 1);
                for (int column = 0; column < size; column++)
                {
                    curvature[row * size + column] += weight * slope[row] * slope[column];
                }
            }
        }

        return (Matrix<double>.Build.Dense(size, size, curvature), Vector<double>.Build.Dense(descent));
    }

    private readonly record struct Point(double Omega, double Wanted, double Weight, bool IsGap)
    {
        public double SinSquaredOfHalf { get; } = Math.Pow(Math.Sin(Omega / 2), 2);
    }
}
