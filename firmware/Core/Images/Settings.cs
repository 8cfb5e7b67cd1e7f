using System;

namespace NanoFilter.Firmware;

/// <summary>How the board is wired. A new instance holds the defaults, which apply without a settings file.</summary>
internal sealed class Settings
{
    public const int Magic = 0x5453464E; // "NFST"
    public const int MinBaud = 9600;
    public const int MaxBaud = 2_000_000;
    public const int MaxAdcCode = 4095;
    public const int MinHeapBytes = 4 << 10;
    public const int MaxHeapBytes = 8 << 20;
    public const int MaxInputs = 6;

    /// <summary>The file's length with one input. Each further one adds a word before the checksum.</summary>
    public const int WordCount = 13;

    /// <summary>This channel and the higher ones are ADC2's, which Wi-Fi takes for itself.</summary>
    public const int FirstAdc2Channel = 10;
    public const int AdcChannelCount = 20;

    /// <summary>Stands for a setting that is to stay as it is, in a file of changes.</summary>
    public const int Unstated = -1;

    private const int InputAt = Envelope.HeaderWords + 3;

    public int Baud { get; set; } = 115200;

    public int TxPin { get; set; } = 32;

    public int RxPin { get; set; } = 33;

    /// <summary>All are read at every tick. The first drives the DAC.</summary>
    public int[] InputAdcChannels { get; set; } = new[] { 6 };

    /// <summary>The first input. Setting it leaves no other.</summary>
    public int InputAdcChannel
    {
        get => InputAdcChannels[0];
        set => InputAdcChannels = new[] { value };
    }

    public int OutputDacChannel { get; set; }

    /// <summary>Reads the output back, in the analog test.</summary>
    public int MonitorAdcChannel { get; set; } = 7;

    /// <summary>Drives the input, in the analog test.</summary>
    public int TestDacChannel { get; set; } = 1;

    /// <summary>The ADC code of a zero signal.</summary>
    public int AdcZero { get; set; } = 2048;

    /// <summary>The heap that a filter may take: half of the 99 KB that an ESP32 without PSRAM has.</summary>
    public int HeapBytes { get; set; } = 48 << 10;

    /// <summary>The settings in a file, or null if it is damaged or holds one that cannot work.</summary>
    public static Settings? Parse(int[] words)
    {
        int further = words.Length - WordCount;
        if (further is < 0 or >= MaxInputs || Envelope.Check(words, Magic) != Refusal.None)
        {
            return null;
        }

        int at = Envelope.HeaderWords;
        var settings = new Settings
        {
            Baud = words[at++],
            TxPin = words[at++],
            RxPin = words[at++],
            InputAdcChannel = words[at++],
            OutputDacChannel = words[at++],
            MonitorAdcChannel = words[at++],
            TestDacChannel = words[at++],
            AdcZero = words[at++],
            HeapBytes = words[at++],
        };
        int[] inputs = new int[1 + further];
        inputs[0] = settings.InputAdcChannel;
        Array.Copy(words, at, inputs, 1, further);
        settings.InputAdcChannels = inputs;
        return settings.CanWork() ? settings : null;
    }

    /// <summary>Channels 8 and 9 are not pins.</summary>
    public static bool IsAdcChannel(int channel) =>
        channel is (>= 0 and <= 7) or (>= FirstAdc2Channel and < AdcChannelCount);

    /// <summary>These settings with a file of changes in place, or null if it is damaged or they cannot work.</summary>
    public Settings? With(int[] changes)
    {
        if (changes.Length < WordCount || Envelope.Check(changes, Magic) != Refusal.None)
        {
            return null;
        }

        // The further inputs go with the first.
        int[] own = ToWords();
        int[] merged = changes[InputAt] == Unstated ? own : changes;
        for (int at = Envelope.HeaderWords; at < WordCount - 1; at++)
        {
            merged[at] = changes[at] == Unstated ? own[at] : changes[at];
        }

        Envelope.Seal(merged, Magic);
        return Parse(merged);
    }

    public bool HasPinsOf(Settings other) => TxPin == other.TxPin && RxPin == other.RxPin;

    public bool HasLinkOf(Settings other) => Baud == other.Baud && HasPinsOf(other);

    public int[] ToWords()
    {
        int furtherInputs = InputAdcChannels.Length - 1;
        int[] words = new int[WordCount + furtherInputs];
        int at = Envelope.HeaderWords;
        words[at++] = Baud;
        words[at++] = TxPin;
        words[at++] = RxPin;
        words[at++] = InputAdcChannel;
        words[at++] = OutputDacChannel;
        words[at++] = MonitorAdcChannel;
        words[at++] = TestDacChannel;
        words[at++] = AdcZero;
        words[at++] = HeapBytes;
        Array.Copy(InputAdcChannels, 1, words, at, furtherInputs);
        Envelope.Seal(words, Magic);
        return words;
    }

    private static bool AreDistinctAdcChannels(int[] channels)
    {
        int seen = 0;
        foreach (int channel in channels)
        {
            if (!IsAdcChannel(channel) || (seen & (1 << channel)) != 0)
            {
                return false;
            }

            seen |= 1 << channel;
        }

        return true;
    }

    private bool CanWork() =>
        Baud is >= MinBaud and <= MaxBaud
        && TxPin is >= 0 and <= 33
        && RxPin is >= 0 and <= 39
        && TxPin != RxPin
        && AreDistinctAdcChannels(InputAdcChannels)
        && IsAdcChannel(MonitorAdcChannel)
        && OutputDacChannel is 0 or 1
        && TestDacChannel == 1 - OutputDacChannel
        && AdcZero is >= 0 and <= MaxAdcCode
        && HeapBytes is >= MinHeapBytes and <= MaxHeapBytes;
}
