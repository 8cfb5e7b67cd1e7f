namespace NanoFilter.Formats.Recordings;

/// <summary>
/// The waveforms that a formula can name. Each is a function of the sample's number, called in order.
/// </summary>
internal static class Waveforms
{
    private const double DefaultLevel = 0.25;

    private static readonly Waveform[] All =
    [
        new("tone", "HZ,AMPLITUDE,DEGREES", Tone),
        new("square", "HZ,AMPLITUDE", Square),
        new("sweep", "FROM_HZ,TO_HZ,AMPLITUDE", Sweep),
        new("step", "LEVEL,SECONDS", term => Event(term, (n, at) => n >= at)),
        new("impulse", "LEVEL,SECONDS", term => Event(term, (n, at) => n == at)),
        new("noise", "RMS", Noise),
        new("ecg", "BEATS_A_MINUTE,AMPLITUDE", Ecg),
    ];

    // P, Q, R, S and T as Gaussians: seconds from the R peak at 60 beats a minute, width in seconds, height.
    private static readonly (double AtS, double WidthS, double Height)[] Heartbeat =
    [
        (-0.18, 0.025, 0.14),
        (-0.035, 0.009, -0.12),
        (0, 0.011, 1),
        (0.035, 0.01, -0.22),
        (0.28, 0.05, 0.3),
    ];

    public static bool Has(string name) => Find(name) is not null;

    public static Func<long, double> Create(SignalTerm term)
    {
        Waveform? waveform = Find(term.Name);
        term.Usage = waveform?.Usage
            ?? $"a sum of {string.Join(", ", All.Select(known => known.Name))}, such as ecg+tone:60,0.2";
        return waveform is null ? throw term.Fault("is neither a file nor a known waveform")
            : term.ValueCount > waveform.Values.Split(',').Length ? throw term.Fault("has too many values")
            : waveform.Create(term);
    }

    private static Waveform? Find(string name) =>
        Array.Find(All, waveform => waveform.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static Func<long, double> Tone(SignalTerm term)
    {
        double frequency = term.Frequency(0),
            amplitude = term.Value(1, DefaultLevel),
            phase = term.Value(2, 0) / 360;
        return n => amplitude * double.SinPi(2 * (frequency * n + phase));
    }

    private static Func<long, double> Square(SignalTerm term)
    {
        // The nudge keeps rounding from moving an edge that falls exactly on a sample.
        double frequency = term.Frequency(0),
            amplitude = term.Value(1, DefaultLevel);
        return n => (frequency * n + 1e-9) % 1 < 0.5 ? amplitude : -amplitude;
    }

    private static Func<long, double> Sweep(SignalTerm term)
    {
        double from = term.Frequency(0, 0),
            to = term.Frequency(1, term.RateHz / 2),
            amplitude = term.Value(2, DefaultLevel);
        double rise = (to - from) / term.SampleCount;
        return n => amplitude * double.SinPi(n * (2 * from + rise * n));
    }

    private static Func<long, double> Event(SignalTerm term, Func<long, double, bool> isOn)
    {
        double level = term.Value(0, DefaultLevel),
            at = term.SampleAt(1);
        return n => isOn(n, at) ? level : 0;
    }

    // White and Gaussian, by the Box-Muller transform.
    private static Func<long, double> Noise(SignalTerm term)
    {
        double rms = term.Value(0, 0.05, min: 0);
        Random random = term.Random;
        return _ => rms * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());
    }

    private static Func<long, double> Ecg(SignalTerm term)
    {
        double periodS = 60 / term.Value(0, 72, min: 20, max: 300),
            amplitude = term.Value(1, 0.5);

        // The waves draw together with the square root of the period, as in Bazett's formula.
        double segment = Math.Sqrt(periodS);
        return n =>
        {
            double sum = 0,
                sinceBeatS = n / term.RateHz - 0.4 * periodS;
            foreach ((double atS, double widthS, double height) in Heartbeat)
            {
                double widths = Math.IEEERemainder(sinceBeatS - atS * segment, periodS) / (widthS * segment);
                sum += height * Math.Exp(-widths * widths / 2);
            }

            return amplitude * sum;
        };
    }

    private sealed record Waveform(string Name, string Values, Func<SignalTerm, Func<long, double>> Create)
    {
        public string Usage => $"{Name}:{Values}";
    }
}
