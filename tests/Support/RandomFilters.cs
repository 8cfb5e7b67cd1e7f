namespace NanoFilter.Tests.Support;

/// <summary>Seeded integer filters that are valid but otherwise arbitrary, for holding kernels to the model.</summary>
internal static class RandomFilters
{
    public static Filter Of(params Stage[] stages) => new("probe", 1000, [.. stages]);

    public static Filter Chain(Random random) =>
        Of([
            .. Enumerable
                .Range(0, random.Next(1, 4))
                .Select(_ =>
                    random.Next(2) == 0
                        ? (Stage)Fir(random, random.Next(1, 100), symmetry: random.Next(-1, 2))
                        : Iir(random, random.Next(1, 6))
                ),
        ]);

    /// <summary>Symmetry is 1 for mirrored taps, −1 for mirrored and negated, 0 for neither.</summary>
    public static FirStage Fir(Random random, int length, int symmetry)
    {
        int bits = random.Next(3) == 0 ? 16 : random.Next(2, 17),
            top = 1 << (bits - 1);
        short[] taps =
        [
            .. Enumerable.Range(0, length).Select(_ => (short)random.Next(symmetry < 0 ? 1 - top : -top, top)),
        ];
        for (int i = 0; symmetry != 0 && i < (length + 1) / 2; i++)
        {
            taps[^(i + 1)] = (short)(symmetry < 0 && 2 * i + 1 == length ? 0 : symmetry * taps[i]);
        }

        int shift = Math.Clamp(bits + random.Next(-2, 5), 1, 30);
        return new FirStage
        {
            Taps = [.. taps],
            Shift = shift,
            Ideal = [.. taps.Select(tap => Math.ScaleB(tap, -shift))],
        };
    }

    public static IirStage Iir(Random random, int sectionCount)
    {
        Section[] sections = [.. Enumerable.Range(0, sectionCount).Select(_ => StableSection(random))];
        return new IirStage { Sections = [.. sections], Ideal = [.. sections.Select(section => section.ToBiquad())] };
    }

    private static Section StableSection(Random random)
    {
        int aShift = random.Next(2) == 0 ? 14 : 29,
            bShift = random.Next(14, 30);
        double radius = 0.2 + 0.78 * random.NextDouble(),
            angle = 0.05 + 3 * random.NextDouble();
        int B() => (int)Math.ScaleB(3 * random.NextDouble() - 1.5, aShift == 14 ? 14 : bShift);
        return new Section(
            B(),
            B(),
            B(),
            bShift,
            (int)Math.ScaleB(-2 * radius * Math.Cos(angle), aShift),
            (int)Math.ScaleB(radius * radius, aShift),
            aShift
        );
    }
}
