using NanoFilter.Compiler;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>Turns instructions into time on a board.</summary>
/// <remarks>They were counted on an ESP32. RISC-V is taken to need as many for the interpreter's work.</remarks>
/// <param name="ClockHz">The processor's.</param>
/// <param name="CyclesPerInstruction">Measured by `bench`, or else a guess.</param>
internal sealed record BoardSpeed(double ClockHz, double CyclesPerInstruction = BoardSpeed.GuessedCycles)
{
    /// <summary>Published timings give 2 to 11, most likely by how often the flash cache is missed.</summary>
    public const double GuessedCycles = 4;

    private const double SlowImageHz = 160e6;

    /// <summary>An original ESP32 that nobody has measured.</summary>
    public static BoardSpeed Estimate { get; } = Of(Chip.Esp32);

    /// <summary>What `bench` measured for all but the filter, on one input and the chip's default output.</summary>
    public double? MeasuredLoopMicros { get; init; }

    public bool IsCalibrated => MeasuredLoopMicros is not null;

    /// <summary>A chip at its full clock, by which a calibration counts its cycles.</summary>
    public static BoardSpeed Of(Chip chip) => new(1e6 * chip.ClockMhz);

    /// <summary>A board with this nanoFramework image that nobody has measured.</summary>
    public static BoardSpeed Of(string target) =>
        Chip.OfImage(target) is var chip && chip.SlowImages.Split(' ').Contains(target) ? new(SlowImageHz) : Of(chip);

    /// <summary>From the time for the work of an x64 instruction, which nf.config's instruction_ns gives.</summary>
    public double CyclesOf(double x64Nanoseconds) => x64Nanoseconds / Price.PerX64Instruction * ClockHz / 1e9;

    public double Micros(double instructions) => 1e6 * instructions * CyclesPerInstruction / ClockHz;
}
