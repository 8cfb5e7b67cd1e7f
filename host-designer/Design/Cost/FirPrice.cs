namespace NanoFilter.Design;

/// <summary>The instructions of the table-driven kernels for a FIR at the full rate.</summary>
/// <remarks>It follows the firmware's choice of kernel and of groups. Without integers, it gives the least.</remarks>
internal static class FirPrice
{
    private const int PlainStep = 6780;
    private const int FoldedStep = 9930;
    private const int PlainGroup = 2420;
    private const int FoldedGroup = 2900;
    private const int PlainTwo = 1400;
    private const int FoldedTwo = 2150;
    private const int RunningStep = 5720;
    private const int RunningChange = 1450;
    private const int AloneLoop = 2730;
    private const int AloneEight = 2850;
    private const int AloneFolding = 950;
    private const int AloneFoldedEight = 1200;

    private const int GroupTaps = 32,
        LongestUnfolded = 36,
        LowBits = 6,
        TapsPerChange = 5;

    /// <summary>The body of its step.</summary>
    public static int OfStep(FirStage fir)
    {
        if (ChangesOf(fir) is { } changes)
        {
            return RunningStep + RunningChange * changes;
        }

        bool isFolded = fir.Length > LongestUnfolded && TablePrice.MirrorSign(fir) != 0;
        int[] sizes = fir.IsQuantized ? [.. fir.Taps.Select(tap => Math.Abs((int)tap))] : new int[fir.Length];
        return (isFolded ? FoldedStep : PlainStep)
            + sizes[..(isFolded ? fir.Length / 2 : fir.Length)]
                .Chunk(GroupTaps)
                .Sum(group =>
                    Group(group.Length)
                    + Group(fir.SampleBits > Limits.NarrowSampleBits ? group.Length - 1 : SplitTaps(group, isFolded))
                );

        int Group(int taps) =>
            taps == 0 ? 0
            : isFolded ? FoldedGroup + FoldedTwo * ((taps + 3) / 4)
            : PlainGroup + PlainTwo * ((taps + 3) / 4);
    }

    /// <summary>
    /// The whole kernel, if the FIR is short enough to run in a loop of its own when it is the filter.
    /// </summary>
    public static int? Alone(FirStage fir)
    {
        bool isFolded = fir.Length > 8 && TablePrice.MirrorSign(fir) != 0;
        int eights = ((isFolded ? (fir.Length + 1) / 2 : fir.Length) + 7) / 8;
        return fir is { Decimation: 1, SampleBits: Limits.NarrowSampleBits } && eights <= 4 && ChangesOf(fir) is null
            ? AloneLoop + AloneEight * eights + (isFolded ? AloneFolding + AloneFoldedEight * eights : 0)
            : null;
    }

    /// <summary>The places where the taps change, if they are few enough for a running sum.</summary>
    private static int? ChangesOf(FirStage fir)
    {
        double[] taps = fir.Values();
        int changes = taps.Where((tap, i) => tap != (i + 1 < taps.Length ? taps[i + 1] : 0)).Count();
        return TapsPerChange * changes <= taps.Length ? changes : null;
    }

    private static int SplitTaps(ReadOnlySpan<int> sizes, bool isFolded)
    {
        for (int room = isFolded ? short.MaxValue : ushort.MaxValue; !sizes.IsEmpty;)
        {
            room -= Math.Min(sizes[0], sizes[^1]);
            if (room < (sizes.Length - 1) << LowBits)
            {
                break;
            }

            sizes = sizes[0] <= sizes[^1] ? sizes[1..] : sizes[..^1];
        }

        return sizes.Length;
    }
}
