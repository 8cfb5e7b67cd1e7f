using System.Globalization;

namespace NanoFilter.Tests.Workbench;

/// <summary>Levels in dB, and the sound level meter of the examples against the formulas of IEC 61672-1.</summary>
public sealed class LevelTests : IDisposable
{
    private const string Level = "rate = 200;unit = 'V';range = [-2, 2];[[stage]];type = 'rms';taps = 20";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    /// <summary>The standard's curve, with 0.057 dB for the design's distance from it, leaves 0.04 dB.</summary>
    [Theory]
    [InlineData(125)]
    [InlineData(1000)]
    [InlineData(12_500)]
    public void TheMeter_ReadsATone_Within01Decibels_Over80(double hz)
    {
        string meter = Meter("125 ms", factor: 48);
        foreach (double weightedDb in new[] { 103.0, 63, 23 })
        {
            double pascals = 20e-6 * Math.Sqrt(2) * Math.Pow(10, (weightedDb - WeightingDb(hz)) / 20);
            double[] levels = Run(meter, FormattableString.Invariant($"tone:{hz},{pascals:F9}"), "20uPa", "1.2");
            Assert.Equal(weightedDb, levels[^8..].Average(), 0.1);
        }
    }

    /// <summary>Class 1 allows 0.5 dB for the longest burst, and more for shorter ones.</summary>
    [Theory]
    [InlineData(0.125, 0.2)]
    [InlineData(0.125, 0.002)]
    [InlineData(0.125, 0.00025)]
    [InlineData(1, 0.2)]
    [InlineData(1, 0.002)]
    public void TheMeter_AnswersAToneBurst_AsTheStandardSays(double timeConstantS, double burstS)
    {
        IEnumerable<string> rows =
            from n in Enumerable.Range(0, 10_000)
            let pascals = n < Math.Round(burstS * 48_000) ? Math.Sqrt(2) * Math.Sin(Math.Tau * n / 12) : 0
            select pascals.ToString("F9", CultureInfo.InvariantCulture);
        string burst = _workspace.Write("burst.txt", string.Join('\n', rows));
        double highestDb = Run(Meter(FormattableString.Invariant($"{timeConstantS} s"), factor: 2), burst, "1").Max();

        Assert.Equal(WeightingDb(4000) + 10 * Math.Log10(1 - Math.Exp(-burstS / timeConstantS)), highestDb, 0.2);
    }

    [Theory]
    [InlineData("1", "dB re 1 V", 0)]
    [InlineData("100 mV", "dB re 100 mV", 20)]
    [InlineData("1e3µV", "dB re 1000 µV", 60)]
    public void RunAndStream_WriteTheSameLevel(string reference, string unit, double db)
    {
        const string Volt = "square:10,1";
        string[] board = ["--port", "emulator", "--flash-dir", _workspace.PathOf("flash")];
        _workspace.Run(["flash", Spec(Level), .. board]).Expect(0);
        string[] streamed = Rows(["stream", .. board, "--input", Volt, "--seconds", "0.5", "--db", reference]),
            run = Rows("run", Spec(Level), Volt, "--seconds", "0.5", "--db", reference);

        Assert.Equal([$"time_s,ch6 ({unit}),gap", $"time_s,signal ({unit})"], [streamed[0], run[0]]);
        Assert.Equal(db, Cell(streamed[^1]), 0.001);
        Assert.Equal(db, Cell(run[^1]), 0.001);
    }

    [Fact]
    public void Silence_IsMinusInfinity_AndTheTableStillOpens()
    {
        string output = _workspace.PathOf("out.csv"),
            report = _workspace.PathOf("out.html");
        _workspace.Run("run", Spec(Level), "step:1,0.5", "--db", "1", "-o", output, "--report", report).Expect(0);

        Assert.Equal(double.NegativeInfinity, Cell(File.ReadAllLines(output)[1]));
        Assert.Contains("Level (dB re 1 V)", File.ReadAllText(report));
        _workspace.Run("inspect", output).Expect(0);
    }

    [Theory]
    [InlineData("rate = 200;type = 'gain';gain = 0.5", "1", "out.csv", "is not one")]
    [InlineData(Level + ";[[stage]];type = 'highpass';order = 2;cutoff = 1", "1", "out.csv", "is not one")]
    [InlineData(Level + ";[[stage]];type = 'threshold';on = 1", "1", "out.csv", "is not one")]
    [InlineData(Level, "20uPa", "out.csv", "is in V")]
    [InlineData("rate = 200;type = 'rms';taps = 20", "1V", "out.csv", "has no unit")]
    [InlineData(Level, "0", "out.csv", "positive")]
    [InlineData(Level, "1,000", "out.csv", "positive")]
    [InlineData(Level, "1", "out.wav", "Write .csv")]
    public void WhatHasNoLevelInDecibels_IsRefused(string spec, string reference, string name, string words)
    {
        _workspace.Run("run", Spec(spec), "noise", "--db", reference, "-o", _workspace.PathOf(name)).Expect(2, words);
        Assert.False(File.Exists(_workspace.PathOf(name)));
    }

    private static double WeightingDb(double hz)
    {
        double Corner(double cornerHz) => hz * hz + cornerHz * cornerHz;
        double denominator = Corner(20.6) * Math.Sqrt(Corner(107.7) * Corner(737.9)) * Corner(12_194);
        return 20 * Math.Log10(12_194.0 * 12_194 * Math.Pow(hz, 4) / denominator) + 2;
    }

    private static double Cell(string row) => double.Parse(row.Split(',')[1], CultureInfo.InvariantCulture);

    private string Spec(string text) => _workspace.Write("spec.toml", text.Replace(';', '\n'));

    private string Meter(string timeConstant, int factor)
    {
        string spec = File.ReadAllText(Repository.PathOf("examples/sound-level.toml"))
            .Replace("\"125 ms\"", $"\"{timeConstant}\"")
            .Replace("factor = 4800", $"factor = {factor}");
        string filter = _workspace.PathOf("meter.json");
        _workspace.Run("design", _workspace.Write("meter.toml", spec), "-o", filter).Expect(0);
        return filter;
    }

    private double[] Run(string filter, string input, string reference, string seconds = "1") =>
        [.. Rows("run", filter, input, "--db", reference, "--seconds", seconds).Skip(1).Select(Cell)];

    private string[] Rows(params string[] args) =>
        _workspace.Run([.. args, "-o", "-"]).Expect(0).Out.Split('\n', StringSplitOptions.RemoveEmptyEntries);
}
