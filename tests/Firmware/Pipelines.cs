namespace NanoFilter.Tests.Firmware;

/// <summary>Random filters with every kind of stage, for the table-driven kernels.</summary>
internal static class Pipelines
{
    public static Filter Any(Random random, int longest = 40) =>
        RandomFilters.Of([.. Enumerable.Range(0, random.Next(1, 6)).Select(_ => AnyStage(random, longest))]) with
        {
            SampleBits = random.Next(2) == 0 ? 16 : 24,
        };

    /// <summary>One that the exact model can run until it has settled.</summary>
    public static Filter Small(Random random) => Any(random) is { Decimation: <= 12 } filter ? filter : Small(random);

    public static FirStage Decimator(Random random, int length, int factor, int symmetry = 1) =>
        RandomFilters.Fir(random, length, symmetry) with
        {
            Decimation = factor,
        };

    private static Stage AnyStage(Random random, int longest) =>
        random.Next(9) switch
        {
            0 => RandomFilters.Fir(random, random.Next(1, longest), random.Next(-1, 2)),
            1 or 2 => RandomFilters.Iir(random, random.Next(1, 5)),
            3 or 4 or 5 => KindModels.Any(random, longest),
            6 => WithZeros(Decimator(random, random.Next(1, longest), 2)),
            _ => Decimator(random, random.Next(1, longest), random.Next(2, 7), random.Next(-1, 2)),
        };

    private static FirStage WithZeros(FirStage fir) =>
        fir with
        {
            Taps = [.. fir.Taps.Select((tap, i) => Math.Min(i, fir.Length - 1 - i) % 2 == 0 ? (short)0 : tap)],
        };
}
