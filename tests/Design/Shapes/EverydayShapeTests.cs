using System.Numerics;

namespace NanoFilter.Tests.Design.Shapes;

/// <summary>Each shape against what defines it, and not against the formula that makes it.</summary>
public sealed class EverydayShapeTests
{
    [Theory]
    [InlineData(48000, 1000, 1, 6)]
    [InlineData(48000, 30, 8, -18)]
    [InlineData(1000, 400, 0.5, 40)]
    public void Peak_HasItsGainAtTheCentre_AndHalfOfItAtTheEdgesThatQGives(
        double rateHz,
        double atHz,
        double q,
        double db
    )
    {
        Stage stage = Design(rateHz, new(FilterType.Peak) { AtHz = atHz, Q = q, GainDb = db });
        double ratio = 1 / (2 * q) + Math.Sqrt(1 + 1 / (4 * q * q));
        double Unwarped(double factor) => Math.Atan(factor * Math.Tan(Math.PI * atHz / rateHz)) * rateHz / Math.PI;
        AssertDb(stage, (0, 0), (atHz, db), (Unwarped(ratio), db / 2), (Unwarped(1 / ratio), db / 2), (rateHz / 2, 0));
    }

    [Theory]
    [InlineData(FilterType.LowShelf, -9, 0)]
    [InlineData(FilterType.LowShelf, 24, 0)]
    [InlineData(FilterType.HighShelf, 0, 15)]
    public void Shelf_GoesFromOneLevelToTheOther_WithNoBumpByDefault(FilterType type, double lowDb, double highDb)
    {
        Stage stage = Design(48000, new(type) { AtHz = 200, GainDb = lowDb + highDb });
        AssertDb(stage, (0, lowDb), (200, (lowDb + highDb) / 2), (24000, highDb));
        Assert.All(
            DenseReference.Gains(stage, 0, 24000, 48000),
            gain => Assert.InRange(20 * Math.Log10(gain), Math.Min(lowDb, highDb) - 0.1, Math.Max(lowDb, highDb) + 0.1)
        );
    }

    [Fact]
    public void NotchList_GivesEachCentreItsOwnWidth_AndASharedHarmonicOneSection()
    {
        Stage stage = Design(2000, new(FilterType.Notch) { AtHz = 300, AlsoAtHz = [200], Q = 50, Harmonics = 3 });
        Assert.Equal(5, ((IirStage)stage).Sections.Length);
        Assert.All((double[])[200, 300, 400, 600, 900], hz => Assert.True(DenseReference.Gain(stage, hz, 2000) < 0.01));
        AssertDb(stage, (198, -3.01), (297, -3.01), (398, -3.01), (597, -3.01));
    }

    [Theory]
    [InlineData(5, 2)]
    [InlineData(10, 3)]
    [InlineData(201, 16)]
    public void SavitzkyGolay_KeepsPolynomialsOfItsDegree_AndIsOneItself(int taps, int degree)
    {
        double[] h = [.. ((FirStage)Design(100, new(FilterType.SavitzkyGolay) { Taps = taps, Degree = degree })).Ideal];
        for (int power = 0; power <= degree; power++)
        {
            double moment = h.Select((tap, n) => tap * Math.Pow((2.0 * n + 1 - taps) / taps, power)).Sum();
            Assert.Equal(power == 0 ? 1 : 0, moment, 1e-12);
            h = power < degree ? h : Enumerable.Range(0, degree + 1).Aggregate(h, (p, _) => Differences(p));
        }

        // Of all taps with those moments, the ones of least noise lie on such a polynomial.
        Assert.All(h, difference => Assert.Equal(0, difference, 1e-10));

        static double[] Differences(double[] values) => [.. values.Zip(values.Skip(1), (a, b) => b - a)];
    }

