using System.Numerics;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Approximation;

/// <summary>The amplitude whose weighted error alternates, at one size, over a reference of terms + 1 points.</summary>
internal sealed class LevelledFit
{
    private const int MaxRefinements = 12;

    private readonly AmplitudeGoal _goal;
    private readonly LinearPhase _phase;
    private readonly Lagrange _lagrange;
    private readonly double[] _values,
        _signs;

    // What the polynomial must change by at each point for the weighted error to change by 1.
    private readonly double[] _inverseWeights;

    /// <param name="goal">The goal.</param>
    /// <param name="phase">The type.</param>
    /// <param name="reference">The points.</param>
    /// <param name="lastLevel">Weighs the guards while the reference is too poor to hold them at their limits.</param>
    public LevelledFit(AmplitudeGoal goal, LinearPhase phase, BandPoint[] reference, double lastLevel)
    {
        (_goal, _phase) = (goal, phase);
        _lagrange = new Lagrange([.. reference.Select(point => point.Omega)]);
        double[] weights = _lagrange.Weights;
        Band[] bands = [.. reference.Select(point => goal.Bands[point.Band])];
        double[] factors = [.. reference.Select(point => goal.Factor(phase, point))];
        double[] wanted = [.. reference.Select((point, i) => bands[i].Wanted(point.Omega) / factors[i])];

        // The degree is one less than the points allow, so Σ weight × value must be zero.
        double excess = 0,
            free = 0,
            guarded = 0;
        for (int i = 0; i < reference.Length; i++)
        {
            excess += weights[i] * wanted[i];
            ref double sum = ref bands[i].IsGuard ? ref guarded : ref free;
            sum += Math.Abs(weights[i]) / (bands[i].WeightAt(1) * factors[i]);
        }

        bool holds = guarded < Math.Abs(excess) && free > 0;
        Level = holds ? (Math.Abs(excess) - guarded) / free : Math.Abs(excess) / (free + guarded / lastLevel);
        GuardLevel = holds ? Level : lastLevel;
        _inverseWeights = [.. bands.Select((band, i) => 1 / (band.WeightAt(GuardLevel) * factors[i]))];
        _signs = [.. weights.Select(weight => double.IsNegative(weight) == excess < 0 ? -1.0 : 1.0)];
        _values = [.. wanted.Select((value, i) => value + _signs[i] * Level * _inverseWeights[i])];
        Reference = [.. reference.Select((point, i) => point with { Error = _signs[i] * Level })];
    }

    /// <summary>The size of the error at the reference, which no filter of this length can beat.</summary>
    public double Level { get; }

    /// <summary>The error that a guard shows at its limit.</summary>
    public double GuardLevel { get; }

    public BandPoint[] Reference { get; }

    public ErrorCurve Curve => new(_goal, _phase, omegas => _lagrange.Interpolate(_values, omegas), GuardLevel);

    /// <summary>The free taps.</summary>
    /// <remarks>
    /// They come from samples between the bands too, where rounding errors are magnified by about 1 / error. Fitting
    /// what is left over, again and again, wins the lost digits back.
    /// </remarks>
    public double[] Taps()
    {
        double[] omegas = [.. Reference.Select(point => point.Omega)];
        double[] half = new double[_phase.Terms],
            best = half,
            residual = _values;
        double least = double.PositiveInfinity;
        for (int round = 0; round < MaxRefinements; round++)
        {
            half = [.. half.Zip(Transform(residual), (tap, change) => tap + change)];
            residual = Levelled([.. _values.Zip(_phase.Polynomial(half, omegas), (wanted, got) => wanted - got)]);
            double size = residual.Select((value, i) => Math.Abs(value / _inverseWeights[i])).Max();
            bool gains = size < least / 2;
            (best, least) = size < least ? (half, size) : (best, least);
            if (size < 1e-8 * Level || (!gains && round > 1))
            {
                break;
            }
        }

        return best;
    }

    /// <summary>Takes out of values the alternating part that no polynomial of this degree can follow.</summary>
    private double[] Levelled(double[] values)
    {
        double[] weights = _lagrange.Weights;
        double level =
            values.Select((value, i) => weights[i] * value).Sum()
            / _inverseWeights.Select((inverse, i) => weights[i] * _signs[i] * inverse).Sum();
        return [.. values.Select((value, i) => value - level * _signs[i] * _inverseWeights[i])];
    }

    private double[] Transform(double[] values)
    {
        int period = (int)BitOperations.RoundUpToPowerOf2((uint)_phase.Length + 3);
        double[] omegas = [.. Enumerable.Range(0, period / 2 + 1).Select(j => 2 * Math.PI * j / period)];
        double[] polynomial = _lagrange.Interpolate(values, omegas);
        return _phase.FromSamples([.. omegas.Select((omega, j) => _phase.Factor(omega) * polynomial[j])], period);
    }
}
