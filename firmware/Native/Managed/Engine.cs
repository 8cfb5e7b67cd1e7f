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
    /// Gets nine: samples, overruns, input clips, output clips, the worst lateness in microseconds, the outputs of a
    /// channel, the samples filtered, and in 1/40 microseconds the time spent filtering and the longest block's.
    /// </param>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void ReadCounters(int[] counters);

    /// <summary>Starts keeping rows of 16-bit values, from the next output on. Any earlier stream ends.</summary>
    /// <param name="channels">The stream carries the first so many.</param>
    /// <param name="hasInputs">
    /// With 0, a row holds each channel's Q15 output. With 1, every tick has a row, which holds each channel's ADC
    /// code and then its latest output.
    /// </param>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern void StartStream(int channels, int hasInputs);

    /// <summary>Reads whole rows, among which no tick was dropped.</summary>
    /// <param name="index">The first value wanted, which starts a row. They count from 0, and 768 are kept.</param>
    /// <param name="words">
    /// Gets the first value's index, the overruns before it, and then the values, two to a word. Those with an odd
    /// index lie in the high halves.
    /// </param>
    /// <returns>The number of values.</returns>
    [MethodImpl(MethodImplOptions.InternalCall)]
    public static extern int ReadStream(int index, int[] words);

    [MethodImpl(MethodImplOptions.InternalCall)]
    private static extern int Greet();
}
