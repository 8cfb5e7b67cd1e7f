using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Timing;

/// <summary>The step response of sections, read as figures that vary smoothly, to steer a search.</summary>
/// <remarks>A narrow filter is run at a lower rate, where it has the same shape in fewer samples.</remarks>
internal sealed class StepEstimator
{
    private const int MaxSamples = 20000;

    // The prewarped frequency that the highest edge is raised to.
    private const double CoarsestEdge = 0.08;

    private readonly double[] _errors = new double[MaxSamples];
    private readonly double _stride,
        _quietShare;
    private readonly bool _passesDc;
    private int _count;

    public StepEstimator(Target target)
    {
        _stride = Math.Max(1, CoarsestEdge / Math.Tan(target.Bands[^1].Low / 2));
        _passesDc = target.Type.Shape!.PassesDc;
        double? overshoot = target.Spec.Minimize == TimeFigure.Overshoot ? 0 : target.Spec.MaxOvershootPercent;
        _quietShare = Math.Min(
            Math.Clamp((overshoot ?? 100) / 400, 2e-6, 2e-3),
            2e-3 * target.Spec.TimeLimits.SettlingBandPercent
        );
        SettledShare = SettledShareOf(target.Spec);
    }

    public double SettledShare { get; }

    public double OvershootPercent
    {
        get
        {
            double most = 0;
            foreach (double error in _errors.AsSpan(0, _count))
            {
                most = error > most ? error : most;
            }

            return 100 * most;
        }
    }

    /// <summary>In samples. A late lobe counts in part as it nears the limit, so the figure does not jump.</summary>
    public double Settling
    {
        get
        {
            double latest = 0;
            for (int n = _count - 1; n >= 0 && n + 2 > latest; n--)
            {
                double size = Math.Abs(_errors[n]) / SettledShare,
                    next = n + 1 < _count ? Math.Min(1, Math.Abs(_errors[n + 1]) / SettledShare) : 0;
                double square = size * size;
                latest = Math.Max(
                    latest,
                    size > 1 ? n + 0.5 + (size - 1) / (size - next) : (n + 0.5) * square * square * square
                );
            }

            return latest * _stride;
        }
    }

    /// <summary>The error of a settled step: a little less than the judge allows, to leave room for rounding.</summary>
    public static double SettledShareOf(StageSpec spec) => 0.00995 * spec.TimeLimits.SettlingBandPercent;

    /// <summary>The largest error from a sample on, as a share of the step's height.</summary>
    public double ErrorFrom(double sample)
    {
        double place = Math.Clamp((sample + 0.5) / _stride - 0.5, 0, _count - 2);
        int first = (int)place;
        double most = Math.Abs(double.Lerp(_errors[first], _errors[first + 1], place - first));
        foreach (double error in _errors.AsSpan((first + 1).._count))
        {
            most = Math.Max(most, Math.Abs(error));
        }

        return most;
    }

    /// <summary>Runs a step through sections of any gain, until it has died down.</summary>
    public void Run(Biquad[] sections)
    {
        (double final, double start) = (1, 1);
        foreach (Biquad s in sections)
        {
            (final, start) = (final * (s.B0 + s.B1 + s.B2) / (1 + s.A1 + s.A2), start * s.B0);
        }

        Biquad[] coarse = _stride > 1 ? Array.ConvertAll(sections, AtLowerRate) : sections;
        Span<double> state = stackalloc double[2 * sections.Length];
        double height = _passesDc ? final : final - start;
        _count = 0;
        for (int quiet = 0; _count < MaxSamples && quiet < 12 + _count / 4; _count++)
        {
            double x = 1;
            for (int k = 0; k < coarse.Length; k++)
            {
                ref readonly Biquad s = ref coarse[k];
                double y = s.B0 * x + state[2 * k];
                (state[2 * k], state[2 * k + 1], x) = (s.B1 * x - s.A1 * y + state[2 * k + 1], s.B2 * x - s.A2 * y, y);
            }

            double error = _errors[_count] = x - final;
            height = !_passesDc && Math.Abs(error) > Math.Abs(height) ? -error : height;
            quiet = Math.Abs(error) < _quietShare * Math.Abs(height) ? quiet + 1 : 0;
        }

        SearchScope.Work.Add(_count * (8e-9 + 2.5e-9 * coarse.Length));
        double scale = 1 / height;
        foreach (ref double error in _errors.AsSpan(0, _count))
        {
            error *= scale;
        }
    }

    /// <summary>The same analog section, with every prewarped frequency multiplied by the stride.</summary>
    private Biquad AtLowerRate(Biquad s)
    {
        bool isSingle = s is { A2: 0, B2: 0 };
        (double, double, double) Of(double c0, double c1, double c2)
        {
            double level = (c0 + c1 + c2) * _stride * _stride,
                slope = (isSingle ? c0 - c1 : 2 * (c0 - c2)) * _stride,
                bend = c0 - c1 + c2;
            return isSingle
                ? (level + slope, level - slope, 0)
                : (level + slope + bend, 2 * (level - bend), level - slope + bend);
        }

        (double b0, double b1, double b2) = Of(s.B0, s.B1, s.B2);
        (double a0, double a1, double a2) = Of(1, s.A1, s.A2);
        return new Biquad(b0 / a0, b1 / a0, b2 / a0, a1 / a0, a2 / a0);
    }
}
