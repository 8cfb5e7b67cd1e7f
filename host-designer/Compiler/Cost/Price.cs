namespace NanoFilter.Compiler;

/// <summary>The Xtensa instructions that nanoCLR takes for an IL operation, in an ESP32 image built for size.</summary>
internal static class Price
{
    /// <summary>Each price is so many times its count on x64, which fits whole kernels as QEMU counted them.</summary>
    public const double PerX64Instruction = 1.5;

    /// <summary>A literal of up to 8 bits; also dup, pop and the bitwise operators.</summary>
    public const int Light = 27;

    /// <summary>
    /// A local or an argument, loaded or stored; a 32-bit literal; a shift or arithmetic, at any width.
    /// </summary>
    public const int Plain = 50;

    public const int LongLiteral = 80;
    public const int Conversion = 63;
    public const int BranchOnZero = 75;
    public const int BranchOnComparison = 135;
    public const int LoadElement = 153;
    public const int StoreElement = 177;
    public const int Field = 182;

    /// <summary>A virtual call with its return, without the arguments and the body.</summary>
    public const int Call = 885;

    /// <summary>What each local of a method adds to a call to it.</summary>
    public const int CalleeLocal = 54;

    /// <summary>A call to Array.Copy, without the arguments. The chip's ROM moves single bytes.</summary>
    public static int ArrayCopy(int bytes) => 850 + 17 * bytes / 2;
}
