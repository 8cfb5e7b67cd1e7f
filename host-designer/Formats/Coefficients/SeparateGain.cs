namespace NanoFilter.Formats.Coefficients;

/// <summary>A factor that a file keeps apart from its coefficients, such as "#define GAIN 4".</summary>
/// <param name="Name">As the file calls it.</param>
/// <param name="Value">Its value.</param>
/// <param name="Powers">Those that the file's code allows: 1 if it multiplies by it, −1 if it divides, or both.</param>
internal sealed record SeparateGain(string Name, double Value, params int[] Powers);
