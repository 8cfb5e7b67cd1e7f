// What stock firmware has in place of the assembly NanoFilter.Native. `nanofilter deploy --native` leaves this out.
#pragma warning disable CA1822, IDE0060

namespace NanoFilter.Native;

internal static class Engine
{
    public static bool IsPresent => false;

    public static int Start(int[] image, long period, int[] adcChannels, int adcZero, int dacChannel) =>
        throw new System.NotSupportedException();

    public static void Stop() => throw new System.NotSupportedException();

    public static void ReadCounters(int[] counters) => throw new System.NotSupportedException();

    public static void StartStream(int channels, int hasInputs) => throw new System.NotSupportedException();

    public static int ReadStream(int index, int[] words) => throw new System.NotSupportedException();
}

internal sealed class NativeFilter
{
    public NativeFilter(int[] image) => throw new System.NotSupportedException();

    public int Process(int[] input, int[] output, int count) => throw new System.NotSupportedException();
}
