using System.Device.Adc;

namespace NanoFilter.Firmware;

/// <summary>The chip's ADC. Each channel opens on first use and stays open.</summary>
internal sealed class AdcSource : Source
{
    /// <summary>The width of its samples. The ADC fills 12 bits of them.</summary>
    public const int Bits = TableStage.NarrowBits;
    public const int CodeShift = 4;

    private const int HalfScale = 2048;

    private readonly AdcChannel?[] _opened;
    private readonly int[] _inputs;
    private AdcController? _adc;

    public AdcSource(Settings settings)
        : base(settings.InputAdcChannels.Length, Bits)
    {
        _opened = new AdcChannel?[settings.Chip.AdcPins.Length];
        _inputs = settings.InputAdcChannels;
        Shift = CodeShift;
        Zero = settings.AdcZero;
        LowRail = Zero > HalfScale ? Zero - HalfScale : 0;
        HighRail = Zero < HalfScale ? Zero + HalfScale - 1 : Settings.MaxAdcCode;
    }

    public override SourceKind Kind => SourceKind.Adc;

    public override CodeReader[] Open(int channels)
    {
        int[] inputs = OpenInputs(channels);
        var readers = new CodeReader[channels];
        for (int k = 0; k < channels; k++)
        {
            readers[k] = OpenChannel(inputs[k]).ReadValue;
        }

        return readers;
    }

    /// <summary>Opens so many inputs, and gives the ADC's numbers for them.</summary>
    public int[] OpenInputs(int count)
    {
        int[] inputs = new int[count];
        for (int k = 0; k < count; k++)
        {
            OpenChannel(inputs[k] = _inputs[k % Channels]);
        }

        return inputs;
    }

    public AdcChannel OpenChannel(int number) =>
        _opened[number] ?? (_opened[number] = (_adc ??= new AdcController()).OpenChannel(number));
}
