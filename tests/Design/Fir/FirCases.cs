using System.Numerics;

namespace NanoFilter.Tests.Design.Fir;

/// <summary>Specs at a rate of 2 Hz, so that a frequency is a share of half the rate, and brute-force errors.</summary>
internal static class FirCases
{
    public const double RateHz = 2;

    public static FirStage Make(StageSpec spec, bool ideal = false) =>
        (FirStage)
            Designer.Design(new FilterSpec("test", RateHz, [spec]), new DesignOptions { Ideal = ideal }).Stages[0];

    public static StageSpec Lowpass(double pass, double stop, double? rippleDb = null, double? attenuationDb = null) =>
        new(FilterType.Lowpass)
        {
            Method = DesignMethod.Equiripple,
            PassHz = [pass],
            StopHz = [stop],
            RippleDb = rippleDb,
            AttenuationDb = attenuationDb,
        };

    /// <summary>An equiripple stage from four numbers a band: from, to, gain and weight.</summary>
    public static StageSpec Bands(int? taps, params double[] numbers) =>
        new(FilterType.Multiband)
        {
            Method = DesignMethod.Equiripple,
            Taps = taps,
            Bands = [.. numbers.Chunk(4).Select(n => new BandSpec(n[0], n[1], n[2], n[2]) { Weight = n[3] })],
        };

    /// <summary>Any of the four band types, with transitions that may differ in width.</summary>
    public static StageSpec Random(Random random, DesignMethod method, double leastDb, double mostDb)
    {
        double Between(double low, double high) => Math.Round(double.Lerp(low, high, random.NextDouble()), 3);
        double a = Between(0.05, 0.2),
            b = a + Between(0.1, 0.2),
            c = b + Between(0.05, 0.2),
            d = c + Between(0.1, 0.3);
        StageSpec spec = random.Next(4) switch
        {
            0 => new(FilterType.Lowpass) { PassHz = [c], StopHz = [d] },
            1 => new(FilterType.Highpass) { StopHz = [a], PassHz = [b] },
            2 => new(FilterType.Bandpass) { StopHz = [a, d], PassHz = [b, c] },
            _ => new(FilterType.Bandstop) { PassHz = [a, d], StopHz = [b, c] },
        };
        return spec with { Method = method, RippleDb = Between(0.05, 1.5), AttenuationDb = Between(leastDb, mostDb) };
    }

    /// <summary>The response without its delay: real if the taps are symmetric, imaginary if antisymmetric.</summary>
    public static Complex Centred(double[] taps, double hz)
    {
        Complex sum = 0,
            delay = Complex.FromPolarCoordinates(1, -Math.PI * hz);
        for (int n = taps.Length - 1; n >= 0; n--)
        {
            sum = sum * delay + taps[n];
        }

        return sum * Complex.FromPolarCoordinates(1, Math.PI * hz * (taps.Length - 1) / 2);
    }

    /// <summary>The signed, weighted error over the bands in order, on a grid crowded toward their edges.</summary>
    public static double[] Errors(FirStage stage, StageSpec spec)
    {
        double[] taps = stage.Values();
        int count = 30 * taps.Length + 500;
        BandSpec[] bands = spec.Bands.IsEmpty ? [new(spec.PassHz[0], spec.PassHz[1], 1, 1)] : [.. spec.Bands];
        double Amplitude(double hz) =>
            spec.Type switch
            {
                FilterType.Hilbert => -Centred(taps, hz).Imaginary,
                FilterType.Differentiator => Centred(taps, Math.Max(hz, 1e-5)).Imaginary
                    / (Math.PI * Math.Max(hz, 1e-5)),
                _ => Centred(taps, hz).Real,
            };
        return
        [
            .. from band in bands
            from share in Enumerable.Range(0, count + 1).Select(i => (1 - Math.Cos(Math.PI * i / count)) / 2)
            let wanted = double.Lerp(band.StartGain, band.EndGain, share)
            select (band.Weight ?? 1) * (Amplitude(double.Lerp(band.FromHz, band.ToHz, share)) - wanted),
        ];
    }

    public static double Error(FirStage stage, StageSpec spec) => Errors(stage, spec).Max(Math.Abs);

    public static FirStage Rounded(FirStage stage, int shift) =>
        new() { Taps = [.. stage.Ideal.Select(tap => (short)Math.Round(Math.ScaleB(tap, shift)))], Shift = shift };

    public static void AssertNear(IEnumerable<double> expected, IEnumerable<double> actual, double within)
    {
        Assert.Equal(expected.Count(), actual.Count());
        Assert.InRange(expected.Zip(actual, (a, b) => Math.Abs(a - b)).Max(), 0, within);
    }
}