    [Theory]
    [InlineData(0.25, 129)]
    [InlineData(0.5, 128)]
    [InlineData(1, 65)]
    public void RootRaisedCosine_TwiceOver_LeavesOtherSymbolsAlone(double rolloff, int taps)
    {
        var spec = new StageSpec(FilterType.RootRaisedCosine) { SymbolRateHz = 1200, Rolloff = rolloff, Taps = taps };
        Stage stage = Design(9600, spec);
        double[] h = ((FirStage)stage).Values();
        double Lagged(int lag) => h.Zip(h.Skip(lag), (a, b) => a * b).Sum();
        Assert.All(Enumerable.Range(1, taps / 8), symbols => Assert.Equal(0, Lagged(8 * symbols) / Lagged(0), 2e-3));
        Assert.Equal(1, h.Sum());
        double quarterDown = DenseReference.Gain(stage, 600 * (1 + rolloff / 2), 9600);
        Assert.Equal(Math.Sin(Math.PI / 8), quarterDown, 0.02);
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(8000)]
    [InlineData(44100)]
    [InlineData(96000)]
    public void Weightings_KeepToTheStandardsTable(double rateHz)
    {
        // The table is rounded to 0.1 dB, at frequencies of 10 to a tenth of each number.
        (int Band, double A, double C)[] table =
        [
            (10, -70.4, -14.3), (15, -39.4, -3.0), (20, -19.1, -0.3), (25, -6.6, 0), (30, 0, 0), (34, 1.3, -0.3),
            (38, -0.1, -2.0), (41, -4.3, -6.2), (43, -9.3, -11.2),
        ];
        Stage a = Design(rateHz, new(FilterType.AWeighting)),
            c = Design(rateHz, new(FilterType.CWeighting));
        foreach ((int band, double aDb, double cDb) in table.Where(row => Math.Pow(10, row.Band / 10.0) < rateHz / 3))
        {
            AssertDb(a, 0.15, (Math.Pow(10, band / 10.0), aDb));
            AssertDb(c, 0.15, (Math.Pow(10, band / 10.0), cDb));
        }

        Assert.Equal(3, ((IirStage)a).Sections.Length);
    }

    [Fact]
    public void Weighting_ThatMissesTheCurve_IsJudgedSo()
    {
        Stage c = Design(8000, new(FilterType.CWeighting));
        Assert.True(c.Against(new(FilterType.CWeighting)).Met);
        Assert.False(c.Against(new(FilterType.AWeighting)).Met);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(150.0)]
    public void Bilinear_IsTheAnalogResponseOnAWarpedAxis(double? atHz)
    {
        // The zero at s = 2 / T has no place in z, and is a delay.
        var spec = new StageSpec(FilterType.Analog) { B = [0, -1, 2000, 0], A = [1, 700, 9e5], AtHz = atHz };
        Stage stage = Design(1000, spec, ideal: true);
        double k = atHz is { } hz ? Math.Tau * hz / Math.Tan(Math.PI * hz / 1000) : 2000;
        foreach (double omega in (double[])[0.01, 0.5, 0.94, 2.5])
        {
            var s = new Complex(0, k * Math.Tan(omega / 2));
            Complex wanted = s * (2000 - s) / (s * s + 700 * s + 9e5);
            Assert.Equal(0, (DenseReference.Response(stage, omega) / wanted - 1).Magnitude, 1e-9);
        }
    }

    [Theory]
    [InlineData(Transform.ImpulseInvariance)]
    [InlineData(Transform.StepInvariance)]
    public void Invariance_SamplesTheAnalogResponse_EvenOfRepeatedPoles(Transform transform)
    {
        // s / (s + 1)³ answers a step with t²/2 · exp(−t), and an impulse with the slope of that.
        var spec = new StageSpec(FilterType.Analog) { B = [1, 0], A = [1, 3, 3, 1], Transform = transform };
        Stage stage = Design(4, spec, ideal: true);
        double Step(double t) => t < 0 ? 0 : t * t / 2 * Math.Exp(-t);
        double Tap(double t) =>
            transform == Transform.StepInvariance ? Step(t) - Step(t - 0.25) : (t - t * t / 2) * Math.Exp(-t) / 4;
        var sampled = new FirStage { Ideal = [.. Enumerable.Range(0, 200).Select(n => Tap(n / 4.0))] };
        foreach (double omega in (double[])[0, 0.1, 1, 3])
        {
            Complex off = DenseReference.Response(stage, omega) - DenseReference.Response(sampled, omega);
            Assert.Equal(0, off.Magnitude, 1e-6);
        }
    }

