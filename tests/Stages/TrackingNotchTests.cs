namespace NanoFilter.Tests.Stages;

public sealed class TrackingNotchTests
{
    private const double RateHz = 360;

    private static readonly Filter Mains = Design(RateHz, atHz: 50, trackHz: 1, widthHz: 2);

    /// <summary>Rate, centre, track, width and harmonics, at the edges of what is accepted.</summary>
    public static TheoryData<double, double, double, double, int> Extremes =>
        new()
        {
            { 8000, 50, 1, 2, 3 },
            { 1000, 10, 0.15, 1, 32 },
            { 125, 60, 1, 2, 1 },
            { 100, 2, 1, 1, 1 },
            { 100, 28, 15, 12.5, 1 },
            { 1000, 260, 200, 50, 1 },
            { 1000, 200, 40, 10, 2 },
        };

    [Theory]
    [InlineData(0.8, 0, 60)]
    [InlineData(0, 0.5, 33)]
    public void HumOffCentre_OrSwinging_GoesDown(double offHz, double swingHz, double leastDb)
    {
        double[] hum = Tone(RateHz, 60, t => 50 + offHz + swingHz * Math.Sin(Math.Tau * t / 30));

        Assert.True(LevelDb(Run(Mains, hum).AsSpan(3600)) < LevelDb(hum) - leastDb);
    }

    [Fact]
    public void AHarmonicAlone_IsEnoughToFollow()
    {
        double[] third = Tone(1000, 20, _ => 3 * 50.7);

        double[] output = Run(Design(1000, 50, 1, 2, harmonics: 3), third);

        Assert.True(LevelDb(output.AsSpan(15_000)) < LevelDb(third) - 50);
    }

    [Fact]
    public void WithNoTone_TheSignalStays_AndTheFrequencyKeepsInRange()
    {
        var random = new Random(1);
        double[] noise = [.. Enumerable.Range(0, 36_000).Select(_ => 0.2 * (random.NextDouble() - 0.5))],
            input = [.. Tone(RateHz, 100, _ => 20).Zip(noise, (tone, hiss) => 0.3 + tone + hiss)];
        FloatKernel kernel = ((ParametricStage)Mains.Stages[0]).CreateFloatKernel();

        double[] output = Run(Mains, input);

        Assert.Equal(0, 20 * Math.Log10(Amplitude(output, 20) / Amplitude(input, 20)), 0.01);
        Assert.Equal(input.Average(), output.Average(), 1e-4);
        Assert.All(input.Chunk(10), block =>
        {
            kernel.Process(block);
            Assert.InRange(kernel.Reading, 48.9999, 51.0001);
        });
    }

    [Theory]
    [MemberData(nameof(Extremes))]
    public void AfterAnyAbuse_ItRingsOut_AndLocksAgain(
        double rateHz,
        double atHz,
        double trackHz,
        double widthHz,
        int harmonics
    )
    {
        Filter filter = Design(rateHz, atHz, trackHz, widthHz, harmonics);
        var random = new Random(3);
        double unit = 1 / widthHz;
        double[] Square(Func<double, double> hz) => [.. Tone(rateHz, 10 * unit, hz).Select(x => (double)Math.Sign(x))];
        double[] abuse =
            [
                .. Square(_ => harmonics * (atHz + trackHz)),
                .. Square(t => atHz + (t % unit < unit / 2 ? trackHz : -trackHz)),
                .. Square(_ => random.NextDouble() * rateHz / 2),
                .. Square(_ => atHz - 2 * trackHz),
            ],
            silence = new double[(int)(15 * unit * rateHz)],
            tone = Tone(rateHz, 80 * unit, _ => atHz + 0.9 * trackHz, amplitude: 0.01);

        double[] output = Run(filter, [.. abuse, .. silence, .. tone]);

        int last = (int)(unit * rateHz);
        Assert.All(output.AsSpan(abuse.Length + silence.Length - last, last).ToArray(), y => Assert.Equal(0, y));
        Assert.True(LevelDb(output.AsSpan(^last)) < LevelDb(tone) - 40);
    }

