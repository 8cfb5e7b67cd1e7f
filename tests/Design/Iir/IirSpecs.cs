namespace NanoFilter.Tests.Design.Iir;

/// <summary>Seeded specs at a rate of 1000 Hz, with edges from a thousandth of the rate upward.</summary>
internal static class IirSpecs
{
    public const double RateHz = 1000;

    public static IirStage Design(StageSpec spec, bool ideal = false, double rateHz = RateHz) =>
        (IirStage)
            Designer.Design(new FilterSpec("probe", rateHz, [spec]), new DesignOptions { Ideal = ideal }).Stages[0];

    public static StageSpec Random(Random random)
    {
        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
        var type = (FilterType)random.Next(4);
        var method = (DesignMethod)((int)DesignMethod.Butterworth + random.Next(4));
        double[] steps =
        [
            1,
            Between(method == DesignMethod.Butterworth ? 1.5 : 1.12, 2),
            Between(1.1, 3),
            Between(1.5, 2),
        ];
        double[] ratios =
        [
            .. steps
                .Take(type is FilterType.Lowpass or FilterType.Highpass ? 2 : 4)
                .Select((_, i) => steps.Take(i + 1).Aggregate((a, b) => a * b)),
        ];
        double lowestHz = Between(1, 470 / ratios[^1]);
        double[] edges = [.. ratios.Select(ratio => ratio * lowestHz)];
        (double[] inner, double[] outer) =
            edges.Length == 2 ? (edges[..1], edges[1..]) : (edges[1..3], [edges[0], edges[3]]);
        bool passesInner = type is FilterType.Lowpass or FilterType.Bandpass;
        return new StageSpec(type)
        {
            Method = method,
            PassHz = [.. passesInner ? inner : outer],
            StopHz = [.. passesInner ? outer : inner],
            RippleDb = Between(0.05, 2),
            AttenuationDb = Between(20, 90),
        };
    }

    /// <summary>
    /// The rounding noise under a strong passband tone, and whether the output then returns to exactly zero.
    /// </summary>
    public static (double NoiseLsb, bool GoesQuiet) Exercise(IirStage stage)
    {
        const int Measured = 20000,
            Watched = 2000;
        Biquad[] sections = stage.Values();
        int settle =
            (int)(
                25
                / (
                    1
                    - sections.Max(s =>
                        s.A1 * s.A1 < 4 * s.A2
                            ? Math.Sqrt(s.A2)
                            : (Math.Abs(s.A1) + Math.Sqrt(s.A1 * s.A1 - 4 * s.A2)) / 2
                    )
                )
            ) + 10;
        (double omega, double gain) = Enumerable
            .Range(0, 3000)
            .Select(i => Math.PI * Math.Pow(0.997, i + 1))
            .Select(at => (at, Gain: DenseReference.Response(stage, at).Magnitude))
            .MaxBy(point => point.Gain);
        var random = new Random(2);
        short[] samples =
        [
            .. Enumerable
                .Range(0, settle + Measured)
                .Select(n => (short)(12000 / Math.Max(1, gain) * Math.Sin(omega * n) + random.Next(-90, 91))),
            .. new short[settle + Watched],
        ];
        double[] exact = FloatingPoint(sections, samples.Select(x => (double)x));
        new FilterProcessor(RandomFilters.Of(stage)).Process(samples);
        return (
            Math.Sqrt(Enumerable.Range(settle, Measured).Average(n => Math.Pow(samples[n] - exact[n], 2))),
            samples[^Watched..].All(y => y == 0)
        );
    }

    /// <summary>Transposed direct form II, which the product does not use.</summary>
    public static double[] FloatingPoint(IEnumerable<Biquad> sections, IEnumerable<double> input) =>
        sections.Aggregate(input.ToArray(), (signal, s) =>
        {
            double first = 0,
                second = 0;
            return Array.ConvertAll(signal, x =>
            {
                double y = s.B0 * x + first;
                (first, second) = (s.B1 * x - s.A1 * y + second, s.B2 * x - s.A2 * y);
                return y;
            });
        });
}
