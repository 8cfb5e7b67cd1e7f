using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Timing;

/// <summary>The gains and the delay of sections on a grid: a quick stand-in for the judge, to steer a search.</summary>
internal sealed class BandEstimator
{
    private const int GapPoints = 24;

    private readonly Target _target;
    private readonly Grid[] _passes,
        _stops,
        _gaps;

    /// <param name="target">A lowpass, highpass, bandpass or bandstop with both tolerances.</param>
    /// <param name="poles">The order of the filters to be measured, which sets how many lobes they have.</param>
    public BandEstimator(Target target, int poles)
    {
        _target = target;
        int points = 16 + 8 * poles;
        _passes = [.. target.Bands.Where(band => !band.IsStop).Select(band => new Grid(band.Low, band.High, points))];
        _stops = [.. target.Bands.Where(band => band.IsStop).Select(band => new Grid(band.Low, band.High, points))];
        _gaps = [.. target.Gaps.Select(gap => new Grid(gap.Low, gap.High, GapPoints))];
    }

    /// <summary>
    /// The factor that suits the sections' gain, and the largest share of a tolerance that they then use.
    /// </summary>
    public (double Scale, double ErrorRatio) Gains(Biquad[] sections)
    {
        StageSpec spec = _target.Spec;
        (double low, double high) = Extremes(_passes, sections);
        double wanted = spec.PassGain;
        double scale =
            spec.DcGain is { } held ? held / GainAt(sections, 0)
            : spec.RippleDb is null ? 2 * wanted / (low + high)
            : 1 / high;
        double pass = spec.RippleDb is { } rippleDb
            ? new RippleWindow(low * scale, high * scale, wanted).SpanDb / rippleDb
            : Math.Max(high * scale / wanted - 1, 1 - low * scale / wanted) / spec.PassTolerance!.Value;
        double stop = Extremes(_stops, sections).High * scale / spec.StopGain!.Value;

        // A sharp resonance can hide between the points.
        double peak = Extremes(_gaps, sections).High;
        foreach (Biquad s in sections)
        {
            if (s.A1 * s.A1 < 4 * s.A2)
            {
                peak = Math.Max(peak, GainAt(sections, Math.Acos(-s.A1 / (2 * Math.Sqrt(s.A2)))));
            }
        }

        double between = (peak / high - 1) / (0.9 * (Decibels.ToGain(Judge.PeakLimitDb) - 1));
        return (scale, Math.Max(Math.Max(pass, stop), between));
    }

    /// <summary>The highest group delay over the passbands, in samples.</summary>
    public double Delay(Biquad[] sections) => _passes.Max(grid => Extreme(grid.Delays(sections), sign: 1));

    public static double GainAt(Biquad[] sections, double omega) => new IirResponse(sections).Gain(omega);

    private static (double Low, double High) Extremes(Grid[] grids, Biquad[] sections)
    {
        (double low, double high) = (double.MaxValue, 0);
        foreach (Grid grid in grids)
        {
            double[] powers = grid.Powers(sections);
            (low, high) = (Math.Min(low, -Extreme(powers, sign: -1)), Math.Max(high, Extreme(powers, sign: 1)));
        }

        return (Math.Sqrt(Math.Max(low, 1e-30)), Math.Sqrt(high));
    }

    /// <summary>The largest of sign × value, with a parabola through each local maximum.</summary>
    private static double Extreme(double[] values, int sign)
    {
        double top = Math.Max(sign * values[0], sign * values[^1]);
        for (int i = 1; i < values.Length - 1; i++)
        {
            double rise = sign * (values[i] - values[i - 1]),
                fall = sign * (values[i] - values[i + 1]);
            if (rise > 0 && fall >= 0)
            {
                top = Math.Max(top, sign * values[i] + (rise - fall) * (rise - fall) / (8 * (rise + fall)));
            }
        }

        return top;
    }

    /// <summary>Points that crowd toward a band's inner edges on the prewarped axis, as the lobes do.</summary>
    private sealed class Grid
    {
        private readonly CirclePoint[] _points;
        private readonly double[] _cosines,
            _values;

        public Grid(double low, double high, int count)
        {
            (double from, double to) = (Math.Tan(low / 2), Math.Tan(high / 2));
            double Warped(double share) =>
                high >= Math.PI ? from / Math.Max(double.SinPi(share / 2), 1e-12)
                : low == 0 ? to * double.SinPi(share / 2)
                : from * Math.Pow(to / from, (1 - double.CosPi(share)) / 2);
            double[] omegas = [.. Enumerable.Range(0, count + 1).Select(i => 2 * Math.Atan(Warped((double)i / count)))];
            _points = Array.ConvertAll(omegas, omega => new CirclePoint(omega));
            (_cosines, _values) = (Array.ConvertAll(omegas, Math.Cos), new double[omegas.Length]);
        }

        public double[] Powers(Biquad[] sections)
        {
            SearchScope.Work.Add(4e-6 + 5e-9 * _values.Length * (sections.Length + 1));
            Array.Fill(_values, 1);
            foreach (Biquad section in sections)
            {
                for (int i = 0; i < _values.Length; i++)
                {
                    _values[i] *= _points[i].Power(section);
                }
            }

            return _values;
        }

        public double[] Delays(Biquad[] sections)
        {
            SearchScope.Work.Add(6e-9 * _values.Length * sections.Length);
            Array.Clear(_values);
            foreach (Biquad s in sections)
            {
                for (int i = 0; i < _values.Length; i++)
                {
                    _values[i] += PhaseSlope(i, 1, s.A1, s.A2) - (s.B0 == s.B2 ? 0 : PhaseSlope(i, s.B0, s.B1, s.B2));
                }
            }

            return _values;
        }

        /// <summary>The slope of the phase of <see cref="CirclePoint.Value"/>.</summary>
        private double PhaseSlope(int i, double c0, double c1, double c2) =>
            (c0 - c2) * (c0 + c2 + c1 * _cosines[i]) / _points[i].Power(c0, c1, c2);
    }
}
