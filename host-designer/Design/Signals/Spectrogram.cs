namespace NanoFilter.Design.Signals;

/// <summary>A signal's spectrum through time.</summary>
internal sealed class Spectrogram
{
    private readonly List<float[]> _frames = [];

    public Spectrogram(Periodograms periodograms)
    {
        Segment = periodograms.Segment;

        // Relative to the first frame's peak, any signal's amplitudes fit single precision.
        double unit = 0;
        Mean = periodograms.Mean(amplitudes =>
        {
            unit = unit > 0 ? unit : amplitudes.Max();
            _frames.Add(Array.ConvertAll(amplitudes, amplitude => amplitude > 0 ? (float)(amplitude / unit) : 0));
        });
        Unit = unit;
        double[] column = new double[_frames.Count];
        Typical = periodograms.SpectrumOf([.. Enumerable.Range(0, periodograms.Points).Select(MedianAt)]);

        double MedianAt(int k)
        {
            for (int frame = 0; frame < column.Length; frame++)
            {
                column[frame] = _frames[frame][k];
            }

            return Unit * Quantiles.Of(column, 0.5);
        }
    }

    public int Segment { get; }

    public int FrameCount => _frames.Count;

    /// <summary>Welch's average, which holds everything that happened.</summary>
    public Spectrum Mean { get; }

    /// <summary>The median over time, which holds only what is there for most of it.</summary>
    public Spectrum Typical { get; }

    private double Unit { get; }

    /// <summary>The top of a parabola through the logarithms of a peak and the points beside it.</summary>
    public static (double Offset, double Amplitude) Interpolate(double left, double middle, double right)
    {
        if (left <= 0 || right <= 0 || middle < Math.Max(left, right) || left + right == 2 * middle)
        {
            return (0, middle);
        }

        (double down, double up) = (Math.Log(left / middle), Math.Log(right / middle));
        double offset = (down - up) / (2 * (down + up));
        return (offset, middle * Math.Exp((up - down) * offset / 4));
    }

    /// <summary>The highest point near a frequency, in each frame.</summary>
    public (double Hz, double Amplitude)[] Track(double hz, double reachHz)
    {
        int last = Mean.Amplitudes.Length - 1;
        (int first, int count) = Mean.Between(hz - reachHz, hz + reachHz).GetOffsetAndLength(last + 1);
        return
        [
            .. from frame in _frames
            let k = Enumerable.Range(first, count).MaxBy(at => frame[at])
            let peak = Interpolate(frame[Math.Abs(k - 1)], frame[k], frame[k < last ? k + 1 : k - 1])
            select ((k + peak.Offset) * Mean.StepHz, Unit * peak.Amplitude),
        ];
    }
}
