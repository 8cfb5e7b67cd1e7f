using System.Text;
using NanoFilter.Design;
using NanoFilter.Formats.Files;

namespace NanoFilter.Formats.Recordings;

/// <summary>Refuses a recording that is not text, saying what it is if that is known.</summary>
internal static class TextCheck
{
    private const int HeadBytes = 16384;

    private static readonly (string Magic, string What, string Fix)[] OtherFormats =
    [
        ("PK\x03\x04", "a workbook or ZIP archive", "Save the sheet as CSV, or unpack it: an .npz holds .npy files."),
        ("\xD0\xCF\x11\xE0", "an Excel workbook", "Save the sheet as CSV."),
        ("\x1F\x8B", "compressed with gzip", "Unpack it. On a command line you can also pipe it in, as the input -."),
        ("fLaC", "FLAC audio", "Convert it to WAV."),
        ("OggS", "Ogg audio", "Convert it to WAV."),
        ("ID3\x03", "MP3 audio", "Convert it to WAV."),
        ("ID3\x04", "MP3 audio", "Convert it to WAV."),
        ("MATLAB ", "a MAT-file", "Save the samples with writematrix."),
    ];

    /// <summary>Returns the text's encoding.</summary>
    public static Encoding Require(RecordingSource source)
    {
        byte[] buffer = new byte[HeadBytes];
        byte[] head = buffer[..source.Rewind().ReadAtLeast(buffer, HeadBytes, throwOnEndOfStream: false)];
        foreach ((string magic, string what, string fix) in OtherFormats)
        {
            if (head.AsSpan().StartsWith(Encoding.Latin1.GetBytes(magic)))
            {
                throw new InputException($"This is {what}, which cannot be read.", fix, new Location(source.Name));
            }
        }

        // The head may end in the middle of a character.
        head = head.Length < HeadBytes ? head : head[..(head.AsSpan().LastIndexOfAnyInRange<byte>(0, 127) + 1)];
        string text = TextFile.Decode(head, out Encoding encoding);

        // A board's first bytes after reset are often noise, so allow a few control characters. Binary samples have
        // many more of them than they have line ends.
        int odd = text.Count(c => char.IsControl(c) && c is not ('\t' or '\r' or '\n' or '\e')),
            padding = text.Count(c => c is '\0' or '\x1A');
        return odd <= 16 + text.Length / 20 && odd - padding <= 2 + 3 * text.Count(c => c is '\r' or '\n')
            ? encoding
            : throw new InputException(
                "This is neither text nor WAV, EDF, BDF or .npy.",
                $"Export it as CSV in UTF-8, or as WAV. If it is raw 16-bit samples, pass "
                    + $"{Control.InputFormat} s16. For a WFDB record, give its .hea file.",
                new Location(source.Name)
            );
    }
}
