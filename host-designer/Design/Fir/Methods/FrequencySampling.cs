using NanoFilter.Design.Approximation;
using NanoFilter.Design.Numerics;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Fir;

/// <summary>The filter whose amplitude passes through samples at k · rate / taps.</summary>
/// <remarks>Frequency sampling with optimized transition samples, which are those between the bands.</remarks>
internal sealed class FrequencySampling
{
    // So many samples in one transition reach about 200 dB. Any more take the gain of the nearer band.
    private const int MaxFreeInAGap = 10;

    // In samples. A sample that misses an edge only by rounding is in the band.
    private const double OnEdge = 1e-9;

    // The error is watched closely for so many lobes from each edge, then at ever fewer of the lobes' tops.
    private const int NearLobes = 12;
    private const int NearPoints = 288;

    private readonly LinearPhase _phase;
    private readonly AmplitudeGoal _goal;
    private readonly double[] _samples;
    private readonly int[][] _free;

    // The bands, widened over the samples of a gap that are not free.
    private readonly Band[] _bands;

    private FrequencySampling(AmplitudeGoal goal, LinearPhase phase, int mostFree)
    {
        (_goal, _phase, _bands) = (goal, phase, [.. goal.Bands]);
        _free = new int[_bands.Length - 1][];
        for (int gap = 0; gap < _free.Length; gap++)
        {
            int first = (int)Math.Floor(_bands[gap].High / Spacing + OnEdge) + 1;
            int count = Math.Max(0, (int)Math.Ceiling(_bands[gap + 1].Low / Spacing - OnEdge) - first);
            if (count > mostFree)
            {
                (first, count) = (first + (count - mostFree) / 2, mostFree);
                _bands[gap] = _bands[gap] with { High = Math.Max(_bands[gap].High, (first - 1) * Spacing) };
                _bands[gap + 1] = _bands[gap + 1] with { Low = (first + count) * Spacing };
            }

            _free[gap] = [.. Enumerable.Range(first, count)];
        }

        // A sample on a cutoff belongs to both bands, and passes.
        double Distance(Band band, int k) =>
            Math.Max(OnEdge, Math.Max(band.Low / Spacing - k, k - band.High / Spacing));
        _samples =
        [
            .. Enumerable
                .Range(0, phase.Length / 2 + 1)
                .Select(k => _bands.MinBy(band => (Distance(band, k), band.IsStop))!.GainAtLow),
        ];
    }

    public static FirMethod Method { get; } =
        new(
            DesignMethod.FrequencySampling,
            "A linear-phase FIR through evenly spaced samples of the response.",
            Drafts,
            [.. KeyUse.When(spec => !spec.IsSelective, WindowMethod.WindowKeys)]
        )
        {
            Designs = type => !type.IsAntisymmetric,
            MaxMissesInARow = 40,
            RelativeLength = 1.5,
        };

    private double Spacing => 2 * Math.PI / _phase.Length;

    private static IEnumerable<FirDraft> Drafts(Target target, LinearPhase phase) =>
        target.Spec.IsSelective ? Sampled(target, phase) : WindowMethod.OfCurve(target, phase);

    /// <summary>
    /// The samples between the bands give the most attenuation, or, failing the spec, the best balance.
    /// </summary>
    private static IEnumerable<FirDraft> Sampled(Target target, LinearPhase phase)
    {
        AmplitudeGoal goal = target.Bands.IsEmpty ? IdealResponse.ByCutoff(target) : AmplitudeGoal.Of(target);
        var sampling = new FrequencySampling(goal, phase, MaxFreeInAGap);
        yield return sampling.Optimized(band => band.IsStop);
        if (sampling._free.All(gap => gap.Length == 0))
        {
            yield break;
        }

        FirDraft balanced = sampling.Optimized(_ => true);
        yield return balanced;
        if (GapPeaks.Has(goal, phase, balanced.Half))
        {
            // A transition with samples to spare is what peaks.
            yield return new FrequencySampling(goal, phase, sampling._free.Min(gap => gap.Length)).Optimized(_ => true);
        }
    }

    private FirDraft Optimized(Func<Band, bool> counts)
    {
        double[] half = _phase.FromSamples(_samples, _phase.Length);
        int[] free = [.. _free.SelectMany(gap => gap)];
        if (free.Length == 0)
        {
            return new FirDraft(_phase, half, _goal);
        }

        BandPoint[] points =
        [
            .. _bands
                .Index()
                .Where(entry => counts(entry.Item))
                .SelectMany(entry => Watched(entry.Item).Select(omega => new BandPoint(omega, entry.Index))),
        ];
        double[] Effect(int k) => [.. points.Select(point => _bands[point.Band].Weight * Kernel(k, point.Omega))];
        double[] changes = SmallMinimax.Solve(
            [.. ErrorCurve.Of(_goal, _phase, half).At(points).Select(point => point.Error)],
            [.. free.Select(Effect)],
            regularization: 1e-11 * _bands.Max(band => band.Weight)
        );
        double[] samples = [.. _samples];
        foreach ((int k, double change) in free.Zip(changes))
        {
            samples[k] += change;
        }

        return new FirDraft(_phase, _phase.FromSamples(samples, _phase.Length), _goal)
        {
            Work = 2e-6 * points.Length * (free.Length + 2),
            Notes = [$"Samples between the bands: {string.Join(", ", free.Select(k => $"{samples[k]:G5}"))}."],
        };
    }

    /// <summary>What a sample of 1 adds at a frequency: a Dirichlet kernel, and its mirror image.</summary>
    private double Kernel(int k, double omega)
    {
        double Dirichlet(double x) => Math.Sin(_phase.Length * x / 2) / (_phase.Length * Math.Sin(x / 2));
        return Dirichlet(omega - k * Spacing) + Dirichlet(omega + k * Spacing);
    }

    private IEnumerable<double> Watched(Band band)
    {
        double reach = (band.High - band.Low) / 2 / Spacing;
        for (int i = 0; i < NearPoints; i++)
        {
            double distance = Math.Min(reach, NearLobes) * Spacing * Math.Pow(i / (NearPoints - 1.0), 1.5);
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
