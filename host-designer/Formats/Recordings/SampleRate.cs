namespace NanoFilter.Formats.Recordings;

/// <summary>A recording's rate, and how it was found, as words that can follow "from".</summary>
internal sealed record SampleRate(double Hertz, string Source)
{
    /// <summary>The share by which a recording's rate may differ from its filter's.</summary>
    public const double Tolerance = 0.01;

    // Times and steps are often written to seven digits.
    private const double LeastUncertainty = 1e-6;

    /// <summary>The relative uncertainty, from rounding or jitter in the times.</summary>
    public double Uncertainty { get; init; }

    /// <summary>Whether both are known, and near enough for the filter to be run on the recording.</summary>
    public static bool Agree(double? recordingHz, double? filterHz) =>
        Math.Abs(recordingHz / filterHz - 1 ?? 1) <= Tolerance * (1 + 1e-9);

    /// <summary>Whether this rate lies within the uncertainty.</summary>
    public bool MayBe(double hertz) => Math.Abs(Hertz / hertz - 1) <= Math.Max(LeastUncertainty, Uncertainty);
}
