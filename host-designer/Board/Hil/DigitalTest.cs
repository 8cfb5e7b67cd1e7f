using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board.Hil;

/// <summary>Holds the board's own kernels against the host's, bit for bit.</summary>
internal static class DigitalTest
{
    private const string Group = "digital";

    // Only sets how long to wait for a reply.
    private static readonly TimeSpan TimePerTap = TimeSpan.FromMicroseconds(15);

    public static HilCheck Identify(BoardInfo info, SignalRange? storedRange, Filter filter)
    {
        const string Name = "stored filter";
        if (info.Kernel == KernelKind.None)
        {
            return HilCheck.Judge(Group, Name, false, $"The board has no filter. Store one with {Control.Flash}");
        }

        string? fault =
            info.KernelChecksum != BoardImage.KernelChecksum(filter) ? "has other coefficients"
            : info.RateHz != filter.RateHz ? "has another rate"
            : storedRange != filter.Range ? "has another range or unit"
            : info.IsTrial ? $"is only on trial in RAM. Store it with {Control.Flash}"
            : null;
        return HilCheck.Judge(Group, Name, fault is null, $"\"{info.Name}\" at {info.RateHz} Hz {fault ?? "matches"}");
    }

    /// <summary>Tests the table-driven kernel, and any other code that runs the filter on this board.</summary>
    public static HilCheck[] Run(BoardClient board, Filter filter, BoardInfo info, bool hasEngineModel = false)
    {
        TimeSpan perSample = TimePerTap * TestVectors.WorkInTaps(filter);
        KernelKind[] kernels =
        [
            info.Kernel,
            KernelKind.Table,
            info is { Channels: > 1, Kernel: not KernelKind.Native } ? KernelKind.ChannelState : info.Kernel,
        ];
        List<HilCheck> checks =
        [
            .. from kernel in kernels.Distinct()
            from vector in TestVectors.For(filter)
            select Compare(
                $"{vector.Name}, {NameOf(kernel, hasEngineModel)}",
                vector.Input,
                TestVectors.Expected(filter, vector.Input),
                board.RunVectors(kernel, vector.Input, info.SampleBits, perSample)
            ),
        ];
        if (hasEngineModel)
        {
            checks.Add(
                new(Group, "the engine's C", HilVerdict.Skipped, "A virtual board runs a C# model in its place")
            );
        }

        if (!TestVectors.Cover(filter))
        {
            const string TooShort = "The vectors end before a sample has passed through all of so slow a filter";
            checks.Add(new(Group, "last stages", HilVerdict.NotMeasurable, TooShort));
        }

        return [.. checks];
    }

    private static string NameOf(KernelKind kernel, bool hasEngineModel) =>
        kernel switch
        {
            KernelKind.Table => "table kernel",
            KernelKind.ChannelState => "channel state",
            KernelKind.Native => hasEngineModel ? "C# model of the engine" : "native engine",
            _ => "compiled kernel",
        };

    private static HilCheck Compare(string name, int[] input, int[] expected, int[] actual)
    {
        int at = expected.AsSpan().CommonPrefixLength(actual);
        int wrong = expected.Zip(actual).Count(pair => pair.First != pair.Second);
        if (wrong == 0)
        {
            return HilCheck.Judge(Group, name, true, $"{input.Length} samples exact", input.Length);
        }

        FormattableString first = $"sample {at}: input {input[at]}, expected {expected[at]}, got {actual[at]}";
        return HilCheck.Judge(Group, name, false, $"{wrong} of {input.Length} differ; first at {first}", wrong);
    }
}
