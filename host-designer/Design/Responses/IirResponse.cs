using System.Numerics;

namespace NanoFilter.Design.Analysis;

/// <summary>The response of second-order sections in a row, which are never multiplied out.</summary>
internal sealed class IirResponse(Biquad[] sections) : Response
{
    private const double WidestStep = Math.PI / 128;
    private const double NarrowestStep = 1e-12;
    private const double StepPerPoleDistance = 0.12;
    private const int PointsBetweenZeros = 8;

    public IEnumerable<Complex> Poles => sections.SelectMany(s => Roots(1, s.A1, s.A2));

    /// <summary>The distance from the origin to the outermost pole.</summary>
    public double PoleRadius => Poles.Select(pole => pole.Magnitude).Append(0).Max();

    public IEnumerable<Complex> Zeros => sections.SelectMany(s => Roots(s.B0, s.B1, s.B2));

    /// <summary>The roots of c0 + c1/z + c2/z², without those at the origin and at infinity.</summary>
    /// <remarks>Real roots are taken without cancellation, as in GSL's <c>gsl_poly_solve_quadratic</c>.</remarks>
    public static Complex[] Roots(double c0, double c1, double c2)
    {
        if (c0 == 0 || c2 == 0)
        {
            (double lead, double rest) = c0 == 0 ? (c1, c2) : (c0, c1);
            return lead == 0 || rest == 0 ? [] : [-rest / lead];
        }

        double discriminant = Math.FusedMultiplyAdd(c1, c1, -4 * c0 * c2);
        if (discriminant < 0)
        {
            var upper = new Complex(-c1 / (2 * c0), Math.Sqrt(-discriminant) / Math.Abs(2 * c0));
            return [upper, Complex.Conjugate(upper)];
        }

        double far = -(c1 + Math.CopySign(Math.Sqrt(discriminant), c1)) / 2;
        return [far / c0, c2 / far];
    }

    public override Complex At(double omega)
    {
        var point = new CirclePoint(omega);
        Complex product = 1;
        foreach (Biquad s in sections)
        {
            product *= point.Value(s.B0, s.B1, s.B2) / point.Value(1, s.A1, s.A2);
        }

        return product;
    }

    public override double Gain(double omega)
    {
        var point = new CirclePoint(omega);
        double power = 1;
        foreach (Biquad s in sections)
        {
            power *= point.Power(s);
        }

        return Math.Sqrt(power);
    }

    public override double GroupDelay(double omega) =>
        sections.Sum(s => PolynomialDelay([s.B0, s.B1, s.B2], omega) - PolynomialDelay([1, s.A1, s.A2], omega));

    /// <summary>Steps shrink near a pole, and every lobe between two zeros gets points of its own.</summary>
    protected override (double[] Omega, double[] Gain) MakeScan()
    {
        Complex[] poles = [.. Poles.Where(pole => pole.Imaginary >= 0)];
        double[] stops = [.. Zeros.Select(zero => Math.Abs(zero.Phase)).Append(0).Append(Math.PI).Distinct().Order()];
        var omegas = new List<double>();
        foreach ((double from, double to) in stops.Zip(stops.Skip(1)).Where(span => span.Second - span.First > 1e-9))
        {
            double widest = Math.Min(WidestStep, (to - from) / PointsBetweenZeros),
                step = 0;
            for (double omega = from; omega < to - step / 4; omega += step)
            {
                omegas.Add(omega);
                var z = Complex.FromPolarCoordinates(1, omega);
                step = widest;
                foreach (Complex pole in poles)
                {
                    step = Math.Max(NarrowestStep, Math.Min(step, StepPerPoleDistance * (z - pole).Magnitude));
                }
            }
        }

        omegas.Add(Math.PI);
        return ([.. omegas], [.. omegas.Select(Gain)]);
    }
}
