using NanoFilter.Firmware;

namespace NanoFilter.DeviceTests;

/// <summary>A filter, as the stage words of an image, and what it makes of <see cref="GoldenVectors.Input"/>.</summary>
public sealed class GoldenVector(int[] stages, int[] output)
{
    public int[] Output => output;

    /// <summary>A whole image: no name, 1 kHz.</summary>
    public int[] ToImage()
    {
        int[] words = new int[FilterImage.NameAt + stages.Length + 2];
        stages.CopyTo(words, FilterImage.NameAt + 1);
        Words.PutLong(words, FilterImage.PeriodAt, 1000L << FilterImage.PeriodShift);
        Envelope.Seal(words, FilterImage.Magic);
        return words;
    }
}
