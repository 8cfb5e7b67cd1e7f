using System.Collections.Immutable;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoFilter.Tests.IlRules;

/// <summary>A value on the evaluation stack.</summary>
/// <param name="Type">Its declared type, where it was loaded from something that has one.</param>
/// <param name="IsUnsigned">Whether nanoCLR may hold it with an unsigned tag.</param>
internal sealed record StackValue(TypeReference? Type, bool IsUnsigned)
{
    /// <summary>Narrower unsigned types are loaded as signed ints.</summary>
    public static StackValue Of(TypeReference? type)
    {
        TypeReference? stored =
            type is { IsValueType: true, IsPrimitive: false }
            && type.Definition() is TypeDefinition { IsEnum: true } named
                ? named.Fields[0].FieldType
                : type;
        return new StackValue(type, stored?.MetadataType is MetadataType.UInt32 or MetadataType.UInt64);
    }
}

/// <summary>Follows the evaluation stack through a method, as nanoCLR tags it.</summary>
internal static class StackFlow
{
    /// <summary>Each instruction, with the values that it takes and the depth of the stack that it leaves.</summary>
    public static IEnumerable<(Instruction At, StackValue[] Operands, int Depth)> Of(MethodDefinition method)
    {
        // One sweep is enough: IL gives the stack at a backward branch's target before that branch is reached.
        Dictionary<Instruction, ImmutableList<StackValue>> atTargets = [];
        foreach (
            ExceptionHandler handler in method.Body.ExceptionHandlers.Where(h =>
                h.HandlerType is not ExceptionHandlerType.Finally
            )
        )
        {
            atTargets[handler.HandlerStart] = atTargets[handler.FilterStart ?? handler.HandlerStart] = [
                StackValue.Of(null),
            ];
        }

        ImmutableList<StackValue>? stack = [];
        foreach (Instruction instruction in method.Body.Instructions)
        {
            stack = Merge(stack, atTargets.GetValueOrDefault(instruction));
            int kept = stack.Count - instruction.Pops(method);
            StackValue[] operands = [.. stack.Skip(kept)];
            stack = stack
                .RemoveRange(kept, operands.Length)
                .AddRange(Enumerable.Repeat(Result(method, instruction, operands), instruction.Pushes()));
            yield return (instruction, operands, stack.Count);

            foreach (Instruction target in instruction.Targets())
            {
                atTargets[target] = Merge(stack, atTargets.GetValueOrDefault(target));
            }

            stack = instruction.OpCode.FlowControl is FlowControl.Branch or FlowControl.Return or FlowControl.Throw
                ? null
                : stack;
        }
    }

    private static ImmutableList<StackValue> Merge(ImmutableList<StackValue>? a, ImmutableList<StackValue>? b) =>
        a is null || b is null
            ? a ?? b ?? []
            : [.. a.Zip(b, (x, y) => new StackValue(x.Type ?? y.Type, x.IsUnsigned || y.IsUnsigned))];

    private static StackValue Result(MethodDefinition method, Instruction at, StackValue[] operands) =>
        at.OpCode.Name.Split('.') switch
        {
            ["ldloc", "0" or "1" or "2" or "3"] => StackValue.Of(
                method.Body.Variables[at.OpCode.Code - Code.Ldloc_0].VariableType
            ),
            ["ldloc", ..] => StackValue.Of(((VariableDefinition)at.Operand).VariableType),
            ["ldarg", "0" or "1" or "2" or "3"] => StackValue.Of(
                method
                    .Parameters.ElementAtOrDefault(at.OpCode.Code - Code.Ldarg_0 - (method.HasThis ? 1 : 0))
                    ?.ParameterType
            ),
            ["ldarg", ..] => StackValue.Of(((ParameterDefinition)at.Operand).ParameterType),
            ["ldfld" or "ldsfld"] => StackValue.Of(((FieldReference)at.Operand).FieldType),
            ["ldflda" or "ldsflda"] => StackValue.Of(new ByReferenceType(((FieldReference)at.Operand).FieldType)),
            ["newarr"] => StackValue.Of(new ArrayType((TypeReference)at.Operand)),
            ["ldelema"] => StackValue.Of(new ByReferenceType((TypeReference)at.Operand)),
            ["ldelem" or "ldind", ..] => StackValue.Of((operands[0].Type as TypeSpecification)?.ElementType),
            ["castclass" or "isinst" or "ldobj"] or ["unbox", "any"] => StackValue.Of((TypeReference)at.Operand),
            ["call" or "callvirt"] => StackValue.Of(((MethodReference)at.Operand).ReturnType),
            ["conv", "u" or "u4" or "u8"] or ["ldlen"] => new StackValue(null, IsUnsigned: true),

            // The result of arithmetic replaces the left operand's value, and keeps its tag.
            [
                "dup"
                or "add"
                or "sub"
                or "mul"
                or "div"
                or "rem"
                or "and"
                or "or"
                or "xor"
                or "shl"
                or "shr"
                or "neg"
                or "not",
                ..,
            ] => operands[0],
            _ => StackValue.Of(null),
        };
}
