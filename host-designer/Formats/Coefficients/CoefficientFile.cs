using NanoFilter.Design;
using NanoFilter.Formats.Coefficients.Readers;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Files;

namespace NanoFilter.Formats.Coefficients;

/// <summary>Finds the numbers in a coefficient file. A text format is known by its content, not by its name.</summary>
internal static class CoefficientFile
{
    // Each returns null for a file of another kind. Whatever none of them takes is printed text.
    private static readonly Func<CoefficientText, CoefficientListing?>[] Readers =
    [
        OwnExport.Read,
        MkFilterCode.Read,
        CHeader.Read,
        FcfFile.Read,
        CoeFile.Read,
        GnuRadioTaps.Read,
        TermList.Read,
        NumberedTaps.Read,
        ColumnTable.Read,
    ];

    public static CoefficientListing Read(string path, double stageRateHz) =>
        path.EndsWith(".npy", StringComparison.OrdinalIgnoreCase)
            ? NpyCoefficients.Read(path)
            : Parse(new(InputFile.ReadText(path, TomlReader.MaxBytes), path) { StageRateHz = stageRateHz });

    public static CoefficientListing Parse(CoefficientText text)
    {
        if (text.All.Contains('\0'))
        {
            throw text.Error(
                "The file is not text.",
                "Save the coefficients as text, or as one array with numpy.save, in a file that ends in .npy."
            );
        }

        // Equalizer settings are designed at the stage's rate, so nothing else that their file says matters.
        if (EqualizerSettings.Read(text) is { } equalizer)
        {
            return equalizer;
        }

        CoefficientListing? listing = Readers.Select(read => read(text)).FirstOrDefault(found => found is not null);
        try
        {
            return (listing ?? PrintedText.Read(text)) with { Text = text.All };
        }
        catch (InputException) when (CHeader.IsProgram(text))
        {
            throw text.Error(
                "This C source has no array of coefficients, such as float taps[] = { 0.25, 0.5, 0.25 };.",
                "Name the file that defines the array, or write the values in the spec as b and a."
            );
        }
    }
}
