namespace NanoFilter.Design;

/// <summary>(B0 + B1/z + B2/z²) / (1 + A1/z + A2/z²): the feedback terms are subtracted, as in SciPy.</summary>
/// <param name="B0">The weight of the present input.</param>
/// <param name="B1">The weight of the input one sample back.</param>
/// <param name="B2">The weight of the input two samples back.</param>
/// <param name="A1">The subtracted weight of the output one sample back.</param>
/// <param name="A2">The subtracted weight of the output two samples back.</param>
public readonly record struct Biquad(double B0, double B1, double B2, double A1, double A2)
{
    /// <summary>Whether both poles are strictly inside the unit circle.</summary>
    public bool IsStable => Math.Abs(A2) < 1 && Math.Abs(A1) < 1 + A2;

    internal Biquad Times(double gain) => this with { B0 = B0 * gain, B1 = B1 * gain, B2 = B2 * gain };
}
