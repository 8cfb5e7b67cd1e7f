using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoFilter.Tests.IlRules;

/// <summary>Operations that run on both runtimes, with different results.</summary>
internal static class ValueRules
{
    public static IEnumerable<Violation> Check(MethodDefinition method) =>
        from step in StackFlow.Of(method)
        let rule = Broken(method, step.At, step.Operands)
        where rule is not null
        select method.Breaks(rule.Value, step.At);

    private static Rule? Broken(MethodDefinition method, Instruction at, StackValue[] operands) =>
        at switch
        {
            _ when at.OpCode.Name.Contains(".ovf", StringComparison.Ordinal) => Rule.CheckedArithmetic,
            _ when MisreadsTag(method, at, operands) => Rule.UnsignedTag,
            { Operand: MethodReference { Name: "Copy" or "CopyTo", DeclaringType.FullName: "System.Array" } }
                when operands.Select(value => value.Type).OfType<ArrayType>().DistinctBy(type => type.FullName).Count()
                    > 1 => Rule.ConvertingCopy,

            // Formatting an enum either boxes it or calls ToString on it in place.
            { OpCode.Code: Code.Box or Code.Constrained, Operand: TypeReference type }
                when type.Definition() is TypeDefinition { IsEnum: true } => Rule.EnumName,
            _ => null,
        };

    /// <summary>
    /// A signed operation follows an unsigned tag, and a call carries that tag where it cannot be followed.
    /// </summary>
    private static bool MisreadsTag(MethodDefinition method, Instruction at, StackValue[] operands) =>
        at.OpCode.Code switch
        {
            Code.Shr or Code.Rem or Code.Conv_I8 or Code.Conv_R4 or Code.Conv_R8 => operands[0].IsUnsigned,
            Code.Ret => operands.Any(value => Disguised(value, method.ReturnType)),
            Code.Call or Code.Callvirt or Code.Newobj => ((MethodReference)at.Operand)
                .Parameters.Reverse()
                .Zip(operands.Reverse(), (parameter, value) => Disguised(value, parameter.ParameterType))
                .Any(found => found),
            _ => false,
        };

    private static bool Disguised(StackValue value, TypeReference declared) =>
        value.IsUnsigned && !StackValue.Of(declared).IsUnsigned;
}
