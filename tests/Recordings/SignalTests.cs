using NanoFilter.Formats.Recordings;

namespace NanoFilter.Tests.Recordings;

/// <summary>Signals are generated at 1000 Hz here.</summary>
public sealed class SignalTests
{
    [Fact]
    public void ASum_IsItsTerms()
    {
        double[] samples = Generate(
            "tone:60,0.2+TONE:0.125kHz,1e-1,90+step:-0.3,20ms+impulse:5e+0,0.1+square:100",
            seconds: 0.5
        );
        Assert.Equal(500, samples.Length);
        Assert.All(samples.Index(), sample =>
        {
            (int n, double value) = sample;
            Assert.Equal(
                0.2 * Math.Sin(2 * Math.PI * 0.06 * n)
                    + 0.1 * Math.Cos(2 * Math.PI * 0.125 * n)
                    + (n >= 20 ? -0.3 : 0)
                    + (n == 100 ? 5 : 0)
                    + (n % 10 < 5 ? 0.25 : -0.25),
                value,
                1e-12
            );
        });
    }

    [Fact]
    public void ASweep_RisesEvenly() =>
        Assert.All(Generate("sweep:0,200").Chunk(1000).Index(), second =>
            Assert.InRange(Rises(second.Item, 0), 20 * second.Index + 9, 20 * second.Index + 11)
        );

    [Fact]
    public void Noise_IsWhite_Seeded_AndNewInEachTerm()
    {
        double[] noise = Generate("noise:0.1");
        Assert.Equal(0.1, Math.Sqrt(noise.Average(x => x * x)), 0.003);
        Assert.Equal(0, noise.Zip(noise.Skip(1), (a, b) => a * b).Average() / 0.01, 0.04);
        Assert.Equal(noise, Generate("noise:0.1"));
        Assert.NotEqual(noise, Generate("noise:0.1", seed: 2));
        Assert.Equal(0.02, Generate("noise:0.1+noise:0.1").Average(x => x * x), 0.001);
    }

    [Theory]
    [InlineData("ecg", 12, 0.5)]
    [InlineData("ecg:120,0.8", 20, 0.8)]
    public void AnEcg_HasItsBeats(string formula, int beats, double peak)
    {
        double[] ecg = Generate(formula);
        Assert.Equal(beats, Rises(ecg, peak / 2));
        Assert.Equal(peak, ecg.Max(), 0.01);
    }

    [Fact]
    public void AToneAboveHalfTheRate_IsAWarning() =>
        Assert.Contains("aliases to 100 Hz", Reading.Open("tone:900").Warnings);

    [Theory]
    [InlineData("tone", "tone:HZ")]
    [InlineData("tone:sixty", "\"sixty\"")]
    [InlineData("tone:-5", "-5")]
    [InlineData("noise:1,2", "too many")]
    [InlineData("ecg+tune:60", "\"tune:60\"")]
    [InlineData("ecg+", "known waveform")]
    [InlineData("ecg.csv", "no such file")]
    [InlineData("noise+hum.wav", "no such file")]
    public void AWrongFormula_SaysHowToWriteIt(string formula, string mention) =>
        Assert.Contains(mention, Assert.Throws<InputException>(() => Generate(formula)).Message);

    private static double[] Generate(string formula, double? seconds = null, int seed = 1) =>
        Reading.Open(formula, new ReadSettings { Seconds = seconds, Seed = seed }).Channels[0];

    private static int Rises(double[] samples, double level) =>
        samples.Zip(samples.Skip(1)).Count(p => p.First < level && p.Second >= level);
}
