namespace NanoFilter.Design.Approximation;

/// <summary>
/// A frequency in radians a sample, the index of its band in a <see cref="AmplitudeGoal"/>, and the error there.
/// </summary>
internal readonly record struct BandPoint(double Omega, int Band, double Error = 0);
