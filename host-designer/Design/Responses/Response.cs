using System.Numerics;
using NanoFilter.Design.Numerics;

namespace NanoFilter.Design.Analysis;

/// <summary>A frequency response, with ω in radians a sample.</summary>
internal abstract class Response
{
    private (double[] Omega, double[] Gain)? _scan;

    /// <summary>The gain from 0 to π, at rising frequencies close enough to bracket every extremum.</summary>
    public (double[] Omega, double[] Gain) Scan => _scan ??= MakeScan();

    public abstract Complex At(double omega);

    public virtual double Gain(double omega) => At(omega).Magnitude;

    /// <summary>In samples; not a number where the gain is zero.</summary>
    public abstract double GroupDelay(double omega);

    /// <summary>The highest gain at any frequency.</summary>
    public Extremum Peak() => new BandSweep(this, 0, Math.PI).Highest((_, gain) => gain);

    /// <summary>The stretches of frequency over which the gain is within 3 dB of its peak.</summary>
    public IEnumerable<(double Low, double High)> HalfPowerSpans() =>
        SpansAbove(Peak().Value / Math.Sqrt(2));

    /// <summary>The stretches of frequency over which the gain is above a level.</summary>
    public IEnumerable<(double Low, double High)> SpansAbove(double level)
    {
        (double[] omega, double[] gain) = Scan;
        double start = 0;
        for (int i = 1; i < omega.Length; i++)
        {
            bool wasAbove = gain[i - 1] > level;
            if (wasAbove != gain[i] > level)
            {
                double crossing = GoldenSection
                    .Maximize(x => -Math.Abs(Gain(x) - level), omega[i - 1], omega[i], steps: 30)
                    .Omega;
                if (wasAbove)
                {
                    yield return (start, crossing);
                }

                start = crossing;
            }
        }

        if (gain[^1] > level)
        {
            yield return (start, Math.PI);
        }
    }

    protected abstract (double[] Omega, double[] Gain) MakeScan();

    /// <summary>The group delay of a polynomial in 1/z: the real part of Σ n·c[n]/zⁿ over Σ c[n]/zⁿ.</summary>
    /// <remarks>The same quotient as in SciPy's <c>signal.group_delay</c>.</remarks>
    protected static double PolynomialDelay(ReadOnlySpan<double> coefficients, double omega)
    {
        Complex delay = Complex.FromPolarCoordinates(1, -omega),
            sum = 0,
            moment = 0;
        for (int n = coefficients.Length - 1; n >= 0; n--)
        {
            sum = sum * delay + coefficients[n];
            moment = moment * delay + n * coefficients[n];
        }

        return sum == Complex.Zero ? double.NaN : (moment / sum).Real;
    }
}
