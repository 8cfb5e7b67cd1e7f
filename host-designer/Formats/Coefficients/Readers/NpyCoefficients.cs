using NanoFilter.Design;
using NanoFilter.Formats.Files;

namespace NanoFilter.Formats.Coefficients.Readers;

/// <summary>One array from numpy.save: a list, or rows.</summary>
internal static class NpyCoefficients
{
    // Room for the longest taps beside a column of indices.
    private const int MostValues = 2 * Limits.MaxTaps;

    public static CoefficientListing Read(string path)
    {
        using FileStream stream = InputFile.Open(path);
        var array = new NpyFile(stream, path);
        if (array.Shape.Length > 2 || array.HasMore)
        {
            throw new InputException(
                array.HasMore ? "The file holds more than one array." : $"The array has the shape {array.ShapeText}.",
                "Save the taps, the sections, or numpy.array([b, a]) as one array.",
                new Location(path)
            );
        }

        double[] values = array.ReadAll(MostValues);
        int width = array.Shape is [_, var columns] ? (int)Math.Min(columns, MostValues) : values.Length;
        return new CoefficientListing(
            $"a NumPy array of {array.TypeName} with the shape {array.ShapeText}",
            values.Length > 0 ? [new CoefficientBlock("", [.. values.Chunk(width)])] : []
        );
    }
}
