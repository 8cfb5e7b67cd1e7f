namespace NanoFilter.Design.Numerics;

/// <summary>An extreme value, and its frequency in radians a sample.</summary>
internal readonly record struct Extremum(double Omega, double Value);
