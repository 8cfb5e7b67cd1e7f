using NanoFilter.Firmware;

namespace NanoFilter.Tests.Support;

/// <summary>Images that earlier versions wrote. Boards hold such files, so these are never regenerated.</summary>
internal static class StoredImages
{
    public static (int[] Words, Filter Filter) FormatOne =>
        (
            FromHex(
                "4E464C54010000001900000001000000000000D0070000000000000000407F4005000000616263646500000002000000"
                    + "010000000300000004000000FFFF02000300000002000000010000000000001000000000000000F0000000F800000008"
                    + "7596EAA7"
            ),
            new Filter(
                "abcde",
                500,
                [
                    new FirStage { Taps = [-1, 2, 3], Shift = 4 },
                    new IirStage { Sections = [new Section(1 << 28, 0, -1 << 28, 29, -1 << 27, 1 << 27, 29)] },
                ]
            )
        );

    public static (int[] Words, Filter Filter) FormatTwo =>
        (
            FromHex(
                "4E464C54020000001900000007000000000000C4090000000000000000007940010000006B0000000400000018000000"
                    + "050000000300000003000000030000000200000002000000010002000100000004000000010000000600000002000000"
                    + "BFEAD1EF"
            ),
            new Filter(
                "k",
                400,
                [
                    new MedianStage(3),
                    new FirStage { Taps = [1, 2, 1], Shift = 2, Decimation = 2 },
                    new RectifyStage(),
                    new RmsStage(2),
                ]
            )
            {
                SampleBits = 24,
            }
        );

    public static (int[] Words, Filter Filter)[] All => [FormatOne, FormatTwo];

    private static int[] FromHex(string hex) => Words.FromBytes(Convert.FromHexString(hex))!;
}
