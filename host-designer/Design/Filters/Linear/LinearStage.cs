using System.Numerics;

namespace NanoFilter.Design.Analysis;

/// <summary>
/// A linear stage in floating point: taps, then sections, either of which may be absent. Analysis, charts and the
/// libraries' models read this and not the stage, so <see cref="Of"/> is where they meet the stage kinds.
/// </summary>
internal sealed class LinearStage
{
    private LinearStage(double[] taps, Biquad[] sections, Response response, int roundedBits) =>
        (Taps, Sections, Response, RoundedBits) = (taps, sections, response, roundedBits);

    public double[] Taps { get; }

    public Biquad[] Sections { get; }

    public Response Response { get; }

    /// <summary>How many bits the stage's output drops when it rounds; none if this is not positive.</summary>
    public int RoundedBits { get; }

    /// <summary>How many inputs it takes for each output.</summary>
    public int Factor { get; private init; } = 1;

    public bool IsRecursive => Sections.Length > 0;

    /// <summary>1 if the impulse response is symmetric, −1 if it is antisymmetric, else 0.</summary>
    public int MirrorSign => IsRecursive ? 0 : Symmetry.Of(Taps);

    /// <summary>Why the stage has no response to analyse, or null if it has one.</summary>
    public string? Problem =>
        Taps.Length + Sections.Length == 0 ? "has no coefficients"
        : !Taps.Concat(Sections.Select(s => s.B0 + s.B1 + s.B2)).All(double.IsFinite)
            ? "has a coefficient that is not finite"
        : !Sections.All(section => section.IsStable) ? "is unstable: a pole is not inside the unit circle"
        : null;

    /// <summary>The integers' values, or the floating-point design where there are none.</summary>
    /// <exception cref="InvalidOperationException">The stage is not linear.</exception>
    public static LinearStage Of(Stage stage) =>
        stage.Match(
            OfFir,
            OfIir,
            other => Of(other.LinearModel ?? throw new InvalidOperationException($"{other.Kind} is not linear."))
        );

    /// <summary>The signal after the stage, as long as the input: nothing is decimated.</summary>
    /// <param name="input">The signal.</param>
    /// <param name="observeSection">Sees each section's output.</param>
    /// <param name="spacing">With M here the stage is H(z^M), which is how it acts behind a decimation by M.</param>
    public double[] Run(double[] input, Action<double[]>? observeSection = null, int spacing = 1)
    {
        double[] signal = Taps.Length > 0 ? Convolve(input, Taps, spacing)[..input.Length] : [.. input];
        foreach (Biquad section in Sections)
        {
            for (int phase = 0; phase < spacing; phase++)
            {
                Recurse(section, signal, phase, spacing);
            }

            observeSection?.Invoke(signal);
        }

        return signal;
    }

    public static double[] Convolve(double[] signal, double[] taps, int spacing = 1)
    {
        double[] result = new double[signal.Length + (taps.Length - 1) * spacing];
        for (int n = 0; n < signal.Length; n++)
        {
            for (int k = 0; k < taps.Length && signal[n] != 0; k++)
            {
                result[n + k * spacing] += signal[n] * taps[k];
            }
        }

        return result;
    }

    /// <summary>The stages that run at the chain's input rate: up to the first that decimates, and that one.</summary>
    public static LinearStage[] AtInputRate(IReadOnlyCollection<LinearStage> chain) =>
        [.. chain.Take(chain.TakeWhile(stage => stage.Factor == 1).Count() + 1)];

    private static void Recurse(Biquad s, double[] signal, int first, int spacing)
    {
        double x1 = 0,
            x2 = 0,
            y1 = 0,
            y2 = 0;
        for (int n = first; n < signal.Length; n += spacing)
        {
            double x = signal[n],
                y = s.B0 * x + s.B1 * x1 + s.B2 * x2 - s.A1 * y1 - s.A2 * y2;

            // Subnormal numbers are a hundred times slower, and say nothing.
            y = Math.Abs(y) < 1e-200 ? 0 : y;
            (x2, x1, y2, y1, signal[n]) = (x1, x, y1, y, y);
        }
    }

    private static LinearStage OfFir(FirStage fir)
    {
        // Taps that are multiples of a power of two leave fewer bits to round away, or none.
        int spareBits = BitOperations.TrailingZeroCount(fir.Taps.Aggregate(0, (all, tap) => all | (ushort)tap));
        double[] taps = fir.Values();
        return new LinearStage(taps, [], new FirResponse(taps), fir.Shift - spareBits) { Factor = fir.Decimation };
    }

    private static LinearStage OfIir(IirStage iir)
    {
        Biquad[] sections = iir.Values();
        return new LinearStage([], sections, new IirResponse(sections), Section.GuardBitsAt(iir.SampleBits));
    }
}
