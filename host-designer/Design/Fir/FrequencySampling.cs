using NanoFilter.Design.Numerics;
using NanoFilter.Design.Fir.Windows;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Fir;

/// <summary>The filter whose amplitude passes through samples at k · rate / taps.</summary>
internal sealed class FrequencySampling
{
    // So many samples in one transition reach about 200 dB. Any more take the gain of the nearer band.
    private const int MostFreeInAGap = 10;

    // In samples. A sample that misses an edge only by rounding is in the band.
    private const double OnEdge = 1e-9;

    // The error is watched closely for so many lobes from each edge, then at ever fewer of the lobes' tops.
    private const int NearLobes = 12;
    private const int PointsPerNearLobe = 24;

    private readonly LinearPhase _phase;
    private readonly Goal _goal;
    private readonly double[] _samples;
    private readonly List<int> _free = [];

    private FrequencySampling(Goal goal, LinearPhase phase)
    {
        (_goal, _phase) = (goal, phase);
        _samples = new double[phase.Length / 2 + 1];
        double Distance(Band band, int k) => Math.Max(band.Low / Spacing - k, k - band.High / Spacing);
        for (int k = 0; k < _samples.Length; k++)
        {
            Band band = goal.Bands.MinBy(band => (Math.Max(Distance(band, k), OnEdge), band.IsStop))!;
            _samples[k] = band.Wanted(Math.Clamp(k * Spacing, band.Low, band.High)) * (goal.IsRelative ? k * Spacing : 1);
        }

        foreach (Band gap in goal.Guarded(1).Bands.Where(Goal.IsGuard))
        {
            double middle = (gap.Low == 0 ? gap.High : gap.High == Math.PI ? gap.Low : (gap.Low + gap.High) / 2) / Spacing;
            _free.AddRange(Enumerable.Range(0, _samples.Length)
                .Where(k => Distance(gap, k) <= OnEdge && goal.Bands.All(band => Distance(band, k) > OnEdge))
                .Where(k => phase.Factor(2 * k == phase.Length ? Math.PI : k * Spacing) != 0)
                .OrderBy(k => Math.Abs(k - middle)).Take(MostFreeInAGap).Order());
        }
    }

    private double Spacing => 2 * Math.PI / _phase.Length;

    /// <summary>The samples between the bands give the most attenuation, or, failing the spec, the best balance.</summary>
    public static IEnumerable<Draft> Drafts(Target target, LinearPhase phase)
    {
        if (target.Spec.Type == FilterType.Multiband)
        {
            yield return WindowMethod.OfCurve(target, phase);
            yield break;
        }

        Goal goal = target.Bands.IsEmpty ? new Goal([.. IdealResponse.ByCutoff(target)], IsRelative: false) : Goal.Of(target);
        var sampling = new FrequencySampling(goal, phase);
        yield return sampling.Optimized(band => band.IsStop || !target.Spec.IsSelective);
        if (target is { HasTolerances: true, Spec.IsSelective: true } && sampling._free.Count > 0)
        {
            yield return sampling.Optimized(_ => true);
        }
    }

    private Draft Optimized(Func<Band, bool> counts)
    {
        double[] half = _phase.FromSamples(_samples, _phase.Length);
        if (_free.Count == 0)
        {
            return new Draft(_phase, half, _goal);
        }

        BandPoint[] points = [.. _goal.Bands.SelectMany((band, b) => counts(band) ? Watched(band).Select(omega => new BandPoint(omega, b)) : [])];
        double[] start = [.. ErrorCurve.Of(_goal, _phase, half).At(points).Select(point => point.Error)];
        double[][] columns = [.. _free.Select(k => points.Select(point => _goal.Bands[point.Band].Weight * Kernel(k, point.Omega)).ToArray())];
        double[] changes = SmallMinimax.Solve(start, columns, 1e-11 * _goal.Bands.Max(band => band.Weight));
        double[] samples = [.. _samples];
        foreach ((int k, double change) in _free.Zip(changes))
        {
            samples[k] += change;
        }

        return new Draft(_phase, _phase.FromSamples(samples, _phase.Length), _goal)
        {
            Work = 2e-6 * points.Length * (_free.Count + 2),
            Notes = [$"Samples between the bands: {string.Join(", ", _free.Select(k => $"{samples[k]:G5}"))}."],
        };
    }

    /// <summary>What a sample of 1 adds at a frequency: a Dirichlet kernel, and its mirror image.</summary>
    private double Kernel(int k, double omega)
    {
        double Dirichlet(double x) => Math.Abs(Math.Sin(x / 2)) < 1e-9
            ? Math.Cos(_phase.Length * x / 2) / Math.Cos(x / 2)
            : Math.Sin(_phase.Length * x / 2) / (_phase.Length * Math.Sin(x / 2));
        omega = _goal.IsRelative ? Math.Max(omega, Spacing / 1000) : omega;
        double both = Dirichlet(omega - k * Spacing) + (_phase.IsAntisymmetric ? -1 : 1) * Dirichlet(omega + k * Spacing);
        return both / (k == 0 || 2 * k == _phase.Length ? 2 : 1) / (_goal.IsRelative ? omega : 1);
    }

    private IEnumerable<double> Watched(Band band)
    {
        double reach = (band.High - band.Low) / 2 / Spacing;
        for (int i = 0; i < NearLobes * PointsPerNearLobe; i++)
        {
            double distance = Math.Min(reach, NearLobes) * Spacing * Math.Pow((i + 0.0) / (NearLobes * PointsPerNearLobe - 1), 1.5);
            yield return band.Low + distance;
            yield return band.High - distance;
        }

        for (double lobe = NearLobes; lobe <= reach; lobe = Math.Ceiling(lobe * 1.05))
        {
            yield return (Math.Floor(band.Low / Spacing + lobe) + 0.5) * Spacing;
            yield return (Math.Ceiling(band.High / Spacing - lobe) - 0.5) * Spacing;
        }
    }
}
