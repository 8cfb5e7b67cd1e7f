using NanoFilter.Design;

namespace NanoFilter.Compiler;

/// <summary>
/// Finds the sections of an IIR stage that no input drives to their clamp, and which so need no test.
/// </summary>
/// <remarks>
/// A signal is bounded by the largest input times the sum of the sizes of its impulse response, plus what rounding
/// adds. The response is followed for a finite time, and the rest is bounded from the poles. Every step errs towards
/// keeping the test.
/// </remarks>
internal static class ClampProof
{
    private const double InputPeak = 1 << 28;
    private const double ClampLevel = 1 << 30;

    /// <summary>Far more than the error of the arithmetic in doubles here.</summary>
    private const double Margin = 1.01;

    private const double TimeConstantsFollowed = 40;
    private const int MinSamples = 256;
    private const int MaxSamples = 1 << 15;

    /// <summary>For each section, false if it is proved never to clamp.</summary>
    public static bool[] MayClamp(IirStage stage)
    {
        Biquad[] sections = stage.Values();
        double slowest = sections.Min(section => 1 - PoleRadius(section));
        double[] response = new double[(int)Math.Clamp(TimeConstantsFollowed / slowest, MinSamples, MaxSamples)];
        response[0] = InputPeak;

        // What the response leaves out: its own tail, and rounding errors.
        double remainder = 0;
        bool[] mayClamp = new bool[sections.Length];
        foreach ((int k, Biquad section) in sections.Index())
        {
            // Fed back, a section's rounding error is the difference of two carries: under 1.
            double feedbackGain = FeedbackGain(section);
            remainder = remainder * PeakGain(section, response.Length) + feedbackGain * (1 + Apply(section, response));
            mayClamp[k] = !(Margin * (response.Sum(Math.Abs) + remainder) < ClampLevel);
            if (mayClamp[k])
            {
                Array.Clear(response);
                (response[0], remainder) = (ClampLevel, 0);
            }
        }

        return mayClamp;
    }

    /// <summary>
    /// Filters the signal in place, and returns the size of the state, which drives the poles from there on.
    /// </summary>
    private static double Apply(Biquad section, double[] signal)
    {
        double first = 0,
            second = 0;
        foreach (ref double value in signal.AsSpan())
        {
            double y = section.B0 * value + first;

            // Subnormal numbers are slow, and nothing so small matters.
            y = Math.Abs(y) < 1e-100 ? 0 : y;
            (first, second) = (section.B1 * value - section.A1 * y + second, section.B2 * value - section.A2 * y);
            value = y;
        }

        return Math.Abs(first) + Math.Abs(second);
    }

    private static double PeakGain(Biquad section, int samples)
    {
        double[] impulse = new double[samples];
        impulse[0] = 1;
        return Apply(section, impulse) * FeedbackGain(section) + impulse.Sum(Math.Abs);
    }

    /// <summary>A bound on the peak gain of 1 / A(z), as two single poles in a row.</summary>
    private static double FeedbackGain(Biquad section)
    {
        double gap = 1 - PoleRadius(section);
        return gap > 0 ? 1 / (gap * gap) : double.PositiveInfinity;
    }

    private static double PoleRadius(Biquad section)
    {
        double discriminant = section.A1 * section.A1 - 4 * section.A2;
        return discriminant < 0 ? Math.Sqrt(section.A2) : (Math.Abs(section.A1) + Math.Sqrt(discriminant)) / 2;
    }
}
