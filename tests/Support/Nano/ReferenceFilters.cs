namespace NanoFilter.Tests.Support;

/// <summary>
/// The filters that the speed targets name, made without the designer so that the figures stay comparable.
/// </summary>
internal static class ReferenceFilters
{
    private const double Cutoff = 0.107;

    /// <summary>63 symmetric taps whose sum fits 32 bits.</summary>
    public static Filter FirQ15 { get; } = RandomFilters.Of(Lowpass(63, shift: 15));

    /// <summary>The same with two more bits, so that the sum does not.</summary>
    public static Filter FirShift17 { get; } = RandomFilters.Of(Lowpass(63, shift: 17));

    public static Filter FourBiquads { get; } = RandomFilters.Of(Butterworth(sections: 4));

    /// <summary>Filters that between them take every path that the cost model prices.</summary>
    public static IReadOnlyDictionary<string, Filter> ForCosts { get; } =
        new OrderedDictionary<string, Filter>
        {
            ["5 taps"] = RandomFilters.Of(Lowpass(5, shift: 15)),
            ["63 taps, Q15"] = FirQ15,
            ["63 taps, shift 17"] = FirShift17,
            ["40 lopsided taps"] = RandomFilters.Of(RandomFilters.Fir(new Random(4), 40, symmetry: 0)),
            ["400 taps"] = RandomFilters.Of(Lowpass(400, shift: 17)),
            ["3,501 taps"] = RandomFilters.Of(Lowpass(3501, shift: 17)),
            ["average of 500"] = RandomFilters.Of(
                new FirStage { Taps = [.. Enumerable.Repeat((short)262, 500)], Shift = 17 }
            ),
            ["one biquad"] = RandomFilters.Of(Butterworth(sections: 1)),
            ["four biquads"] = FourBiquads,
            ["chain of three"] = RandomFilters.Of(
                Butterworth(1),
                RandomFilters.Iir(new Random(2), 3),
                Lowpass(31, shift: 16)
            ),
        };

    /// <summary>A sinc under a Hamming window.</summary>
    public static FirStage Lowpass(int length, int shift)
    {
        return new FirStage
        {
            Shift = shift,
            Taps =
            [
                .. Enumerable
                    .Range(0, length)
                    .Select(i => (short)Math.Round(Math.ScaleB(Tap(i - (length - 1) / 2.0), shift))),
            ],
        };

        double Tap(double t) =>
            (0.54 + 0.46 * Math.Cos(2 * Math.PI * t / (length - 1)))
            * (t == 0 ? 2 * Cutoff : Math.Sin(2 * Math.PI * Cutoff * t) / (Math.PI * t));
    }

    /// <summary>A lowpass in 16 bits, each section with a gain of 1 at 0 Hz.</summary>
    public static IirStage Butterworth(int sections, double cutoff = Cutoff)
    {
        double k = Math.Tan(Math.PI * cutoff);
        return new IirStage { Sections = [.. Enumerable.Range(0, sections).Reverse().Select(SectionAt)] };

        Section SectionAt(int index)
        {
            double damping = 2 * Math.Sin(Math.PI * (2 * index + 1) / (4 * sections)),
                a0 = 1 + damping * k + k * k;
            int Q14(double value) => (int)Math.Round(Math.ScaleB(value / a0, 14));
            int b0 = Q14(k * k);
            return new Section(b0, 2 * b0, b0, 14, Q14(2 * (k * k - 1)), Q14(1 - damping * k + k * k), 14);
        }
    }
}
