using System.Diagnostics;
using NanoFilter.Tests.Design;
using NanoFilter.Tests.Design.Iir;

namespace NanoFilter.Benchmarks;

/// <summary>Plain Q14 rounding against the designer's integers, over seeded IIR specs.</summary>
internal static class IirSurveyBenchmark
{
    private const int Specs = 500;

    public static bool Run()
    {
        var random = new Random(1);
        Result[] results = [.. Enumerable.Range(0, Specs).Select(_ => Try(IirSpecs.Random(random)))];
        Console.WriteLine($"Of {Specs} specs, met with Q14 rounding: {results.Count(r => r.RoundingMeets)}");
        Console.WriteLine(
            $"Met at the floating-point order: {results.Count(r => r.Meets)}, "
                + $"{results.Count(r => r.Bits == 16)} in 16 bits"
        );
        Console.WriteLine(
            $"Most noise: {results.Max(r => r.NoiseLsb):F3} LSB; return to zero: {results.Count(r => r.GoesQuiet)}"
        );
        Console.WriteLine(
            $"Warned of: {results.Count(r => r.IsWarned)}; slowest design: {results.Max(r => r.Seconds):F2} s"
        );
        return results.All(r => r is { Meets: true, GoesQuiet: true, NoiseLsb: <= 0.35 });
    }

    private static Result Try(StageSpec spec)
    {
        IirStage ideal = IirSpecs.Design(spec, ideal: true);
        var clock = Stopwatch.StartNew();
        IirStage stage = IirSpecs.Design(spec);
        double seconds = clock.Elapsed.TotalSeconds;
        static double Q14(double value) => Math.Round(value * 16384) / 16384;
        IirStage rounded = ideal with
        {
            Ideal = [.. ideal.Ideal.Select(s => new Biquad(Q14(s.B0), Q14(s.B1), Q14(s.B2), Q14(s.A1), Q14(s.A2)))],
        };
        (double noiseLsb, bool goesQuiet) = IirSpecs.Exercise(stage);
        return new Result(
            rounded.Ideal.All(s => s.IsStable) && DenseReference.Meets(rounded, spec, IirSpecs.RateHz),
            stage.Order == ideal.Order && DenseReference.Meets(stage, spec, IirSpecs.RateHz),
            stage.Bits,
            noiseLsb,
            goesQuiet,
            !stage.Warnings.IsEmpty,
            seconds
        );
    }

    private sealed record Result(
        bool RoundingMeets,
        bool Meets,
        int Bits,
        double NoiseLsb,
        bool GoesQuiet,
        bool IsWarned,
        double Seconds
    );
}
