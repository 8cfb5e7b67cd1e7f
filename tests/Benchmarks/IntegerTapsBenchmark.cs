using NanoFilter.Design.Analysis;
using NanoFilter.Design.Fir;
using NanoFilter.Design.Specs;
using static NanoFilter.Benchmarks.FirSpecs;

namespace NanoFilter.Benchmarks;

/// <summary>Floating point, plain rounding and the integer search, on demanding specs and on Kodek's filters.</summary>
internal static class IntegerTapsBenchmark
{
    private const double MostSeconds = 10;
    private const double MostGrowth = 1.1;

    private static readonly StageSpec[] Specs =
    [
        Selective(FilterType.Lowpass, [0.2], [0.36], 0.1, 70),
        Selective(FilterType.Lowpass, [0.2], [0.3], 0.1, 80),
        Selective(FilterType.Lowpass, [0.2], [0.3], 0.1, 90),
        Selective(FilterType.Lowpass, [0.2], [0.3], 0.1, 100),
        Selective(FilterType.Lowpass, [0.04], [0.08], 0.1, 90),
        Selective(FilterType.Lowpass, [0.4167], [0.5], 0.05, 96),
        Selective(FilterType.Highpass, [0.16], [0.1], 0.1, 80),
        Selective(FilterType.Bandpass, [0.26, 0.4], [0.2, 0.46], 0.2, 85),
        Selective(FilterType.Bandstop, [0.2, 0.44], [0.28, 0.36], 0.1, 90),
    ];

    private static readonly Dictionary<char, double[]> KodekBands = new()
    {
        ['A'] = [0, 0.4, 1, 1, 0.5, 1, 0, 1],
        ['B'] = [0, 0.4, 1, 1, 0.5, 1, 0, 10],
        ['C'] = [0, 0.24, 1, 1, 0.4, 0.68, 0, 1, 0.84, 1, 1, 1],
        ['D'] = [0, 0.24, 1, 1, 0.4, 0.68, 0, 10, 0.84, 1, 1, 1],
        ['E'] = [0.02, 0.42, 1, 1, 0.52, 0.98, 0, 1],
    };

    // Best known errors over the continuous bands, where we have one.
    private static readonly (char Name, int Taps, int Bits, double? Known)[] Kodek =
    [
        ('A', 35, 8, 0.030014),
        ('A', 45, 8, 0.029627),
        ('B', 35, 9, 0.077173),
        ('B', 45, 9, 0.056809),
        ('C', 35, 8, 0.017871),
        ('C', 45, 8, 0.016096),
        ('D', 35, 9, 0.032543),
        ('D', 45, 9, null),
        ('E', 35, 8, 0.032998),
        ('E', 45, 8, null),
        ('A', 125, 16, null),
        ('D', 125, 16, null),
    ];

    public static bool RunSpecs()
    {
        Console.WriteLine(
            "| Type | Pass | Stop | Ripple, dB | Attenuation, dB | Floating point | Rounded to Q15 "
                + "| Rounded, best shift | This tool | Seconds |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|"
        );
        return Specs.Count(RunSpec) == Specs.Length;
    }

    public static bool RunWordlength()
    {
        bool holds = true;
        Console.WriteLine("| Filter | Floating point | Rounded | This tool | Best known | Seconds |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|");
        foreach ((char name, int taps, int bits, double? known) in Kodek)
        {
            StageSpec spec = Bands(taps, KodekBands[name]) with { Bits = bits, Shift = bits - 1 };
            (FirStage stage, double seconds) = Make(spec);
            double Error(FirStage of) => Judge.Of(spec.TargetAt(RateHz), of).WeightedError;
            Console.WriteLine(
                $"| {name}{taps}/{bits} | {Error(stage with { Taps = [] }):G4} | "
                    + $"{Error(Rounded(stage, bits - 1)):G4} | {Error(stage):G4} | {known:G4} | {seconds:F1} |"
            );
            holds &= !(Error(stage) > known * 1.001) && seconds < MostSeconds;
        }

        return holds;
    }

    private static bool RunSpec(StageSpec spec)
    {
        // Plain rounding holds no gain at 0 Hz either.
        spec = spec with { IsDcGainFree = spec.Shape!.PassesDc };
        int ideal = Make(spec, ideal: true).Stage.Length;
        (FirStage stage, double seconds) = Make(spec);
        var search = new IdealSearch(
            spec.TargetAt(RateHz),
            (FirMethod)Methods.For(spec).First(),
            new DesignOptions(),
            new WorkBudget()
        );
        FirStage[] longer =
        [
            .. Enumerable.Range(ideal, ideal / 2).Where(search.Lengths.Allows).Select(taps => search.At(taps).Stage),
        ];
        string edges = $"{string.Join("–", spec.PassHz)} | {string.Join("–", spec.StopHz)}";
        Console.WriteLine(
            $"| {Names.Of(spec.Type)} | {edges} "
                + $"| {spec.RippleDb} | {spec.AttenuationDb} | {ideal} | {ByRounding(spec, longer, _ => 15)} "
                + $"| {ByRounding(spec, longer, BestShift)} | {stage.Length} | {seconds:F1} |"
        );
        return stage.Length <= MostGrowth * ideal && seconds < MostSeconds;
    }

    private static int BestShift(FirStage stage) => (int)Math.Log2(short.MaxValue / stage.Ideal.Max(Math.Abs));

    /// <summary>The first length that rounding gets right, or else the most attenuation that it reaches.</summary>
    private static string ByRounding(StageSpec spec, FirStage[] stages, Func<FirStage, int> shift)
    {
        Verdict[] verdicts =
        [
            .. stages.Select(stage => Judge.Of(spec.TargetAt(RateHz), Rounded(stage, shift(stage)))),
        ];
        return Array.FindIndex(verdicts, verdict => verdict.Met) is >= 0 and var first
            ? $"{stages[first].Length}"
            : $"fails: {verdicts.Max(verdict => verdict.Checks.First(check => check.IsFloor).Achieved):F0} dB";
    }
}