    [Fact]
    public void MatchedZ_KeepsTheGainAndSignAtZero_OrInThePassbandOfAHighpass()
    {
        var spec = new StageSpec(FilterType.Analog) { B = [-300], A = [1, 100], Transform = Transform.MatchedZ };
        Assert.Equal(-3, Design(1000, spec, ideal: true).DcGain, 1e-9);
        Stage highpass = Design(1000, spec with { B = [-2, 0] }, ideal: true);
        Assert.Equal(Math.Exp(-0.1), -((IirStage)highpass).Ideal[0].A1, 1e-12);
        Assert.Equal(-2, DenseReference.Response(highpass, 2).Real, 0.02);
    }

    [Fact]
    public void Analog_WarnsOfAPoleBeyondHalfTheRate_AndOfAGainThatMoves()
    {
        var spec = new StageSpec(FilterType.Analog)
        {
            B = [5000],
            A = [1, 5000],
            Transform = Transform.ImpulseInvariance,
        };
        Assert.Collection(
            Design(1000, spec).Warnings,
            first => Assert.Contains("pole at 795.77 Hz", first),
            second => Assert.Contains("where H(s) has 1", second)
        );
    }

    [Theory]
    [InlineData("type = 'analog'\nb = [1]\na = [1, 0]", "leak")]
    [InlineData("type = 'analog'\nb = [1]\na = [1, 0, 4]", "not damped")]
    [InlineData("type = 'analog'\nb = [1]\na = [1, -2, 4]", "unstable")]
    [InlineData("type = 'analog'\nb = [1, 0, 0]\na = [0, 1, 4]", "rises without end")]
    [InlineData("type = 'analog'\nb = [0]\na = [1, 4]", "all zeros")]
    [InlineData("type = 'analog'\nb = [1]\na = [1, 4]\nat = 5\ntransform = 'step-invariance'", "at would be ignored")]
    [InlineData("type = 'peak'\nat = [5, 6]\nq = 1\ngain_db = 1", "only a notch")]
    [InlineData("type = 'low-shelf'\nat = 500\ngain_db = 1", "half the sample rate")]
    [InlineData("type = 'notch'\nat = 50\nq = 10\nwidth = 5", "both given")]
    [InlineData("type = 'notch'\nat = [50, 50]\nq = 10", "twice")]
    [InlineData("type = 'notch'\nat = [50, 600]\nq = 10", "600 Hz is above")]
    [InlineData("type = 'notch'\nat = 50\nq = 0.05", "1000 Hz wide")]
    [InlineData("type = 'savitzky-golay'\ntaps = 3\ndegree = 3", "more taps")]
    [InlineData("type = 'root-raised-cosine'\ntaps = 9\nrolloff = 0.25\nsymbol_rate = 801", "up to 800 Hz")]
    public void BadShape_IsRefusedWithItsCause(string keys, string cause)
    {
        using var workspace = new Workspace();
        workspace.Run("design", workspace.Write("bad.toml", $"rate = 1000\n{keys}")).Expect(2, "bad.toml:", cause);
    }

    private static Stage Design(double rateHz, StageSpec spec, bool ideal = false) =>
        Designer.Design(new FilterSpec("shape", rateHz, [spec]), new DesignOptions { Ideal = ideal }).Stages[0];

    private static void AssertDb(Stage stage, params (double Hz, double Db)[] points) => AssertDb(stage, 0.1, points);

    private static void AssertDb(Stage stage, double withinDb, params (double Hz, double Db)[] points) =>
        Assert.All(points, point =>
            Assert.Equal(point.Db, 20 * Math.Log10(DenseReference.Gain(stage, point.Hz, stage.RateHz)), withinDb)
        );
}
