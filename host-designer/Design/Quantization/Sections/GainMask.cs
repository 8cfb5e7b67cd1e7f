using System.Numerics;
using System.Runtime.InteropServices;
using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Quantization;

/// <summary>
/// Bounds on the squared gain at a set of frequencies: a quick stand-in for the judge, to steer a search.
/// </summary>
internal sealed class GainMask
{
    // Below the followed level nothing is required, but a search should not spoil the stopband for no reason.
    private const double SkirtDb = 1,
        SkirtFloor = 1e-4;

    // Wider than dc_gain allows, so that the poles can move. The numerators settle that gain afterwards.
    private const double DcSlack = 1e-3;

    private readonly List<CirclePoint> _points = [];
    private readonly List<double> _overCeiling = [],
        _floor = [];

    public GainMask(Target target, Response ideal, double? dcGain)
    {
        bool isByCutoff = !target.Cutoffs.IsEmpty;
        StageSpec spec = isByCutoff ? CutoffChecks.WithRoundingSlack(target.Spec) : target.Spec;
        IEnumerable<Band> bands = isByCutoff
            ? CutoffChecks
                .Bands(target, ideal)
                .Select(band => band with { Tolerance = band.IsStop ? spec.StopGain : spec.PassShare * band.Size })
            : target.Bands;
        BandReading[] readings = [.. bands.Select(band => Judge.Read(target, ideal, band))];
        BandReading[] passes = [.. readings.Where(reading => !reading.Band.IsStop)];

        // A transform that aliases may miss the tolerances given with a cutoff, whatever the integers.
        bool aliases = isByCutoff && !target.IsForIntegers && spec.Transform is not (null or Transform.Bilinear);
        foreach (Band band in readings.Select(read => read.Band).Where(band => band.Tolerance is not null && !aliases))
        {
            Add(ideal, (band.Low, band.High), omega =>
                spec.RippleDb is { } rippleDb && !band.IsStop && RippleWindow.Of(passes).Allowed(rippleDb) is var share
                    ? (share.Low * band.Size, share.High * band.Size)
                    : (
                        Math.Abs(band.Wanted(omega)) - band.Tolerance!.Value,
                        Math.Abs(band.Wanted(omega)) + band.Tolerance.Value
                    )
            );
        }

        if (dcGain is { } gain)
        {
            Add(ideal, (0, 0), _ => (gain * (1 - DcSlack), gain * (1 + DcSlack)));
        }

        if (ResponseDeviation.IsRequired(target))
        {
            double slack = Decibels.ToGain(ResponseDeviation.LimitDb),
                level = ResponseDeviation.LimitedAbove(ideal);
            foreach ((double, double) span in ideal.SpansAbove(level))
            {
                Add(ideal, span, omega => (ideal.Gain(omega) / slack, ideal.Gain(omega) * slack));
            }

            double floor = target.Type.BandsAreSpotChecks ? level : level * SkirtFloor;
            Add(ideal, (0, Math.PI), omega => (0, ideal.Gain(omega) * Decibels.ToGain(SkirtDb) + floor));
        }
        else
        {
            double ceiling = passes.Max(reading => reading.HighestGain) * Decibels.ToGain(Judge.PeakLimitDb);
            foreach ((double, double) gap in target.Gaps)
            {
                Add(ideal, gap, _ => (0, ceiling));
            }
        }

        // Points with no bounds fill the last vector.
        while (_points.Count % Vector<double>.Count != 0)
        {
            Add(ideal, (1, 1), _ => (0, double.PositiveInfinity));
        }
    }

    public double[] Powers(Section section)
    {
        SearchScope.Checkpoint();
        SearchScope.Work.Add(6e-9 * _points.Count);
        Biquad biquad = section.ToBiquad();
        double[] powers = new double[_points.Count];
        for (int i = 0; i < powers.Length; i++)
        {
            powers[i] = _points[i].Power(biquad);
        }

        return powers;
    }

    /// <summary>
    /// The worst power over its ceiling, and floor over its power, of a product. Both are at most 1 inside the mask.
    /// </summary>
    public (double Over, double Under) Excess(double[] first, double[] second)
    {
        SearchScope.Work.Add(1.5e-9 * first.Length);
        ReadOnlySpan<Vector<double>> a = Lanes(first),
            b = Lanes(second);
        ReadOnlySpan<Vector<double>> floors = Lanes(CollectionsMarshal.AsSpan(_floor));
        ReadOnlySpan<Vector<double>> overCeilings = Lanes(CollectionsMarshal.AsSpan(_overCeiling));
        Vector<double> over = default,
            under = default,
            tiny = new(1e-300);
        for (int i = 0; i < a.Length; i++)
        {
            Vector<double> power = a[i] * b[i];
            (over, under) = (
                Vector.MaxNative(over, power * overCeilings[i]),
                Vector.MaxNative(under, floors[i] / (power + tiny))
            );
        }

        (double Over, double Under) worst = default;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            worst = (Math.Max(worst.Over, over[lane]), Math.Max(worst.Under, under[lane]));
        }

        return worst;
    }

    private static ReadOnlySpan<Vector<double>> Lanes(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values);

    private void Add(Response ideal, (double Low, double High) span, Func<double, (double Low, double High)> gainBounds)
    {
        SearchScope.Checkpoint();
        foreach (double omega in new BandSweep(ideal, span.Low, span.High).Omegas)
        {
            (double low, double high) = gainBounds(omega);
            _points.Add(new CirclePoint(omega));
            _floor.Add(low > 0 ? low * low : 0);
            _overCeiling.Add(1 / (high * high));
        }
    }
}
