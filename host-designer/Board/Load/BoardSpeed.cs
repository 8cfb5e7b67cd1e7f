using NanoFilter.Compiler;

namespace NanoFilter.Board;

/// <summary>Turns instructions into time on a board.</summary>
/// <param name="ClockHz">The processor's.</param>
/// <param name="CyclesPerInstruction">Measured by `bench`, or else a guess.</param>
internal sealed record BoardSpeed(double ClockHz, double CyclesPerInstruction = BoardSpeed.GuessedCycles)
{
    /// <summary>Published timings give 2 to 11, most likely by how often the flash cache is missed.</summary>
    public const double GuessedCycles = 4;

    /// <summary>An original ESP32 that nobody has measured.</summary>
    public static BoardSpeed Estimate { get; } = new(240e6);

    /// <summary>What `bench` measured for the converters, the clock and the loop around them, on one input.</summary>
    public double? MeasuredLoopMicros { get; init; }

    public bool IsCalibrated => MeasuredLoopMicros is not null;

    /// <summary>From the time for the work of an x64 instruction, which nf.config's instruction_ns gives.</summary>
    public double CyclesOf(double x64Nanoseconds) => x64Nanoseconds / Price.PerX64Instruction * ClockHz / 1e9;

    public double Micros(double instructions) => 1e6 * instructions * CyclesPerInstruction / ClockHz;
}
