using System;

namespace NanoFilter.Firmware;

/// <summary>How the board is wired. A new instance holds the defaults, which apply without a settings file.</summary>
internal sealed class Settings(Chip chip)
{
    public const int Magic = 0x5453464E; // "NFST"
    public const int Format = 2;
    public const int MinBaud = 9600;
    public const int MaxBaud = 2_000_000;
    public const int MaxAdcCode = 4095;
    public const int MinHeapBytes = 4 << 10;
    public const int MaxHeapBytes = 8 << 20;
    public const int MaxInputs = 6;

    /// <summary>This channel and the higher ones are ADC2's, which Wi-Fi takes for itself.</summary>
    public const int FirstAdc2Channel = 10;

    /// <summary>Stands for a setting that is to stay as it is, in a file of changes.</summary>
    public const int Unstated = -1;

    /// <summary>The words before this are as in format 1, which has only its further inputs after them.</summary>
    public const int ChipAt = Envelope.HeaderWords + 9;

    /// <summary>The count of the names' words, which follow it.</summary>
    public const int NamesAt = FurtherInputsAt + MaxInputs - 1;

    private const int InputAt = Envelope.HeaderWords + 3;
    private const int FurtherInputsAt = ChipAt + 3;
    private const int NoInput = -2;

    public Settings()
        : this(Chip.Esp32) { }

    public Chip Chip { get; } = chip;

    public int Baud { get; set; } = chip.DefaultBaud;

    public int TxPin { get; set; } = chip.DefaultTxPin;

    public int RxPin { get; set; } = chip.DefaultRxPin;

    /// <summary>All are read at every tick. The first drives the output.</summary>
    public int[] InputAdcChannels { get; set; } = new[] { chip.DefaultAdcChannel };

    /// <summary>The first input. Setting it leaves no other.</summary>
    public int InputAdcChannel
    {
        get => InputAdcChannels[0];
        set => InputAdcChannels = new[] { value };
    }

    public OutputKind Output { get; set; } = chip.DefaultOutput;

    /// <summary>The GPIO of PWM or a plain pin.</summary>
    public int OutputPin { get; set; } = chip.DefaultOutputPin;

    public int OutputDacChannel { get; set; }

    /// <summary>Reads the output back, in the analog test.</summary>
    public int MonitorAdcChannel { get; set; } = 7;

    /// <summary>Drives the input, in the analog test.</summary>
    public int TestDacChannel { get; set; } = 1;

    /// <summary>The ADC code of a zero signal.</summary>
    public int AdcZero { get; set; } = 2048;

    /// <summary>The heap that a filter may take: half of the 99 KB that an ESP32 without PSRAM has.</summary>
    public int HeapBytes { get; set; } = 48 << 10;

    /// <summary>The channels' names, which the firmware only keeps for a host.</summary>
    public int[] NameWords { get; set; } = new int[0];

    /// <summary>The settings in a file, or null if it is damaged or holds one that cannot work.</summary>
    public static Settings? Parse(int[] words)
    {
        Settings? settings = null;
        foreach (Chip each in Chip.All)
        {
            settings ??= new Settings(each).With(words);
        }

        return settings;
    }

    /// <summary>A copy with a file's in place. Null if it is damaged, for another chip, or cannot work.</summary>
    public Settings? With(int[] file)
    {
        if (InNewestFormat(file) is not { } changes)
        {
            return null;
        }

        // The further inputs go with the first.
        int[] words = ToWords();
        for (int at = Envelope.HeaderWords; at < NamesAt; at++)
        {
            words[at] = changes[at < FurtherInputsAt ? at : InputAt] == Unstated ? words[at] : changes[at];
        }

        Settings merged = Read(words);
        merged.NameWords = changes[NamesAt] == Unstated ? NameWords : Part(changes, NamesAt + 1, changes[NamesAt]);
        return words[ChipAt] == Chip.Id && merged.CanWork() ? merged : null;
    }

    public Settings Copy() => (Settings)MemberwiseClone();

