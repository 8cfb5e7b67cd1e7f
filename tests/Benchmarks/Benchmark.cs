namespace NanoFilter.Benchmarks;

/// <summary>A measurement that is run by name.</summary>
/// <param name="Name">What to type.</param>
/// <param name="Summary">What it measures.</param>
/// <param name="Run">Prints the figures, and returns whether they reach their targets.</param>
internal sealed record Benchmark(string Name, string Summary, Func<bool> Run);