    /// <summary>The plain notch has SciPy's coefficients, which other tests hold it to.</summary>
    [Fact]
    public void WithNoRoomToMove_ItIsThePlainNotch()
    {
        var plain = new StageSpec(FilterType.Notch) { AtHz = 50, WidthHz = 2, Harmonics = 3 };
        Filter still = Design(RateHz, 50, trackHz: 1e-6, 2, harmonics: 3),
            fixedNotch = Designer.Design(new FilterSpec("plain", RateHz, [plain with { Bits = 32 }]));
        double[] sweep = Tone(RateHz, 20, t => 9 * t);

        Assert.Equal(Run(fixedNotch, sweep), Run(still, sweep), (a, b) => Math.Abs(a - b) <= 1 / 32768.0);
        Assert.All([10.0, 49, 101], hz =>
            Assert.Equal(fixedNotch.ResponseAt(hz).Magnitude, still.ResponseAt(hz).Magnitude, 1e-5));
    }

    [Fact]
    public void Primed_ALevelComesOutAtOnce()
    {
        var state = ((ParametricStage)Design(8000, 50, 1, 2, harmonics: 3).Stages[0]).CreateState();

        Assert.Equal(-30_000, state.Prime(-30_000));
        Assert.All(Enumerable.Range(0, 8000), _ => Assert.Equal(-30_000, state.Step(-30_000)));
    }

    [Theory]
    [InlineData("at = [50, 60]\nwidth = 2\ntrack = 1", 2, "its own stage")]
    [InlineData("at = 50\nwidth = 2\ntrack = 0", 2, "more than 0")]
    [InlineData("at = 50\nwidth = 2\ntrack = 9", 2, "at most 8 Hz")]
    [InlineData("at = 50\nwidth = 50\ntrack = 1", 2, "at most 45 Hz")]
    [InlineData("at = 4\nwidth = 2\ntrack = 3", 2, "too near 0 Hz")]
    [InlineData("at = 60\nwidth = 2\ntrack = 1\nharmonics = 3", 2, "fewer harmonics")]
    [InlineData("at = 20\nwidth = 2\ntrack = 4\nharmonics = 3", 2, "less than 4 Hz")]
    [InlineData("at = 50\nwidth = 2\ntrack = 1\nbits = 16", 2, "bits")]
    [InlineData("at = 0.01\nwidth = 0.001\ntrack = 0.001", 1, "lower the sample rate")]
    public void ARangeThatCannotBeFollowed_IsRefused(string keys, int exitCode, string advice)
    {
        using var workspace = new Workspace();
        string spec = workspace.Write("notch.toml", $"rate = 360\ntype = \"notch\"\n{keys}");

        Assert.Contains(advice, workspace.Run("design", spec).Expect(exitCode).Error);
    }

    private static Filter Design(double rateHz, double atHz, double trackHz, double widthHz, int harmonics = 1) =>
        Designer.Design(
            new FilterSpec(
                "hum",
                rateHz,
                [new(FilterType.Notch) { AtHz = atHz, TrackHz = trackHz, WidthHz = widthHz, Harmonics = harmonics }]
            )
        );

    private static double[] Tone(double rateHz, double seconds, Func<double, double> hz, double amplitude = 0.25)
    {
        double phase = 0;
        return
        [
            .. Enumerable
                .Range(0, (int)(seconds * rateHz))
                .Select(n => amplitude * Math.Sin(phase += Math.Tau * hz(n / rateHz) / rateHz)),
        ];
    }

    private static double[] Run(Filter filter, double[] input)
    {
        short[] samples = [.. input.Select(x => short.CreateSaturating(Math.Round(32768 * x)))];
        new FilterProcessor(filter).Process(samples);
        return [.. samples.Select(sample => sample / 32768.0)];
    }

    private static double LevelDb(ReadOnlySpan<double> signal) => 10 * Math.Log10(signal.ToArray().Average(x => x * x));

    private static double Amplitude(double[] signal, double hz) =>
        double.Hypot(
            signal.Select((x, n) => x * Math.Cos(Math.Tau * hz * n / RateHz)).Average(),
            signal.Select((x, n) => x * Math.Sin(Math.Tau * hz * n / RateHz)).Average()
        );
}
