namespace NanoFilter.Design.Multirate;

/// <summary>
/// The joint response of the earlier parts of a decimator, over frequencies in radians a sample of the next part's
/// input.
/// </summary>
internal sealed class Upstream
{
    private const int StepsPerSample = 64;
    private const int FewestSteps = 256;

    // Linear interpolation underestimates a lobe's top by less than this factor.
    private const double Allowance = 1.0005;

    private readonly GainTable _direct,
        _folded;

    // The length of the stages' joint impulse response, in samples at the rate that they put out.
    private readonly double _span;

    private Upstream(int factor, double span, double[] direct, double[] folded) =>
        (Factor, _span, _direct, _folded) = (factor, span, new(Math.PI, direct), new(Math.PI, folded));

    public static Upstream None { get; } = new(1, 0, [1, 1, 1, 1], [1, 1]);

    /// <summary>By how much they lower the rate.</summary>
    public int Factor { get; }

    /// <summary>Their gain on the input that arrives at a frequency without aliasing.</summary>
    public double Direct(double omega) => Math.Max(Math.Abs(_direct.Smoothly(omega)), 1e-9);

    /// <summary>Their highest gain on any input that arrives at a frequency.</summary>
    public double Folded(double omega) => _folded.At(omega);

    /// <summary>These stages and one more.</summary>
    public Upstream Then(PartTaps part, int factor)
    {
        double span = (_span + part.Phase.Length) / factor;
        double[] grid = GainTable.Grid(Math.PI, Math.Max(FewestSteps, (int)(StepsPerSample * span))),
            direct = new double[grid.Length],
            folded = new double[grid.Length];
        for (int image = 0; image < factor; image++)
        {
            double[] sources = Array.ConvertAll(
                grid,
                omega => (image * Math.PI + (image % 2 == 0 ? omega : Math.PI - omega)) / factor
            );
            double[] gains = part.Amplitude(sources);
            for (int i = 0; i < grid.Length; i++)
            {
                direct[i] = image == 0 ? gains[i] * _direct.Smoothly(sources[i]) : direct[i];
                folded[i] = Math.Max(folded[i], Allowance * Math.Abs(gains[i]) * Folded(sources[i]));
            }
        }

        return new Upstream(Factor * factor, span, direct, folded);
    }
}
