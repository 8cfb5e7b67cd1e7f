using System;
using System.Runtime.CompilerServices;

namespace NanoFilter.Native;

/// <summary>Filters the ADC into the DAC by itself, on a timer and the spare core. There is one engine.</summary>
/// <remarks>
/// Open the channels first, and leave them alone until it stops. It takes timer 1 of group 1. Counts and indices are 32
/// bits wide and wrap.
/// </remarks>
public static class Engine
{
    private const int Greeting = 0x4E464C01;

    /// <summary>Whether the board's image has the engine. Without it, every native call throws.</summary>
    public static bool IsPresent
    {
        get
        {
            try
            {
                return Greet() == Greeting;
            }
            catch (NotSupportedException)
            {
                return false;
            }
        }
    }

    /// <summary>Starts from rest, after stopping any earlier run.</summary>
    /// <param name="image">The words of a filter image with 16-bit samples.</param>
    /// <param name="period">In microseconds, times 2^24. All inputs together may take 48,000 samples a second.</param>
    /// <param name="adcChannels">One to six of the channels 0 to 7. The first drives the DAC.</param>
    /// <param name="adcZero">The ADC's code for a zero signal.</param>
    /// <param name="dacChannel">0 or 1, or −1 for none.</param>
    /// <returns>0, or the link's number for why it was refused.</returns>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern int Start(int[] image, long period, int[] adcChannels, int adcZero, int dacChannel);

    /// <summary>Stops it, if it runs. The DAC keeps its last code.</summary>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void Stop();

    /// <summary>Takes the counters of the run.</summary>
    /// <param name="counters">
    /// Gets nine: samples, overruns, input clips, output clips, the worst lateness in microseconds, the next output's
    /// index, the next record's index, and in 1/40 microseconds the time spent filtering and the longest block's.
    /// </param>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void ReadCounters(int[] counters);

    /// <summary>Reads whole rows of Q15 outputs, among which no tick was dropped.</summary>
    /// <param name="origin">An output at an odd distance from this index lies in the high half of its word.</param>
    /// <param name="index">The first one wanted, which starts a row. The last 768 are kept.</param>
    /// <param name="words">Gets the first one's index, the overruns before it, and then the outputs.</param>
    /// <returns>The number of outputs.</returns>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern int ReadOutputs(int origin, int index, int[] words);

    /// <summary>Reads the first input's ADC and DAC codes, as the records of the link's Capture.</summary>
    /// <param name="index">The first one wanted. The last 384 are kept.</param>
    /// <param name="words">Gets the first one's index, the overruns so far, and then the records.</param>
    /// <returns>The number of records.</returns>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern int ReadRecords(int index, int[] words);

    [MethodImpl(MethodImplOptions.InternalCall)]
    private static extern int Greet();
}
