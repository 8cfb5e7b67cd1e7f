using System.Text;
using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>What an image carries for hosts alone: the range's two ends as doubles, then its unit in UTF-8.</summary>
internal static class ImageMetadata
{
    private const int LowAt = 0,
        HighAt = 2,
        UnitAt = 4;

    /// <summary>No words for a filter with no range.</summary>
    public static int[] Of(SignalRange? range)
    {
        if (range is null)
        {
            return [];
        }

        byte[] unit = Encoding.UTF8.GetBytes(range.Unit);
        int[] words = [.. new int[UnitAt], unit.Length, .. Words.FromBytes([.. unit, .. new byte[-unit.Length & 3]])!];
        Words.PutLong(words, LowAt, BitConverter.DoubleToInt64Bits(range.Low));
        Words.PutLong(words, HighAt, BitConverter.DoubleToInt64Bits(range.High));
        return words;
    }

    /// <summary>The range in a valid image, or null if it has none.</summary>
    /// <exception cref="InputException">It is damaged, which the firmware does not check.</exception>
    public static SignalRange? RangeIn(FilterImage image)
    {
        if (image.Format < FilterImage.CurrentFormat || image.Content[image.MetadataAt] == 0)
        {
            return null;
        }

        int[] words = [.. image.Content.AsSpan(image.MetadataAt + 1, image.Content[image.MetadataAt])];
        if (words.Length <= UnitAt || (uint)words[UnitAt] > 4 * (words.Length - UnitAt - 1))
        {
            throw new InputException("The range in the board's filter is damaged.", "Flash the filter again.");
        }

        var range = new SignalRange(
            BitConverter.Int64BitsToDouble(Words.GetLong(words, LowAt)),
            BitConverter.Int64BitsToDouble(Words.GetLong(words, HighAt)),
            Encoding.UTF8.GetString(Words.ToBytes(words[(UnitAt + 1)..]), 0, words[UnitAt])
        );
        range.Validate();
        return range;
    }
}
