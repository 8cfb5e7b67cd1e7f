using System.Text;
using System.Text.Unicode;

namespace NanoFilter.Formats.Files;

/// <summary>The one place where bytes become text.</summary>
internal static class TextFile
{
    private static readonly Encoding Windows = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>The encoding to give a <see cref="StreamReader"/>, which prefers a byte-order mark to it.</summary>
    /// <remarks>Statistical detectors fail on tables of numbers: UTF.Unknown reads "t (µs)" as IBM852.</remarks>
    public static Encoding EncodingOf(ReadOnlySpan<byte> bytes) => Utf8.IsValid(bytes) ? Encoding.UTF8 : Windows;

    public static string Decode(byte[] bytes) => Decode(bytes, out _);

    public static string Decode(byte[] bytes, out Encoding encoding)
    {
        using var reader = new StreamReader(new MemoryStream(bytes), EncodingOf(bytes));
        string text = reader.ReadToEnd();
        encoding = reader.CurrentEncoding;
        return text;
    }
}
