namespace NanoFilter.Design;

/// <summary>One band of a multiband stage.</summary>
/// <param name="FromHz">The low edge.</param>
/// <param name="ToHz">The high edge, which may equal the low one.</param>
/// <param name="StartGain">The linear gain at the low edge.</param>
/// <param name="EndGain">The linear gain at the high edge.</param>
public sealed record BandSpec(double FromHz, double ToHz, double StartGain, double EndGain)
{
    /// <summary>How much this band's error counts; 1 if not given.</summary>
    public double? Weight { get; init; }

    /// <summary>The largest |gain − wanted|.</summary>
    public double? Tolerance { get; init; }
}
