using NanoFilter.Design.Analysis;
using NanoFilter.Design.Approximation;
using static NanoFilter.Benchmarks.FirSpecs;

namespace NanoFilter.Benchmarks;

/// <summary>Compares the windows, and holds the classic ones to the figures in the textbooks.</summary>
internal static class WindowBenchmark
{
    private const int Taps = 101;
    private const int Points = 20000;

    private static readonly (WindowFunction WindowFunction, double? BookDb)[] Windows =
    [
        (new(WindowKind.Rectangular), 21),
        (new(WindowKind.Bartlett), 25),
        (new(WindowKind.Hann), 44),
        (new(WindowKind.Hamming), 53),
        (new(WindowKind.Blackman), 74),
        (new(WindowKind.Kaiser, 5.653), 60),
        (new(WindowKind.Kaiser, 7.857), 80),
        (new(WindowKind.Dpss, 2), null),
        (new(WindowKind.Dpss, 3), null),
    ];

    public static bool Run()
    {
        bool holds = true;
        var phase = new LinearPhase(Taps, IsAntisymmetric: false);
        Console.WriteLine(
            "| Window | Side lobe, dB | Main lobe | Attenuation, dB | Transition |\n|---|--:|--:|--:|--:|"
        );
        foreach ((WindowFunction taper, double? bookDb) in Windows)
        {
            double[] window = Gains(phase.Unfold(taper.Half(phase)));
            int lobeEnd = FirstDip(window, 0);
            var spec = new StageSpec(FilterType.Lowpass)
            {
                Taps = Taps,
                CutoffHz = [0.5],
                Window = taper.Kind,
                Normalize = false,
                Beta = taper.Kind == WindowKind.Kaiser ? taper.Shape : null,
                Nw = taper.Kind == WindowKind.Dpss ? taper.Shape : null,
            };
            double[] lowpass = Gains(Make(spec, ideal: true).Stage.Values());
            double ripple = lowpass[FirstDip(lowpass, Points / 2)..].Max(),
                db = -Decibels.FromGain(ripple);
            int stopEdge = Array.FindIndex(lowpass, gain => gain <= ripple);
            Console.WriteLine(
                $"| {taper} | {Decibels.FromGain(window[lobeEnd..].Max() / window[0]):F1} | "
                    + $"{Width(lobeEnd):F2} | {db:F1} | {Width(stopEdge - Points / 2):F2} |"
            );
            holds &= !(Math.Abs(db - bookDb ?? 0) > 2);
        }

        return holds;
    }

    /// <summary>Twice a distance on the grid, in units of rate / (taps − 1).</summary>
    private static double Width(int points) => (double)points / Points * (Taps - 1);

    private static double[] Gains(double[] taps)
    {
        var response = new FirResponse(taps);
        return [.. Enumerable.Range(0, Points + 1).Select(i => response.Gain(Math.PI * i / Points))];
    }

    /// <summary>Where the gain first stops falling, or, as Bartlett's does, only pauses.</summary>
    private static int FirstDip(double[] gains, int from) =>
        Enumerable
            .Range(from + 1, Points - from - 1)
            .First(i => gains[i] < gains[from] / 4 && gains[i + 1] > gains[i] * 0.99995);
}
