using System.Diagnostics;
using NanoFilter.Tests.Design;

namespace NanoFilter.Benchmarks;

/// <summary>Plain rounding against the designer's integers, over seeded FIR specs that it was not tuned on.</summary>
internal static class FirSurveyBenchmark
{
    private const int Specs = 200;
    private const double RateHz = 1000;

    public static bool Run()
    {
        var random = new Random(14);
        Result[] results = [.. Enumerable.Range(0, Specs).Select(_ => Try(RandomSpec(random)))];
        Console.WriteLine(
            "dB | specs | rounding meets | met | at the same length | mean extra | most extra | slowest, s"
        );
        foreach (IGrouping<int, Result> row in results.GroupBy(r => r.Db / 10 * 10).OrderBy(row => row.Key))
        {
            Print($"{row.Key} to {row.Key + 9}", [.. row]);
        }

        Print("all", results);
        double[] seconds = [.. results.Select(result => result.Seconds).Order()];
        Console.WriteLine(
            $"{results.Min(r => r.IdealTaps)} to {results.Max(r => r.IdealTaps)} taps; "
                + $"median {seconds[Specs / 2]:F2} s; over 3 s: {seconds.Count(time => time > 3)}"
        );
        return results.Where(result => result.Db < 80).All(result => result is { Taps: not null, Seconds: < 3 });
    }

    private static void Print(string label, Result[] row)
    {
        double[] extra = [.. row.Select(r => (double?)r.Taps / r.IdealTaps - 1).OfType<double>()];
        Console.WriteLine(
            $"{label} | {row.Length} | {row.Count(r => r.RoundingMeets)} | "
                + $"{extra.Length} | {extra.Count(e => e == 0)} | "
                + $"{extra.Average():P1} | {extra.Max():P1} | {row.Max(r => r.Seconds):F1}"
        );
    }

    /// <summary>Transitions of 1.5% to 10% of the rate, 0.01 to 1 dB of ripple, and 40 to 89 dB.</summary>
    private static StageSpec RandomSpec(Random random)
    {
        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
        var type = (FilterType)random.Next(4);
        double[] widths = [Between(15, 100), Between(15, 100)],
            shares = [.. Enumerable.Range(0, 3).Select(_ => Between(1, 8))];
        double low = (500 - widths.Sum()) * shares[0] / shares.Sum(),
            high = 500 - (500 - widths.Sum()) * shares[2] / shares.Sum();
        double[] outer = type < FilterType.Bandpass ? [Between(10, 380)] : [low, high],
            inner = type < FilterType.Bandpass ? [outer[0] + widths[0]] : [low + widths[0], high - widths[1]];
        bool passesDc = type is FilterType.Lowpass or FilterType.Bandstop;
        return new StageSpec(type)
        {
            Method = DesignMethod.Equiripple,
            PassHz = [.. passesDc ? outer : inner],
            StopHz = [.. passesDc ? inner : outer],
            RippleDb = Between(0.01, 1),
            AttenuationDb = random.Next(40, 90),
        };
    }

    private static Result Try(StageSpec spec)
    {
        FirStage Design(bool ideal) =>
            (FirStage)Designer.Design(new("survey", RateHz, [spec]), new DesignOptions { Ideal = ideal }).Stages[0];
        FirStage floating = Design(ideal: true);
        int shift = (int)Math.Log2(short.MaxValue / floating.Ideal.Max(Math.Abs));
        FirStage rounded = floating with
        {
            Taps = [.. floating.Ideal.Select(tap => (short)Math.Round(Math.ScaleB(tap, shift)))],
            Shift = shift,
        };
        var clock = Stopwatch.StartNew();
        FirStage? found = TimedCandidate.OrNull(() => Design(ideal: false));
        double seconds = clock.Elapsed.TotalSeconds;
        return new Result(
            (int)spec.AttenuationDb!,
            floating.Length,
            DenseReference.Meets(rounded, spec, RateHz),
            found is not null && DenseReference.Meets(found, spec, RateHz) ? found.Length : null,
            seconds
        );
    }

    private sealed record Result(int Db, int IdealTaps, bool RoundingMeets, int? Taps, double Seconds);
}
