namespace NanoFilter.Design.Iir;

/// <summary>A cascade described by numbers that can take any value and still give a stable filter.</summary>
/// <remarks>
/// In w = (z − 1) / (z + 1) a section is (w² + 2ζΩw + Ω²) over another such. The parameters are the log of the gain;
/// log Ω of a lone zero and pole, if the order is odd; then for each section log Ω and ζ of its zeros, and log Ω and
/// log ζ of its poles. Logs make a step mean the same at any frequency; the zeros' ζ is plain so that it can reach 0.
/// </remarks>
internal sealed record MagnitudeModel(double[] Parameters)
{
    private const double WidestLogFrequency = 11,
        MinLogDamping = -7,
        MaxLogDamping = 6;

    private int FirstSection => Parameters.Length % 4 == 3 ? 3 : 1;

    /// <summary>Each pole pair's frequency in radians a sample, and its half-width there.</summary>
    public IEnumerable<(double Omega, double HalfWidth)> Resonances =>
        Parameters[FirstSection..]
            .Chunk(4)
            .Select(p => (Omega: 2 * Math.Atan(Math.Exp(p[2])), Damping: Math.Exp(p[3])))
            .Select(pole => (pole.Omega, Math.Min(pole.Damping, 1) * Math.Sin(pole.Omega)));

    /// <summary>With one more pole or pair near a frequency, and zeros that all but cancel them.</summary>
    public MagnitudeModel With(int addedPoles, double omega, double damping, double zeroOffset)
    {
        double logFrequency = Math.Log(Math.Tan(Math.Clamp(omega, 1e-4, Math.PI - 1e-4) / 2));
        return new MagnitudeModel(
            addedPoles == 1
                ? [Parameters[0], logFrequency + zeroOffset, logFrequency]
                : [.. Parameters, logFrequency + zeroOffset * damping, damping, logFrequency, Math.Log(damping)]
        );
    }

    public MagnitudeModel Moved(IEnumerable<double> step) =>
        new([
            .. Parameters
                .Zip(step, (p, d) => p + d)
                .Select(
                    (p, i) =>
                        i == 0 ? p
                        : i >= FirstSection && (i - FirstSection) % 4 == 3
                            ? Math.Clamp(p, MinLogDamping, MaxLogDamping)
                        : i >= FirstSection && (i - FirstSection) % 4 == 1 ? p
                        : Math.Clamp(p, -WidestLogFrequency, WidestLogFrequency)
                ),
        ]);

    /// <summary>
    /// The gain at each frequency. With <paramref name="slopes"/>, also d(log gain) / d(parameter) there.
    /// </summary>
    public double[] Gains(double[] sinSquaredOfHalf, double[][]? slopes = null)
    {
        double[] p = Parameters,
            squares = [.. p.Select(value => Math.Exp(2 * value))];
        double[] gains = new double[sinSquaredOfHalf.Length],
            scratch = new double[p.Length];
        for (int i = 0; i < gains.Length; i++)
        {
            double s = sinSquaredOfHalf[i],
                c = 1 - s,
                power = squares[0];
            double[] slope = slopes?[i] ?? scratch;
            slope[0] = 1;
            if (FirstSection == 3)
            {
                double zero = squares[1] * c + s,
                    pole = squares[2] * c + s;
                (power, slope[1], slope[2]) = (power * zero / pole, squares[1] * c / zero, -squares[2] * c / pole);
            }

            for (int k = FirstSection; k < p.Length; k += 4)
            {
                double zeroAt = squares[k] * c,
                    poleAt = squares[k + 2] * c;
                double zeroLoss = 4 * p[k + 1] * p[k + 1] * zeroAt * s,
                    poleLoss = 4 * squares[k + 3] * poleAt * s;
                double zeros = (zeroAt - s) * (zeroAt - s) + zeroLoss + 1e-200,
                    poles = (poleAt - s) * (poleAt - s) + poleLoss;
                power *= zeros / poles;
                (slope[k], slope[k + 1]) = (
                    (2 * zeroAt * (zeroAt - s) + zeroLoss) / zeros,
                    4 * p[k + 1] * zeroAt * s / zeros
                );
                (slope[k + 2], slope[k + 3]) = (-(2 * poleAt * (poleAt - s) + poleLoss) / poles, -poleLoss / poles);
            }

            gains[i] = Math.Sqrt(power);
        }

        return gains;
    }

    public Biquad[] ToSections()
    {
        static (double, double, double) Quadratic(double omega, double damping) =>
            (1 + 2 * damping * omega + omega * omega, 2 * (omega * omega - 1), 1 - 2 * damping * omega + omega * omega);
        List<Biquad> sections = [];
        if (FirstSection == 3)
        {
            double zero = Math.Exp(Parameters[1]),
                pole = Math.Exp(Parameters[2]);
            sections.Add(new Biquad(zero + 1, zero - 1, 0, (pole - 1) / (pole + 1), 0).Times(1 / (pole + 1)));
        }

        foreach (double[] p in Parameters[FirstSection..].Chunk(4))
        {
            (double b0, double b1, double b2) = Quadratic(Math.Exp(p[0]), Math.Abs(p[1]));
            (double a0, double a1, double a2) = Quadratic(Math.Exp(p[2]), Math.Exp(p[3]));
            sections.Add(new Biquad(b0, b1, b2, a1 / a0, a2 / a0).Times(1 / a0));
        }

        sections[0] = sections[0].Times(Math.Exp(Parameters[0]));
        return [.. sections];
    }
}
