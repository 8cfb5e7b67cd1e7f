namespace NanoFilter.Design;

/// <summary>The largest request that the designer takes. Past one of these it refuses at once.</summary>
internal static class Limits
{
    public const int MaxTaps = 8191;
    public const int MaxOrder = 64;
    public const int MaxStages = 16;
    public const int MaxDecimation = 1_000_000;
    public const int NarrowSampleBits = 16;
    public const int WideSampleBits = 24;
    public const int MaxBands = 256;
    public const int MaxNameLength = 64;
    public const int MinFirShift = 1;
    public const int MaxFirShift = 30;
    public const double MaxGain = 16384;
    public const double FinestTolerance = 1e-15;
    public const double MinRateHz = 1e-6;
    public const double MaxRateHz = 1e12;
}
