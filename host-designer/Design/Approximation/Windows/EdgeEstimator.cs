using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Approximation;

/// <summary>A quick stand-in for the judge, to steer searches that try hundreds of filters of one length.</summary>
/// <remarks>It looks only near the band edges, where a windowed or sampled design has its largest errors.</remarks>
internal sealed class EdgeEstimator
{
    private const double RipplesAtEachEdge = 12;
    private const double Density = 4;

    // The share of the limit on a peak that costs a design by size nothing.
    private const double AllowedPeak = 0.9;

    // The weight of the edges that are not the worst, so that improving one of them still lowers the estimate.
    private const double ShareOfOthers = 0.02;

    private readonly Target _target;
    private readonly LinearPhase _phase;
    private readonly AmplitudeGoal _edges;
    private readonly BandPoint[] _grid;

    public EdgeEstimator(Target target, AmplitudeGoal goal, LinearPhase phase)
    {
        (_target, _phase) = (target, phase);
        _edges = goal with { Bands = [.. goal.Bands.SelectMany(Ends)] };
        _grid = RippleGrid.Over(_edges, phase.Terms, Density, growth: 2, isPart: true);
    }

    /// <summary>
    /// What the filters estimated so far took to make and to estimate, in the units of <see cref="WorkMeter"/>.
    /// </summary>
    public double Work { get; private set; }

    /// <summary>About the share of the tolerances that is used, or the weighted error where there are none.</summary>
    public double ErrorRatio(double[] half)
    {
        Work += 5e-10 * (_grid.Length + 200.0) * (half.Length + 200);
        double[] ratios = new double[_edges.Bands.Length];
        double top = 0,
            bottom = double.MaxValue,
            between = 0;
        foreach ((double omega, int b, double error) in ErrorCurve.Of(_edges, _phase, half).Extrema(_grid, rounds: 1))
        {
            Band band = _edges.Bands[b];
            if (band.IsGuard)
            {
                between = Math.Max(between, Math.Abs(error));
                continue;
            }

            double gain = Math.Abs(band.Wanted(omega) + error / band.Weight);
            (top, bottom) = band.IsStop ? (top, bottom) : (Math.Max(top, gain), Math.Min(bottom, gain));
            ratios[b] = band.Tolerance is null && _target.HasTolerances ? 0 : Math.Max(ratios[b], Math.Abs(error));
        }

        double worst = ratios.Max();
        if (_target.Spec.RippleDb is not null)
        {
            Band pass = _edges.Bands.First(band => !band.IsStop);
            worst = ratios
                .Where((_, b) => _edges.Bands[b].IsStop)
                .Append(new RippleWindow(bottom, top, pass.Size).Share * pass.Size * pass.Weight)
                .Max();
        }

        double peak = top > 0 ? (between / top - 1) / (Decibels.ToGain(Judge.PeakLimitDb) - 1) : 0;
        worst = _target.HasTolerances ? Math.Max(worst, peak) : worst + Math.Max(0, peak - AllowedPeak) * _edges.Scale;
        return worst + ShareOfOthers * ratios.Average();
    }

    private Band[] Ends(Band band)
    {
        double reach = RipplesAtEachEdge * Math.PI / _phase.Terms;
        return band.High - band.Low <= 2 * reach
            ? [band]
            : [band.Part(band.Low, band.Low + reach), band.Part(band.High - reach, band.High)];
    }
}
