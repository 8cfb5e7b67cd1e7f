using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoFilter.Tests.IlRules;

/// <summary>What several rules need to know of IL.</summary>
internal static class Il
{
    public static IEnumerable<MethodDefinition> Bodies(this ModuleDefinition module) =>
        module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody);

    /// <summary>The definition, or null where the reference leads nowhere, which is another rule's business.</summary>
    public static IMemberDefinition? Definition(this MemberReference member)
    {
        try
        {
            return member.Resolve();
        }
        catch (AssemblyResolutionException)
        {
            return null;
        }
    }

    /// <summary>The methods of the same module that the roots may call, overrides included, and the roots.</summary>
    public static HashSet<MethodDefinition> Reachable(
        IEnumerable<MethodDefinition> roots,
        Func<MethodDefinition, bool> follows
    )
    {
        HashSet<MethodDefinition> reached = [];
        var pending = new Stack<MethodDefinition>(roots);
        while (pending.TryPop(out MethodDefinition? method))
        {
            if (method.HasBody && follows(method) && reached.Add(method))
            {
                foreach (
                    MethodReference called in method.Body.Instructions.Select(i => i.Operand).OfType<MethodReference>()
                )
                {
                    method.Module.Bodies().Where(body => Answers(body, called)).ToList().ForEach(pending.Push);
                }
            }
        }

        return reached;
    }

    public static int Pops(this Instruction instruction, MethodDefinition within) =>
        instruction.OpCode.StackBehaviourPop switch
        {
            StackBehaviour.Varpop when instruction.Operand is IMethodSignature callee => callee.Parameters.Count
                + (callee.HasThis && instruction.OpCode != OpCodes.Newobj ? 1 : 0),
            StackBehaviour.Varpop => within.ReturnType.MetadataType == MetadataType.Void ? 0 : 1,
            StackBehaviour.Pop0 or StackBehaviour.PopAll => 0,
            StackBehaviour fixedCount => fixedCount.ToString().Split('_').Length,
        };

    public static int Pushes(this Instruction instruction) =>
        instruction.OpCode.StackBehaviourPush switch
        {
            StackBehaviour.Varpush => ((IMethodSignature)instruction.Operand).ReturnType.MetadataType
            == MetadataType.Void
                ? 0
                : 1,
            StackBehaviour.Push0 => 0,
            StackBehaviour fixedCount => fixedCount.ToString().Split('_').Length,
        };

    public static Instruction[] Targets(this Instruction instruction) =>
        instruction.Operand is Instruction target ? [target] : instruction.Operand as Instruction[] ?? [];

    private static bool Answers(MethodDefinition body, MethodReference called) =>
        body == called
        || (
            body.IsVirtual
            && body.Parameters.Count == called.Parameters.Count
            && body.Name.Split('.')[^1] == called.Name
            && Inherits(body.DeclaringType, called.DeclaringType.FullName)
        );

    private static bool Inherits(TypeDefinition? type, string ancestor) =>
        type is not null
        && (
            type.FullName == ancestor
            || type.Interfaces.Any(face => face.InterfaceType.FullName == ancestor)
            || Inherits(type.BaseType?.Definition() as TypeDefinition, ancestor)
        );
}
