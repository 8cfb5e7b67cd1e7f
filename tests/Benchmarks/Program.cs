using NanoFilter.Benchmarks;

if (args is ["corpus", string folder])
{
    Corpus.Write(folder);
    return 0;
}

Benchmark[] benchmarks =
[
    new("remez", "Time and memory for long equiripple designs", RemezBenchmark.Run),
    new("fir-integers", "Taps needed in floating point, by rounding, and by the search", IntegerTapsBenchmark.RunSpecs),
    new("wordlength", "Kodek's finite-wordlength filters", IntegerTapsBenchmark.RunWordlength),
    new("windows", "Side lobe, main lobe and attenuation of each window", WindowBenchmark.Run),
    new("iir-survey", "IIR specs met by Q14 rounding, and by the designer", IirSurveyBenchmark.Run),
    new("fir-survey", "FIR specs met by rounding, and by the designer", FirSurveyBenchmark.Run),
    new("decimators", "Multiplications and time for five decimators", ChainBenchmark.RunDecimators),
    new("require", "Taps for chains whose ripple is shared, against halving it", ChainBenchmark.RunRequirements),
    new("cancel", "The longest that a design can take to notice its cancellation", CancellationBenchmark.Run),
    new("nanoclr", "The kernels against the textbook loop, on the real interpreter", NanoClrSpeedBenchmark.Run),
    new("xtensa", "The native core's instructions, under QEMU", XtensaBenchmark.Run),
    new("tracking", "The tracking notch's cost on the interpreter, in biquads", TrackingBenchmark.Run),
    new("vectors", "The desktop kernels on each vector path", VectorBenchmark.Run),
    new("sox", "The whole run command against sox", SoxBenchmark.Run),
    new("text", "Time and memory for a long CSV file", TextBenchmark.Run),
];

Benchmark[] chosen = Array.FindAll(benchmarks, benchmark => args is ["all"] || args.Contains(benchmark.Name));
if (chosen.Length == 0 || chosen.Length < args.Length)
{
    Console.Error.WriteLine("Usage: dotnet run --project tests/Benchmarks -c Release -- all | NAME... | corpus DIR");
    Array.ForEach(benchmarks, benchmark => Console.Error.WriteLine($"  {benchmark.Name,-16}{benchmark.Summary}"));
    return 2;
}

int misses = 0;
foreach (Benchmark benchmark in chosen)
{
    Console.WriteLine($"## {benchmark.Name}: {benchmark.Summary}");
    if (!benchmark.Run())
    {
        Console.Error.WriteLine($"{benchmark.Name} missed a target.");
        misses++;
    }
}

return misses == 0 ? 0 : 1;
