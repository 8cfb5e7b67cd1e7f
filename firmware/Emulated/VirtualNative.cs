// What the emulator has in place of the assembly NanoFilter.Native, since desktop .NET cannot run its C.
using NanoFilter.Devices;
using NanoFilter.Firmware;

namespace NanoFilter.Native;

internal static class Engine
{
    public static bool IsPresent => Board.Locator().Engine != null;

    private static EngineDevice Device => Board.Locator().Engine!;

    public static int Start(int[] image, long period, int[] adcChannels, int adcZero, int dacChannel) =>
        Device.Start(image, period, adcChannels, adcZero, dacChannel);

    public static void Stop() => Device.Halt();

    public static void ReadCounters(int[] counters) => Device.ReadCounters(counters);

    public static void StartStream(int channels, int hasInputs) => Device.StartStream(channels, hasInputs != 0);

    public static int ReadStream(int index, int[] words) => Device.ReadStream(index, words);
}

internal sealed class NativeFilter(int[] image)
{
    private readonly TableStage _state = TableChain.Of(new FilterImage(image).ReadCoefficients());

    public int Process(int[] input, int[] output, int count)
    {
        int made = 0;
        for (int i = 0, y; i < count; i++)
        {
            if ((y = _state.Step(input[i])) != TableStage.NoOutput)
            {
                output[made++] = y;
            }
        }

        return made;
    }
}