    public bool HasPinsOf(Settings other) => TxPin == other.TxPin && RxPin == other.RxPin;

    public bool HasLinkOf(Settings other) => Baud == other.Baud && HasPinsOf(other);

    public int[] ToWords()
    {
        int[] words = new int[NamesAt + NameWords.Length + 2];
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
        words[at++] = Chip.Id;
        words[at++] = (int)Output;
        words[at++] = OutputPin;
        for (int k = 1; k < MaxInputs; k++)
        {
            words[at++] = k < InputAdcChannels.Length ? InputAdcChannels[k] : NoInput;
        }

        words[at++] = NameWords.Length;
        Array.Copy(NameWords, 0, words, at, NameWords.Length);
        Envelope.Seal(words, Magic, Format);
        return words;
    }

    /// <summary>Format 1 is for the original ESP32, and states no output and no names.</summary>
    private static int[]? InNewestFormat(int[] file)
    {
        if (Envelope.Check(file, Magic, Format) != Refusal.None)
        {
            return null;
        }

        if (file[Envelope.FormatAt] == Format)
        {
            int nameWords = file.Length - NamesAt - 2;
            return nameWords >= 0 && (file[NamesAt] == nameWords || file[NamesAt] == Unstated) ? file : null;
        }

        int further = file.Length - ChipAt - 1;
        if (further is < 0 or >= MaxInputs)
        {
            return null;
        }

        int[] words = new Settings().ToWords();
        Array.Copy(file, words, ChipAt);
        Array.Copy(file, ChipAt, words, FurtherInputsAt, further);
        words[ChipAt + 1] = words[ChipAt + 2] = words[NamesAt] = Unstated;
        return words;
    }

    private static int[] Part(int[] words, int start, int count)
    {
        int[] part = new int[count];
        Array.Copy(words, start, part, 0, count);
        return part;
    }

    private Settings Read(int[] words)
    {
        int at = Envelope.HeaderWords,
            count = 1;
        while (count < MaxInputs && words[FurtherInputsAt + count - 1] != NoInput)
        {
            count++;
        }

        int[] inputs = Part(words, FurtherInputsAt - 1, count);
        var read = new Settings(Chip) { Baud = words[at++], TxPin = words[at++], RxPin = words[at++] };
        inputs[0] = words[at++];
        read.InputAdcChannels = inputs;
        read.OutputDacChannel = words[at++];
        read.MonitorAdcChannel = words[at++];
        read.TestDacChannel = words[at++];
        read.AdcZero = words[at++];
        read.HeapBytes = words[at];
        read.Output = (OutputKind)words[ChipAt + 1];
        read.OutputPin = words[ChipAt + 2];
        return read;
    }

    /// <summary>The host checks more, but it cannot see the settings that a file of changes is merged with.</summary>
    private bool CanWork()
    {
        long taken = Chip.FlashPins;
        foreach (int channel in InputAdcChannels)
        {
            if (!Chip.IsAdcChannel(channel) || !Take(ref taken, Chip.AdcPins[channel]))
            {
                return false;
            }
        }

        return Baud is >= MinBaud and <= MaxBaud
            && Take(ref taken, RxPin)
            && Take(ref taken, TxPin)
            && !Chip.Holds(Chip.InputOnlyPins, TxPin)
            && Output switch
            {
                OutputKind.Dac => Chip.HasDac && Chip.IsAdcChannel(MonitorAdcChannel),
                OutputKind.Pwm or OutputKind.Pin => Take(ref taken, OutputPin),
                _ => Output == OutputKind.None,
            }
            && OutputDacChannel is 0 or 1
            && TestDacChannel == 1 - OutputDacChannel
            && AdcZero is >= 0 and <= MaxAdcCode
            && HeapBytes is >= MinHeapBytes and <= MaxHeapBytes;
    }

    private static bool Take(ref long taken, int gpio)
    {
        bool isFree = Chip.Holds(~taken, gpio);
        taken |= isFree ? 1L << gpio : 0;
        return isFree;
    }
}
