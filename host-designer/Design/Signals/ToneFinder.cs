using System.Numerics;
using MathNet.Numerics;

namespace NanoFilter.Design.Signals;

/// <summary>Finds the lines in a spectrogram, and follows each through time.</summary>
internal sealed class ToneFinder(double[][] stretches, double rateHz, Spectrogram spectrogram)
{
    public const int MostTones = 200;

    // The floor beside a tone is read from so many bins away, out to so many.
    private const int NearBins = 3,
        FarBins = 20;

    // What lies this far under the strongest line is the arithmetic's own.
    private const double MinShare = 1e-6;

    private const int MaxEnvelopePoints = 64;

    private double BinHz => spectrogram.Mean.BinHz;

    /// <summary>The lines of the median over time. Each is measured in every frame, so it may wander.</summary>
    public IEnumerable<Tone> Lasting()
    {
        // Two peaks near each other can lead to one line.
        Tone[] tones = [.. Peaks(spectrogram.Typical, isLasting: true).Select(peak => Follow(peak, isLasting: true))];
        return tones.Where((tone, index) => !tones.Take(index).Any(other => Math.Abs(other.Hz - tone.Hz) < BinHz));
    }

    /// <summary>The lines of the mean over time, but for those that are known.</summary>
    public IEnumerable<Tone> Others(Func<double, bool> isKnown) =>
        Peaks(spectrogram.Mean, isLasting: false)
            .Where(peak => !isKnown(peak.Hz))
            .Select(peak => Follow(peak, isLasting: false));

    private static Persistence PersistenceOf(double[] envelope)
    {
        double At(double share) => Quantiles.Of(envelope, share);

        // The signal adds to a tone more often than it cancels it, so the limit is tighter below.
        return At(0.1) >= 0.7 * At(0.5) && At(0.75) <= 1.3 * At(0.5) ? Persistence.Steady
            : At(0.5) >= 0.25 * At(0.9) ? Persistence.Varying
            : Persistence.Intermittent;
    }

    private List<Peak> Peaks(Spectrum spectrum, bool isLasting)
    {
        double[] levels = spectrum.Amplitudes;
        double least = MinShare * levels.Max();
        double At(int k) => levels[k < levels.Length ? k : k - 2];
        List<Peak> peaks = [];
        IEnumerable<int> maxima = Enumerable
            .Range(1, levels.Length - 1)
            .Where(k => k * spectrum.StepHz > 2 * BinHz && levels[k] > Math.Max(least, At(k - 1)))
            .Where(k => levels[k] >= At(k + 1))
            .OrderByDescending(k => levels[k]);
        foreach (int k in maxima.TakeWhile(_ => peaks.Count < MostTones))
        {
            (double offset, double amplitude) = Spectrogram.Interpolate(At(k - 1), At(k), At(k + 1));
            double hz = (k + offset) * spectrum.StepHz,
                below = spectrum.Median(hz - FarBins * BinHz, hz - NearBins * BinHz),
                above = spectrum.Median(hz + NearBins * BinHz, hz + FarBins * BinHz);

            // With fewer frames, noise has higher peaks. They seldom fall on mains, so a lower peak counts there.
            bool isExpected = isLasting && MainsHum.IsUsual(hz) && above > 0 && BinHz < hz / 25;
            double floor = isExpected ? Math.Sqrt(below * above) : Math.Max(below, above),
                neededDb = 6 + (isExpected ? 8 : 16) / Math.Sqrt(spectrogram.FrameCount);
            var peak = new Peak(hz, amplitude, Math.Max(floor, least));
            if (peak.OverFloorDb >= neededDb && peaks.TrueForAll(stronger => amplitude > Leakage(stronger, hz)))
            {
                peaks.Add(peak);
            }
        }

        return peaks;
    }

    /// <summary>Three times the height of the window's side lobes, at this distance from a peak.</summary>
    private double Leakage(Peak peak, double hz) =>
        Math.Abs(hz - peak.Hz) / BinHz is > 2 and var bins
            ? 3 * peak.Amplitude / (Math.PI * bins * (bins * bins - 1))
            : peak.Amplitude;

