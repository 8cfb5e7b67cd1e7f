namespace NanoFilter.Design.Numerics;

/// <summary>Minimizes a function of a few unknowns that has ridges and plateaus, by CMA-ES.</summary>
/// <remarks>
/// Each generation is drawn from a normal distribution, which then moves and stretches toward its better half. The
/// draws are seeded, so a search always takes the same path.
/// </remarks>
internal sealed class CmaEs
{
    private const double LeastSpread = 2e-4;

    private readonly Func<double[], double> _cost;
    private readonly Random _random = new(1);
    private readonly int _size;
    private readonly double[] _mean,
        _weights,
        _spreadPath,
        _shapePath;
    private readonly double[][] _covariance;
    private readonly double _parents;
    private double _spread;

    /// <param name="cost">The function.</param>
    /// <param name="start">The first centre.</param>
    /// <param name="spread">The first standard deviation, in every direction.</param>
    public CmaEs(Func<double[], double> cost, double[] start, double spread)
    {
        (_cost, _mean, _spread, _size) = (cost, [.. start], spread, start.Length);
        (_spreadPath, _shapePath) = (new double[_size], new double[_size]);
        _covariance = [.. start.Select((_, i) => (double[])[.. new double[i], 1])];
        int kept = 3 + (int)(1.5 * Math.Log(_size));
        double[] ranks = [.. Enumerable.Range(1, kept).Select(rank => Math.Log((kept + 0.5) / rank))];
        _weights = [.. ranks.Select(rank => rank / ranks.Sum())];
        _parents = 1 / _weights.Sum(weight => weight * weight);
        Least = cost(start);
    }

    /// <summary>The lowest cost so far.</summary>
    public double Least { get; private set; }

    /// <summary>Goes on for about so many calls of the function, or until it has converged or is low enough.</summary>
    public CmaEs Run(int calls, double lowEnough)
    {
        while (calls > 0 && Least > lowEnough && Width() > LeastSpread && !SearchScope.IsOutOfWork)
        {
            SearchScope.Checkpoint();
            calls -= 2 * _weights.Length;
            Breed();
        }

        return this;
    }

    private double Width() => _spread * Math.Sqrt(_covariance.Max(row => row[^1]));

    private void Breed()
    {
        double[][] root = new Cholesky(Array.ConvertAll(_covariance, row => (double[])[.. row])).Rows;
        var brood = new (double[] Draw, double[] Step, double Cost)[2 * _weights.Length];
        for (int k = 0; k < brood.Length; k++)
        {
            double[] draw = Array.ConvertAll(_mean, _ => Normal()),
                step = Array.ConvertAll(root, row => Vectors.Dot(row, draw)),
                point = [.. _mean];
            Vectors.AddScaled(point, _spread, step);
            brood[k] = (draw, step, _cost(point) is var cost && double.IsNaN(cost) ? double.MaxValue : cost);
        }

        brood = [.. brood.OrderBy(child => child.Cost).Take(_weights.Length)];
        Least = Math.Min(Least, brood[0].Cost);
        double[][] steps = Array.ConvertAll(brood, child => child.Step);
        double[] meanStep = Vectors.Combine(steps, _weights, _size);
        Vectors.AddScaled(_mean, _spread, meanStep);
        Stretch(steps, meanStep);

        // Steps that line up from one generation to the next should have been longer.
        double pace = (_parents + 2) / (_size + _parents + 5);
        Follow(_spreadPath, Vectors.Combine(Array.ConvertAll(brood, child => child.Draw), _weights, _size), pace);
        double excess = Vectors.Dot(_spreadPath, _spreadPath) / _size - 1;
        _spread *= Math.Exp(Math.Min(1, pace / (1 + pace) * excess / 2));
    }

    private void Stretch(double[][] steps, double[] meanStep)
    {
        Follow(_shapePath, meanStep, 4.0 / (_size + 4));
        double byPath = 2 / (Math.Pow(_size + 1.3, 2) + _parents),
            byBrood = 2 * (_parents - 2 + 1 / _parents) / (Math.Pow(_size + 2, 2) + _parents);
        foreach ((int i, double[] row) in _covariance.Index())
        {
            Vectors.AddScaled(row, -byPath - byBrood, row);
            Vectors.AddScaled(row, byPath * _shapePath[i], _shapePath);
            for (int k = 0; k < steps.Length; k++)
            {
                Vectors.AddScaled(row, byBrood * _weights[k] * steps[k][i], steps[k]);
            }
        }
    }

    private void Follow(double[] path, double[] step, double pace)
    {
        Vectors.AddScaled(path, -pace, path);
        Vectors.AddScaled(path, Math.Sqrt(pace * (2 - pace) * _parents), step);
    }

    private double Normal() =>
        Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * double.CosPi(2 * _random.NextDouble());
}
