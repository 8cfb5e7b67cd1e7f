using Mono.Cecil;
using Mono.Cecil.Cil;

namespace NanoFilter.Tests.IlRules;

/// <summary>Nothing that the paced loop can reach may allocate: a collection would stall it.</summary>
internal static class AllocationRule
{
    /// <summary>These ports drive a kernel only while the loop is paused.</summary>
    private static readonly string[] PortsOfPauses =
        ["VectorPort", "BenchPort", "AnalogProbe", "BenchLoop", "ArrayPort"];

    /// <summary>Methods of other assemblies whose source shows no allocation. Any other is taken to allocate.</summary>
    private static readonly string[] KnownNotToAllocate =
    [
        "Array.Copy",
        "Array.Clear",
        "Thread.Sleep",
        "AdcChannel.ReadValue",
        "DacChannel.WriteValue",
        "PwmChannel.set_DutyCycle",
        "GpioPin.Toggle",
        "HighResTimer.GetCurrent",
        "SerialPort.get_BytesToRead",
        "SerialPort.Read",
        "SerialPort.Write",

        // Handing the console's pins over. Invoke allocates only for arguments and a result.
        "Configuration.SetPinFunction",
        "SerialPort.set_BaudRate",
        "MethodBase.Invoke",
        "Power.RebootDevice",

        // The emulator's stand-in for the native engine, and its clock for work that calls no device.
        "Board.StepLink",
        "Board.EndTick",
        "Board.KeepValue",
        "Board.Work",
        "Board.get_Locator",
        "BoardLocator.Invoke",
        "Board.get_Engine",
        "EngineDevice.ReadCounters",
        "EngineDevice.StartStream",
        "EngineDevice.ReadStream",
    ];

    /// <summary>Every kernel's loop, every use of a filter's state, and all that it may call.</summary>
    public static HashSet<MethodDefinition> PacedMethods(ModuleDefinition module) =>
        Il.Reachable(
            module
                .Bodies()
                .Where(method =>
                    method
                        is { Name: "Run", DeclaringType.BaseType.Name: "Kernel" }
                            or { Name: "Step", DeclaringType.BaseType.Name: "TableStage" }
                            or { Name: "RunStates", DeclaringType.Name: "SampleLoop" }
                            or { Name: "Process", DeclaringType.Name: "CompiledFilter" }
                    || (
                        method.Name is "Process" or "Step" or "Prime" or "Reset"
                        && method.DeclaringType.Methods.Any(other => other.Name == "Prime")
                    )
                ),
            method => !PortsOfPauses.Contains(method.DeclaringType.Name)
        );

    public static IEnumerable<Violation> Check(ModuleDefinition module) =>
        from method in PacedMethods(module)
        from found in StackFlow
            .Of(method)
            .Where(step => Allocates(step.At, step.Operands))
            .Select(step => step.At)
            .Concat(method.Body.Variables.Any(local => IsStruct(local.VariableType)) ? [null!] : [])
        select method.Breaks(Rule.AllocationInLoop, found);

    private static bool Allocates(Instruction at, StackValue[] operands) =>
        at.OpCode.Code switch
        {
            // Throwing ends the loop anyway.
            _ when at.Next?.OpCode.Code == Code.Throw || at.Next?.Next?.OpCode.Code == Code.Throw => false,
            Code.Newobj or Code.Newarr or Code.Box or Code.Ldstr or Code.Ldobj => true,
            Code.Call or Code.Callvirt when at.Operand is MethodReference callee and not MethodDefinition =>
                !KnownNotToAllocate.Contains($"{callee.DeclaringType.Name}.{callee.Name}"),

            // Loading a struct clones it on the heap.
            _ => operands.Any(value => IsStruct(value.Type)),
        };

    private static bool IsStruct(TypeReference? type) =>
        type is { IsValueType: true, IsPrimitive: false } && type.Definition() is TypeDefinition { IsEnum: false };
}
