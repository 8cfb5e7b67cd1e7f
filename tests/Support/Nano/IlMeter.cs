using System.Reflection;
using System.Runtime.Loader;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;
using NanoFilter.Compiler;

namespace NanoFilter.Tests.Support;

/// <summary>
/// Runs a kernel's real IL on desktop .NET, counting each operation that runs and adding up their prices.
/// </summary>
internal static class IlMeter
{
    /// <summary>A whole number of passes for any kernel, and enough to make its set-up small.</summary>
    public const int Samples = 1024;

    private static readonly string CounterSource = $$"""
        public static class Counter
        {
            public static long Operations, Instructions, WorstCase, Last = -1;
            public static void Add(int price) { Operations++; Instructions += price; }
            public static void Copy(System.Array from, int at, System.Array to, int place, int count)
            {
                int size = from is long[] ? 8 : from is int[] ? 4 : from is short[] ? 2 : 1;
                Instructions += count * size * {{Price.ArrayCopy(1000) - Price.ArrayCopy(0)}} / 1000;
                System.Array.Copy(from, at, to, place, count);
            }
            public static void Copy(System.Array from, System.Array to, int count) => Copy(from, 0, to, 0, count);
            public static void Tick()
            {
                if (Last >= 0 && Instructions - Last > WorstCase) WorstCase = Instructions - Last;
                Last = Instructions;
            }
        }
        """;

    /// <summary>Noise too faint to clip.</summary>
    public static short[] Signal { get; } = [.. Enumerable.Range(0, Samples).Select(n => (short)(n * n % 5 - 2))];

    /// <summary>
    /// The figures for a sample, in the kernel's own types or in those that <paramref name="counts"/> picks.
    /// </summary>
    /// <remarks>The worst-case tick is known only of a kernel that has a port.</remarks>
    public static (double Operations, double Instructions, long WorstCase) Measure(
        KernelUnderTest kernel,
        Filter filter,
        Func<string, bool>? counts = null
    )
    {
        using var program = new KernelProgram(kernel, filter, CounterSource);
        KernelProgram.Process process = program.Start(
            WithCounting(program.Path, counts ?? (type => type.StartsWith("NanoFilter.", StringComparison.Ordinal)))
        );
        Type counter = process.Method.Module.GetType("Counter")!;
        FieldInfo operations = counter.GetField("Operations")!,
            instructions = counter.GetField("Instructions")!;
        operations.SetValue(null, 0L);
        instructions.SetValue(null, 0L);
        process(Signal, new short[Samples], Samples);
        return (
            (long)operations.GetValue(null)! / (double)Samples,
            (long)instructions.GetValue(null)! / (double)Samples,
            (long)counter.GetField("WorstCase")!.GetValue(null)!
        );
    }

    /// <summary>Compiles sources with a class Probe, and runs its Run, which may read Counter.Instructions.</summary>
    /// <remarks>Only the types that <paramref name="counts"/> picks are counted.</remarks>
    public static long[] RunProbe(IEnumerable<string> sources, Func<string, bool> counts, params string[] references)
    {
        using var workspace = new Workspace();
        string path = NanoCompiler.Compile(
            workspace.PathOf("NanoFilter.Firmware.dll"),
            [.. sources, CounterSource],
            references
        );
        using var image = new MemoryStream(WithCounting(path, counts));

        // The device APIs keep their board in a static, so the probe gets a copy of them.
        var context = new AssemblyLoadContext(null, isCollectible: true);
        Array.ForEach(references, reference => context.LoadFromAssemblyPath(reference));
        return (long[])context.LoadFromStream(image).GetType("Probe")!.GetMethod("Run")!.Invoke(null, null)!;
    }

    private static byte[] WithCounting(string path, Func<string, bool> counts)
    {
        using var module = ModuleDefinition.ReadModule(path);
        MethodDefinition add = module.GetType("Counter").Methods.Single(method => method.Name == "Add"),
            tick = module.GetType("Counter").Methods.Single(method => method.Name == "Tick");
        module
            .GetType("ArrayPort")
            ?.Methods.Single(method => method.Name == "Next")
            .Body.Instructions.Insert(0, Instruction.Create(OpCodes.Call, tick));
        foreach (
            MethodDefinition method in module
                .GetTypes()
                .Where(type => counts(type.FullName))
                .SelectMany(type => type.Methods)
                .Where(method => method.HasBody)
        )
        {
            int[] prices = [.. method.Body.Instructions.Select(PriceOf)];
            prices[0] += Price.CalleeLocal * method.Body.Variables.Count;
            method.Body.SimplifyMacros();
            Instruction[] originals = [.. method.Body.Instructions];
            method.Body.Instructions.Clear();
            foreach ((Instruction original, int price) in originals.Zip(prices))
            {
                // Branches point at the original, so it becomes the start of the counting and a copy does its job.
                var copy = Instruction.Create(OpCodes.Nop);
                (copy.OpCode, copy.Operand) = (original.OpCode, Metered(original.Operand));
                (original.OpCode, original.Operand) = (OpCodes.Ldc_I4, price);
                method.Body.Instructions.Add(original);
                method.Body.Instructions.Add(Instruction.Create(OpCodes.Call, add));
                method.Body.Instructions.Add(copy);
            }
        }

        using var image = new MemoryStream();
        module.Write(image);
        return image.ToArray();

        object? Metered(object? operand) =>
            operand is MethodReference { Name: "Copy", DeclaringType.Name: "Array" } copy
                ? add.DeclaringType.Methods.Single(m => m.Name == "Copy" && m.Parameters.Count == copy.Parameters.Count)
                : operand;
    }

    private static int PriceOf(MethodReference callee) =>
        $"{callee.DeclaringType.Name}.{callee.Name}" switch
        {
            "Array.Copy" or "Array.Clear" => Price.ArrayCopy(0),
            "AdcChannel.ReadValue" or "CodeReader.Invoke" => LoopPrice.AdcRead,
            "DacChannel.WriteValue" => LoopPrice.DacWrite,
            "PwmChannel.set_DutyCycle" => LoopPrice.PwmWrite,
            "HighResTimer.GetCurrent" => LoopPrice.ClockRead,
            "SerialPort.get_BytesToRead" => LoopPrice.UartPoll,
            "SerialPort.Read" => LoopPrice.UartRead,
            "SerialPort.Write" => LoopPrice.UartWrite,
            _ => Price.Call,
        };

    private static int PriceOf(Instruction instruction) =>
        instruction.OpCode.Name.Split('.') switch
        {
            ["call" or "callvirt" or "newobj", ..] => PriceOf((MethodReference)instruction.Operand),
            ["ldc", "i8"] => Price.LongLiteral,
            ["ret"] => 0,
            ["ldc", _] => Price.Plain,
            ["ldc" or "dup" or "pop" or "and" or "or" or "xor" or "ldnull", ..] => Price.Light,
            ["conv", ..] => Price.Conversion,
            ["brtrue" or "brfalse" or "switch", ..] => Price.BranchOnZero,
            _ when instruction.OpCode.FlowControl == FlowControl.Cond_Branch => Price.BranchOnComparison,
            ["ldelem", ..] => Price.LoadElement,
            ["stelem", ..] => Price.StoreElement,
            ["ldfld" or "stfld" or "ldsfld"] => Price.Field,
            _ => Price.Plain,
        };
}
