namespace NanoFilter.Compiler;

/// <summary>The x64 instructions that nanoCLR takes for an IL operation, as callgrind counts them.</summary>
internal static class Price
{
    /// <summary>A literal of up to 8 bits; also dup, pop and the bitwise operators.</summary>
    public const int Light = 18;

    /// <summary>
    /// A local or an argument, loaded or stored; a 32-bit literal; a shift or arithmetic, at any width.
    /// </summary>
    public const int Plain = 33;

    public const int LongLiteral = 53;
    public const int Conversion = 42;
    public const int BranchOnZero = 50;
    public const int BranchOnComparison = 90;
    public const int LoadElement = 102;
    public const int StoreElement = 118;
    public const int Field = 121;

    /// <summary>A virtual call with its return, without the arguments and the body.</summary>
    public const int Call = 590;

    /// <summary>What each local of a method adds to a call to it.</summary>
    public const int CalleeLocal = 36;

    /// <summary>A call to Array.Copy that moves little, without the arguments.</summary>
    public const int ArrayCopy = 700;

    public const int BytesCopiedPerInstruction = 10;
}
