using System.Buffers;
using System.Text;
using System.Text.Unicode;
using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>Tells from the first bytes how a text file is encoded, and refuses what is not text.</summary>
internal static class TextEncoding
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

    /// <summary>The encoding to assume. A byte-order mark, which the reader sees for itself, overrules it.</summary>
    public static Encoding Detect(RecordingSource source)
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

        OperationStatus asUtf8 = Utf8.ToUtf16(
            head,
            new char[HeadBytes],
            out _,
            out _,
            replaceInvalidSequences: false,
            isFinalBlock: false
        );
        Encoding encoding =
            head is [0xFF, 0xFE, 0, 0, ..] ? Encoding.UTF32
            : IsMostlyZero(head, 1) ? Encoding.Unicode
            : IsMostlyZero(head, 0) ? Encoding.BigEndianUnicode
            : asUtf8 == OperationStatus.InvalidData ? CodePagesEncodingProvider.Instance.GetEncoding(1252)!
            : Encoding.UTF8;

        // A board's first bytes after reset are often noise, so a few odd characters prove nothing. Samples that
        // pass through the codes of line ends pass through the other control codes far more often.
        using var reader = new StreamReader(new MemoryStream(head), encoding);
        string text = reader.ReadToEnd();
        int odd = text.Count(c => char.IsControl(c) && c is not ('\t' or '\r' or '\n' or '\e')),
            padding = text.Count(c => c is '\0' or '\x1A');
        return odd <= 16 + text.Length / 20 && odd - padding <= 2 + 3 * text.Count(c => c is '\r' or '\n')
            ? encoding
            : throw new InputException(
                "This is neither text nor WAV, EDF, BDF or .npy.",
                $"Export it as CSV or WAV. If it is raw 16-bit samples, pass {Control.InputFormat} s16. "
                    + "For a WFDB record, give its .hea file.",
                new Location(source.Name)
            );
    }

    private static bool IsMostlyZero(byte[] head, int parity) =>
        head.Where((value, i) => i % 2 == parity && value == 0).Count() > head.Length / 4;
}
