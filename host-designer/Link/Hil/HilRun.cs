using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Link.Hil;

/// <summary>Tests that a board runs a filter. It stores nothing.</summary>
internal static class HilRun
{
    public static HilReport Run(
        BoardClient board,
        BoardInfo info,
        Filter filter,
        TimeSpan timingWindow,
        bool analog,
        Action<string> progress
    )
    {
        List<HilCheck> checks = [DigitalTest.Identify(info, filter)];
        List<ResponsePoint> response = [];
        if (info.Kernel != KernelKind.None)
        {
            progress("Running test vectors");
            checks.AddRange(board.InPause(() => DigitalTest.Run(board, filter, info.Kernel)));
            progress("Timing the sample loop");
            checks.AddRange(TimingTest.Run(board, filter.RateHz, timingWindow));
            if (analog)
            {
                AnalogTest test = board.InPause(() => AnalogTest.Run(board, filter, info.AdcZero, progress));
                checks.AddRange(test.Checks);
                response.AddRange(test.Response);
            }
        }

        return new HilReport(filter.Name, board.Wire.Name, [.. checks], [.. response]);
    }
}
