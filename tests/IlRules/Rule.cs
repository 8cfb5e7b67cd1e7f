using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoFilter.Tests.IlRules;

/// <summary>
/// C# that builds for nanoFramework and then is refused, crashes, computes something else or allocates.
/// </summary>
public enum Rule
{
    Generics,
    RectangularArray,
    UnsafeCode,
    DefaultInterfaceMethod,
    TooManyLocals,
    StackSize,
    LongBranch,
    LargeSwitch,
    LargeInitializer,
    TooMuchBytecode,
    TooManyMembers,
    UnsignedTag,
    CheckedArithmetic,
    StaticInitializerOrder,
    ConvertingCopy,
    EnumName,
    MissingOnNanoFramework,
    MissingOnDesktop,
    AllocationInLoop,
}

/// <summary>A broken rule, and the member that breaks it.</summary>
internal sealed record Violation(Rule Rule, string Where);

internal static class Violations
{
    public static Violation Breaks(this MemberReference member, Rule rule, Instruction? at = null) =>
        new(rule, at is null ? member.FullName : $"{member.FullName} at {at}");
}
