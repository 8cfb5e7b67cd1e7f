using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoFilter.Tests.IlRules;

/// <summary>Features of C# that nanoCLR lacks, although the compiler takes them.</summary>
internal static class FeatureRules
{
    public static IEnumerable<Violation> Check(ModuleDefinition module) =>
        module.GetTypes().SelectMany(OfType).Concat(module.Bodies().SelectMany(OfBody));

    private static IEnumerable<Violation> OfType(TypeDefinition type)
    {
        IEnumerable<MemberReference> named =
        [
            type,
            .. type.Methods,
            .. type.Fields,
            .. type.Interfaces.Select(face => face.InterfaceType),
            .. type.BaseType is null ? [] : new[] { type.BaseType },
        ];
        return named
            .SelectMany(Unsupported)
            .Select(rule => type.Breaks(rule))
            .Concat(
                type.Methods.Where(method => type.IsInterface && method.HasBody)
                    .Select(method => method.Breaks(Rule.DefaultInterfaceMethod))
            );
    }

    private static IEnumerable<Violation> OfBody(MethodDefinition method)
    {
        IEnumerable<MemberReference> named = method
            .Body.Instructions.Select(at => at.Operand)
            .OfType<MemberReference>()
            .Concat(method.Body.Variables.Select(local => local.VariableType));
        return named
            .SelectMany(Unsupported)
            .Select(rule => method.Breaks(rule))
            .Concat(
                method
                    .Body.Instructions.Where(at => at.OpCode == OpCodes.Localloc)
                    .Select(at => method.Breaks(Rule.UnsafeCode, at))
            )
            .Concat(method is { IsConstructor: true, IsStatic: true } ? ForeignStatics(method) : []);
    }

    private static IEnumerable<Rule> Unsupported(MemberReference member) =>
        member switch
        {
            IGenericInstance or IGenericParameterProvider { HasGenericParameters: true } => [Rule.Generics],
            ArrayType { Rank: > 1 } => [Rule.RectangularArray],
            PointerType or FunctionPointerType or PinnedType => [Rule.UnsafeCode],
            TypeSpecification composed => Unsupported(composed.ElementType),
            FieldReference field => [.. Unsupported(field.FieldType), .. Unsupported(field.DeclaringType)],
            MethodReference method => method
                .Parameters.Select(parameter => parameter.ParameterType)
                .Concat([method.ReturnType, method.DeclaringType])
                .SelectMany(Unsupported),
            _ => [],
        };

    /// <summary>nanoCLR runs static initializers in the order of the types, and not on first use.</summary>
    private static IEnumerable<Violation> ForeignStatics(MethodDefinition initializer) =>
        from method in Il.Reachable([initializer], _ => true)
        from at in method.Body.Instructions
        where
            at is { OpCode.Code: Code.Ldsfld or Code.Ldsflda, Operand: FieldDefinition field }
            && field.DeclaringType != initializer.DeclaringType
        select initializer.Breaks(Rule.StaticInitializerOrder, at);
}
