using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoFilter.Tests.IlRules;

/// <summary>Counts and offsets that nanoFramework's assembly format keeps in 8 or 16 bits.</summary>
internal static class SizeRules
{
    private const int MaxLocals = 254;
    private const int MaxStackSlots = 250;
    private const int MaxInitializerBytes = 40 * 1024;

    /// <summary>Initializers share a table of 64 KB with the signatures.</summary>
    private const int MaxTotalInitializerBytes = 56 * 1024;

    /// <summary>The slots that the interpreter adds to every frame, beyond the size that it is told.</summary>
    private const int SpareStackSlots = 3;

    public static IEnumerable<Violation> Check(ModuleDefinition module)
    {
        int[] initializers =
        [
            .. module.GetTypes().SelectMany(type => type.Fields).Select(field => field.InitialValue.Length),
        ];
        if (initializers.Any(bytes => bytes > MaxInitializerBytes) || initializers.Sum() > MaxTotalInitializerBytes)
        {
            yield return new Violation(Rule.LargeInitializer, module.Name);
        }

        if (BytecodeBytes(module) > ushort.MaxValue)
        {
            yield return new Violation(Rule.TooMuchBytecode, module.Name);
        }

        foreach (
            Violation violation in module
                .GetTypes()
                .Where(HasTooManyMembers)
                .Select(type => type.Breaks(Rule.TooManyMembers))
                .Concat(module.Bodies().SelectMany(method => Broken(method).Select(rule => method.Breaks(rule))))
        )
        {
            yield return violation;
        }
    }

    private static int BytecodeBytes(ModuleDefinition module) =>
        module.Bodies().SelectMany(method => method.Body.Instructions).Sum(ConvertedSize);

    private static bool HasTooManyMembers(TypeDefinition type) =>
        type
            .Methods.CountBy(method => (method.IsStatic, method.IsVirtual))
            .Select(kind => kind.Value)
            .Concat(
                type.Fields.Where(field => !field.IsLiteral).CountBy(field => field.IsStatic).Select(kind => kind.Value)
            )
            .Any(count => count > byte.MaxValue);

    private static IEnumerable<Rule> Broken(MethodDefinition method)
    {
        Dictionary<Instruction, int> offsets = [];
        int offset = 0;
        foreach (Instruction instruction in method.Body.Instructions)
        {
            offsets[instruction] = offset;
            offset += ConvertedSize(instruction);
        }

        int stated = StatedStackSize(method),
            needed = StackFlow.Of(method).Max(step => step.Depth);
        (Rule Rule, bool IsBroken)[] checks =
        [
            (Rule.TooManyLocals, method.Body.Variables.Count > MaxLocals),
            (Rule.StackSize, stated > MaxStackSlots || needed > stated + SpareStackSlots),
            (Rule.LargeSwitch, offsets.Keys.Any(at => at.Targets().Length > byte.MaxValue)),
            (
                Rule.LongBranch,
                offsets.Keys.Any(at =>
                    at.Targets()
                        .Any(target => Math.Abs(offsets[target] - offsets[at] - ConvertedSize(at)) > short.MaxValue)
                )
            ),
        ];
        return checks.Where(check => check.IsBroken).Select(check => check.Rule);
    }

    /// <summary>
    /// The size that the metadata processor arrives at. It takes a call to leave the stack as it was.
    /// </summary>
    private static int StatedStackSize(MethodDefinition method)
    {
        Dictionary<Instruction, int> atTargets = [];
        int depth = 0,
            deepest = 0;
        foreach (Instruction at in method.Body.Instructions)
        {
            depth = atTargets.GetValueOrDefault(at, depth);
            if (
                at.OpCode.Code
                is Code.Br_S
                    or Code.Leave
                    or Code.Leave_S
                    or Code.Throw
                    or Code.Endfinally
                    or Code.Endfilter
            )
            {
                depth = 0;
                continue;
            }

            depth += at.OpCode.StackBehaviourPush == StackBehaviour.Varpush ? 0 : at.Pushes();
            depth -= at.OpCode.StackBehaviourPop == StackBehaviour.Varpop ? 0 : at.Pops(method);
            if (at.Operand is Instruction target)
            {
                atTargets[target] = Math.Max(depth, atTargets.GetValueOrDefault(target));
            }

            deepest = Math.Max(deepest, depth);
        }

        return deepest;
    }

    /// <summary>Conversion halves tokens and branch offsets.</summary>
    private static int ConvertedSize(Instruction instruction) =>
        instruction.OpCode.OperandType switch
        {
            OperandType.InlineSwitch => 2 + 2 * instruction.Targets().Length,
            OperandType.InlineString
            or OperandType.InlineMethod
            or OperandType.InlineField
            or OperandType.InlineType
            or OperandType.InlineBrTarget => instruction.GetSize() - 2,
            _ => instruction.GetSize(),
        };
}