    private Tone Follow(Peak peak, bool isLasting)
    {
        (double Hz, double Amplitude)[] track = spectrogram.Track(peak.Hz, (isLasting ? 2 : 1) * BinHz);
        double[] amplitudes = [.. track.Select(point => point.Amplitude)];
        double typical = Quantiles.Of(amplitudes, 0.5);
        double[] path =
        [
            .. from point in track
            where point.Amplitude >= typical / 2 && (!isLasting || point.Amplitude <= 2 * typical)
            select point.Hz,
        ];

        // Noise alone scatters the readings by about a bin over the ratio of the amplitudes.
        double spreadHz = (Quantiles.Of(path, 0.9) - Quantiles.Of(path, 0.1)) / 2.5,
            scatterHz = BinHz * peak.Floor / peak.Amplitude,
            wanderHz = Math.Sqrt(Math.Max(0, spreadHz * spreadHz - scatterHz * scatterHz)),
            meanSquare = peak.Amplitude * peak.Amplitude;
        Persistence persistence = PersistenceOf(amplitudes);
        if (isLasting)
        {
            // A louder frame at another frequency is a note or a voice passing over the tone.
            double hz = Quantiles.Of(path, 0.5),
                slackHz = BinHz / 20 + 2 * wanderHz + hz / 500;
            double[] own =
            [
                .. from point in track
                select point.Amplitude <= 2 * typical || Math.Abs(point.Hz - hz) <= slackHz ? point.Amplitude : typical,
            ];
            meanSquare = own.Average(amplitude => amplitude * amplitude);
            double level = persistence == Persistence.Intermittent ? Quantiles.Of(own, 0.75) : typical;
            peak = new Peak(hz, level, peak.Floor);
        }

        if (rateHz / 2 - peak.Hz < BinHz / 2)
        {
            // At half the rate a tone lies on its own mirror image, and reads double.
            return new(rateHz / 2, peak.Amplitude / 2, peak.OverFloorDb, persistence, wanderHz, BinHz)
            {
                MeanPower = meanSquare / 4,
            };
        }

        persistence = persistence == Persistence.Steady ? PersistenceOf(Envelope(peak)) : persistence;
        return new(peak.Hz, peak.Amplitude, peak.OverFloorDb, persistence, wanderHz, BinHz)
        {
            MeanPower = meanSquare / 2,
        };
    }

    /// <summary>
    /// A tone's amplitude through the shortest window that still holds it clear of the rest. A resonance that is struck
    /// again and again looks steady in long frames, but not here.
    /// </summary>
    private double[] Envelope(Peak peak)
    {
        const double ClearDb = 24,
            MinCycles = 12;
        double share = Math.Max(1.0 / 16, Math.Pow(10, (ClearDb - peak.OverFloorDb) / 10)),
            cycles = MinCycles * rateHz / Math.Min(peak.Hz, rateHz - 2 * peak.Hz);
        int length = (int)Math.Min(spectrogram.Segment, Math.Max(share * spectrogram.Segment, cycles));
        double[] window = Window.HannPeriodic(length);
        Complex turn = Complex.FromPolarCoordinates(1, Math.Tau * peak.Hz / rateHz);
        int each = (stretches[0].Length - length) / (length / 2) + 1,
            count = each * stretches.Length;

        // Golden-ratio spacing cannot fall into step with any periodic signal.
        return
        [
            .. from index in Enumerable.Range(0, Math.Min(count, MaxEnvelopePoints))
            let at = count > MaxEnvelopePoints ? (int)(index * Constants.GoldenRatio % 1 * count) : index
            let part = new ArraySegment<double>(stretches[at / each], at % each * (length / 2), length)
            where part.AsSpan().ContainsAnyExcept(part[0])
            select Demodulate(part),
        ];

        double Demodulate(ReadOnlySpan<double> part)
        {
            double mean = 2 * Numerics.Vectors.Dot(window, part) / length;
            Complex sum = 0;
            for (int n = 0; n < length; n++)
            {
                sum = sum * turn + window[n] * (part[n] - mean);
            }

            return sum.Magnitude;
        }
    }

    private sealed record Peak(double Hz, double Amplitude, double Floor)
    {
        public double OverFloorDb => Decibels.FromGain(Amplitude / Floor);
    }
}
