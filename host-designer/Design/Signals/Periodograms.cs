using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace NanoFilter.Design.Signals;

/// <summary>The spectra of a signal's half-overlapping Hann windows, worked out one at a time.</summary>
/// <param name="stretches">Unbroken parts of the signal. No window spans two.</param>
/// <param name="rateHz">Their rate.</param>
/// <param name="segment">The window's length.</param>
/// <param name="padding">How many points to give for each of the window's bins, at least.</param>
/// <param name="dropsMean">Whether each segment's mean is taken off, so that it hides no slow tone.</param>
internal sealed class Periodograms(
    IEnumerable<double[]> stretches,
    double rateHz,
    int segment,
    int padding,
    bool dropsMean = true
)
{
    private const int LargeSize = 1 << 15;

    private readonly int _size = (int)BitOperations.RoundUpToPowerOf2((uint)(segment * padding));

    public int Segment => segment;

    public int Points => _size / 2 + 1;

    /// <summary>Half-overlapping segments of a length.</summary>
    private static IEnumerable<ArraySegment<double>> Segments(IEnumerable<double[]> stretches, int length) =>
        from stretch in stretches
        where stretch.Length >= length
        from index in Enumerable.Range(0, (stretch.Length - length) / (length / 2) + 1)
        select new ArraySegment<double>(stretch, index * (length / 2), length);

    public Spectrum SpectrumOf(double[] amplitudes) => new(amplitudes, rateHz / _size, rateHz / segment);

    /// <summary>The root mean square over time.</summary>
    /// <param name="onEach">Is shown each segment's amplitudes, in an array that is used again.</param>
    public Spectrum Mean(Action<double[]>? onEach = null)
    {
        // Left alone, the collector lets earlier spectra's large arrays pile up to several times what is in use.
        if (_size >= LargeSize)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        double[] window = Window.HannPeriodic(segment),
            amplitudes = new double[Points],
            power = new double[Points];
        (double scale, int count) = (2 / window.Sum(), 0);
        var bins = new Complex[_size];

        foreach (ArraySegment<double> part in Segments(stretches, segment))
        {
            // A flat line is padding, or a converter at its limit, and tells nothing of what stays.
            count++;
            if (dropsMean && !part.AsSpan().ContainsAnyExcept(part[0]))
            {
                continue;
            }

            double mean = dropsMean ? Numerics.Vectors.Dot(window, part) * scale / 2 : 0;
            Array.Clear(bins);
            for (int n = 0; n < segment; n++)
            {
                bins[n] = window[n] * scale * (part[n] - mean);
            }

            Fourier.Forward(bins, FourierOptions.NoScaling);
            for (int k = 0; k < power.Length; k++)
            {
                double square = bins[k].Real * bins[k].Real + bins[k].Imaginary * bins[k].Imaginary;
                amplitudes[k] = Math.Sqrt(square);
                power[k] += square;
            }

            onEach?.Invoke(amplitudes);
        }

        for (int k = 0; k < power.Length; k++)
        {
            amplitudes[k] = Math.Sqrt(power[k] / Math.Max(1, count));
        }

        return SpectrumOf(amplitudes);
    }
}
