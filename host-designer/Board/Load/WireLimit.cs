using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>The most rows that the wire can carry from a running board, if neither end ever keeps it waiting.</summary>
/// <param name="RowsPerFrame">In a full frame.</param>
/// <param name="PayloadWords">Of a full frame.</param>
/// <param name="KeptRows">The most that a board keeps for a host that has fallen behind.</param>
/// <param name="Baud">The link's speed.</param>
internal sealed record WireLimit(int RowsPerFrame, int PayloadWords, int KeptRows, int Baud)
{
    private const int BitsPerByte = 10;

    private static readonly int[] FasterBauds = [115_200, 230_400, 460_800, 921_600];

    public static int RequestBytes => BytesOf(StreamRequest.Length);

    public double FrameSeconds => (double)BitsPerByte * BytesOf(PayloadWords) / Baud;

    public double RequestSeconds => (double)BitsPerByte * RequestBytes / Baud;

    public double RowsPerSecond =>
        StreamRequest.MaxFrames * RowsPerFrame / (StreamRequest.MaxFrames * FrameSeconds + RequestSeconds);

    /// <summary>Refuses a recording that is sure to lose rows. A short one may fit in what the board keeps.</summary>
    /// <param name="rateHz">The rate of its rows.</param>
    /// <param name="count">How many there will be, or null if it has no end.</param>
    /// <param name="otherWaysOut">The end of a list that starts with a higher baud and a lower rate.</param>
    public void Require(double rateHz, long? count, string otherWaysOut)
    {
        if (rateHz > RowsPerSecond && !(count * (rateHz / RowsPerSecond - 1) <= KeptRows))
        {
            int enough = Array.Find(FasterBauds, baud => (this with { Baud = baud }).RowsPerSecond > rateHz);
            throw new RequirementException(
                $"The link cannot carry {Wording.Number(rateHz)} rows a second: {Baud} baud carries at most "
                    + $"{RowsPerSecond:0}.",
                "Nothing was recorded. "
                    + (enough > 0 ? $"Flash again with baud = {enough} or more in nf.config, lower" : "Lower")
                    + $" the rate, {otherWaysOut}."
            );
        }
    }

    /// <summary>A frame adds a header, a checksum, a byte of stuffing and a zero at each end.</summary>
    private static int BytesOf(int payloadWords) => 4 * (payloadWords + 2) + 3;
}
