namespace NanoFilter.Design.Numerics;

/// <summary>
/// The covariance matrix adaptation evolution strategy (CMA-ES): minimizes a function of a few unknowns that has ridges
/// and plateaus.
/// </summary>
/// <remarks>
/// Each generation samples a population from a normal distribution, whose mean, covariance and step size are then
/// adapted to the better half. The samples are seeded, so a search always takes the same path.
/// </remarks>
internal sealed class CmaEs
{
    private const double ConvergedDeviation = 2e-4;

    private readonly Func<double[], double> _cost;
    private readonly Random _random = new(1);
    private readonly int _dimension;
    private readonly double[] _mean,
        _recombinationWeights,
        _stepSizePath,
        _covariancePath;
    private readonly double[][] _covariance;

    // The variance-effective selection mass, μ_eff.
    private readonly double _muEff;
    private double _stepSize;

    /// <param name="cost">The function.</param>
    /// <param name="start">The first mean.</param>
    /// <param name="stepSize">The first standard deviation, in every direction.</param>
    public CmaEs(Func<double[], double> cost, double[] start, double stepSize)
    {
        (_cost, _mean, _stepSize, _dimension) = (cost, [.. start], stepSize, start.Length);
        (_stepSizePath, _covariancePath) = (new double[_dimension], new double[_dimension]);
        _covariance = [.. start.Select((_, i) => (double[])[.. new double[i], 1])];
        int parents = 3 + (int)(1.5 * Math.Log(_dimension));
        double[] ranks = [.. Enumerable.Range(1, parents).Select(rank => Math.Log((parents + 0.5) / rank))];
        _recombinationWeights = [.. ranks.Select(rank => rank / ranks.Sum())];
        _muEff = 1 / _recombinationWeights.Sum(weight => weight * weight);
        BestCost = cost(start);
    }

    public double BestCost { get; private set; }

    private int PopulationSize => 2 * _recombinationWeights.Length;

    /// <summary>Runs for about so many evaluations, or until it has converged or reached the target cost.</summary>
    public CmaEs Run(int evaluations, double targetCost)
    {
        while (evaluations > 0 && BestCost > targetCost && Deviation() > ConvergedDeviation && !SearchScope.IsOutOfWork)
        {
            SearchScope.Checkpoint();
            evaluations -= PopulationSize;
            NextGeneration();
        }

        return this;
    }

    private double Deviation() => _stepSize * Math.Sqrt(_covariance.Max(row => row[^1]));

    private void NextGeneration()
    {
        double[][] root = new Cholesky(Array.ConvertAll(_covariance, row => (double[])[.. row])).Rows;
        var population = new (double[] Draw, double[] Step, double Cost)[PopulationSize];
        for (int k = 0; k < population.Length; k++)
        {
            double[] draw = Array.ConvertAll(_mean, _ => Normal()),
                step = Array.ConvertAll(root, row => Vectors.Dot(row, draw)),
                point = [.. _mean];
            Vectors.AddScaled(point, _stepSize, step);
            population[k] = (draw, step, _cost(point) is var cost && double.IsNaN(cost) ? double.MaxValue : cost);
        }

        var parents = population.OrderBy(one => one.Cost).Take(_recombinationWeights.Length).ToArray();
        BestCost = Math.Min(BestCost, parents[0].Cost);
        double[][] steps = Array.ConvertAll(parents, one => one.Step);
        double[] meanStep = Recombine(steps);
        Vectors.AddScaled(_mean, _stepSize, meanStep);
        AdaptCovariance(steps, meanStep);

        // Cumulative step-size adaptation: steps that line up over the generations should have been longer.
        double rate = (_muEff + 2) / (_dimension + _muEff + 5);
        UpdatePath(_stepSizePath, Recombine(Array.ConvertAll(parents, one => one.Draw)), rate);
        double excess = Vectors.Dot(_stepSizePath, _stepSizePath) / _dimension - 1;
        _stepSize *= Math.Exp(Math.Min(1, rate / (1 + rate) * excess / 2));
    }

    private double[] Recombine(double[][] vectors) => Vectors.Combine(vectors, _recombinationWeights, _dimension);

    /// <summary>The rank-one update from the evolution path, and the rank-μ update from the parents' steps.</summary>
    private void AdaptCovariance(double[][] steps, double[] meanStep)
    {
        UpdatePath(_covariancePath, meanStep, 4.0 / (_dimension + 4));
        double rankOneRate = 2 / (Math.Pow(_dimension + 1.3, 2) + _muEff),
            rankMuRate = 2 * (_muEff - 2 + 1 / _muEff) / (Math.Pow(_dimension + 2, 2) + _muEff);
        foreach ((int i, double[] row) in _covariance.Index())
        {
            Vectors.AddScaled(row, -rankOneRate - rankMuRate, row);
            Vectors.AddScaled(row, rankOneRate * _covariancePath[i], _covariancePath);
            for (int k = 0; k < steps.Length; k++)
            {
                Vectors.AddScaled(row, rankMuRate * _recombinationWeights[k] * steps[k][i], steps[k]);
            }
        }
    }

    private void UpdatePath(double[] path, double[] step, double rate)
    {
        Vectors.AddScaled(path, -rate, path);
        Vectors.AddScaled(path, Math.Sqrt(rate * (2 - rate) * _muEff), step);
    }

    private double Normal() =>
        Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * double.CosPi(2 * _random.NextDouble());
}
