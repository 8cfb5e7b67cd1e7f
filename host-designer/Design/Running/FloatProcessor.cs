using System.Numerics;
using NanoFilter.Design.Analysis;

namespace NanoFilter.Design;

/// <summary>Runs a linear filter in floating point, so that nothing is rounded and nothing saturates.</summary>
/// <remarks>
/// Stages at one rate commute. The FIRs go first, where a constant input costs them next to nothing. What follows a
/// decimation is a processor of its own.
/// </remarks>
internal sealed class FloatProcessor
{
    // Far above the subnormal numbers, which are slow.
    private const double Negligible = 1e-100;

    private readonly (double[] Reversed, double[] History)[] _firs;
    private readonly (Biquad Values, double[] State)[] _sections;
    private readonly FloatProcessor? _rest;
    private readonly int _factor;
    private int _inputsSinceOutput;

    /// <summary>Starts from rest.</summary>
    public FloatProcessor(Filter filter)
        : this([.. filter.Stages.Select(LinearStage.Of)]) { }

    private FloatProcessor(LinearStage[] all)
    {
        LinearStage[] stages = LinearStage.AtInputRate(all);
        _firs =
        [
            .. stages
                .Where(stage => stage.Taps.Length > 0)
                .Select(stage => (Enumerable.Reverse(stage.Taps).ToArray(), new double[stage.Taps.Length - 1])),
        ];
        _sections = [.. stages.SelectMany(stage => stage.Sections).Select(section => (section, new double[4]))];
        _factor = stages[^1].Factor;
        _rest = stages.Length < all.Length ? new FloatProcessor(all[stages.Length..]) : null;
    }

    /// <summary>The length of b or of a, whichever is longer, were a filter at one rate one ratio.</summary>
    public int PolynomialLength =>
        1
        + Math.Max(
            _firs.Sum(fir => fir.History.Length) + _sections.Sum(section => section.Values.B2 == 0 ? 1 : 2),
            _sections.Sum(section => section.Values.A2 == 0 ? 1 : 2)
        );

    /// <summary>Sets the state as if the level had always been the input.</summary>
    public void Prime(double level)
    {
        foreach ((double[] taps, double[] history) in _firs)
        {
            Array.Fill(history, level);
            level *= taps.Sum();
        }

        foreach ((Biquad s, double[] state) in _sections)
        {
            state[0] = state[1] = level;
            state[2] = state[3] = level *= (s.B0 + s.B1 + s.B2) / (1 + s.A1 + s.A2);
        }

        _inputsSinceOutput = 0;
        _rest?.Prime(level);
    }

    /// <summary>Filters the samples in place, and returns the number of outputs.</summary>
    public int Process(Span<double> samples)
    {
        foreach ((double[] reversed, double[] history) in _firs)
        {
            Convolve(reversed, history, samples);
        }

        foreach ((Biquad s, double[] state) in _sections)
        {
            (double x1, double x2, double y1, double y2) = (state[0], state[1], state[2], state[3]);
            foreach (ref double sample in samples)
            {
                double y = s.B0 * sample + s.B1 * x1 + s.B2 * x2 - s.A2 * y2 - s.A1 * y1;
                (x2, x1, y2, y1) = (x1, sample, y1, Math.Abs(y) < Negligible ? 0 : y);
                sample = y1;
            }

            (state[0], state[1], state[2], state[3]) = (x1, x2, y1, y2);
        }

        int kept = _factor == 1 ? samples.Length : 0;
        for (int i = _factor - 1 - _inputsSinceOutput; _factor > 1 && i < samples.Length; i += _factor)
        {
            samples[kept++] = samples[i];
        }

        _inputsSinceOutput = (_inputsSinceOutput + samples.Length) % _factor;
        return _rest?.Process(samples[..kept]) ?? kept;
    }

    private static void Convolve(double[] reversed, double[] history, Span<double> samples)
    {
        ReadOnlySpan<double> input = (double[])[.. history, .. samples];
        input[samples.Length..].CopyTo(history);
        if (!input.IsEmpty && !input.ContainsAnyExcept(input[0]))
        {
            samples.Fill(reversed.Sum() * input[0]);
            return;
        }

        // A lane for each output keeps the order of the sum, and so its bits, whatever the vector's width.
        int n = 0;
        for (; n + Vector<double>.Count <= samples.Length; n += Vector<double>.Count)
        {
            Vector<double> sums = default;
            for (int i = 0; i < reversed.Length; i++)
            {
                sums += reversed[i] * new Vector<double>(input[(n + i)..]);
            }

            sums.CopyTo(samples[n..]);
        }

        for (; n < samples.Length; n++)
        {
            samples[n] = 0;
            for (int i = 0; i < reversed.Length; i++)
            {
                samples[n] += reversed[i] * input[n + i];
            }
        }
    }
}
