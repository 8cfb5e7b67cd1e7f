namespace NanoFilter.Design.Specs;

/// <summary>How the passbands and stopbands of a lowpass, highpass, bandpass or bandstop alternate.</summary>
/// <param name="PassesDc">Whether the first band passes.</param>
/// <param name="HasTwoEdges">Whether there are three bands, not two.</param>
internal sealed record BandShape(bool PassesDc, bool HasTwoEdges)
{
    public bool PassesNyquist => PassesDc == HasTwoEdges;

    public bool IsLowpass => PassesDc && !HasTwoEdges;

    public int Transitions => HasTwoEdges ? 2 : 1;

    /// <summary>Whether a band passes, counting from 0 at 0 Hz.</summary>
    public bool Passes(int band) => band % 2 == 0 == PassesDc;

    /// <summary>Null for a type whose bands do not alternate so.</summary>
    public static BandShape? Of(FilterType type) =>
        type switch
        {
            FilterType.Lowpass or FilterType.Decimate => new(PassesDc: true, HasTwoEdges: false),
            FilterType.Highpass => new(PassesDc: false, HasTwoEdges: false),
            FilterType.Bandpass => new(PassesDc: false, HasTwoEdges: true),
            FilterType.Bandstop => new(PassesDc: true, HasTwoEdges: true),
            _ => null,
        };
}
