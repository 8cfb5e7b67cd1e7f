using System.Runtime.Loader;
using NanoFilter.Tests.IlRules;

namespace NanoFilter.Tests.Compiler;

/// <summary>Takes a class with Process, Step, Reset and Prime through all of them, and holds it to the model.</summary>
internal static class StatefulProgram
{
    private const int PrimedSamples = 400;

    /// <param name="filter">What the class should compute.</param>
    /// <param name="create">The C# for a new instance.</param>
    /// <param name="sources">What that needs.</param>
    /// <param name="onNanoClr">Whether to run on the real interpreter, in place of desktop .NET.</param>
    /// <param name="libraries">The assemblies that it needs.</param>
    public static void RequireExact(
        Filter filter,
        string create,
        string[] sources,
        bool onNanoClr,
        params string[] libraries
    )
    {
        int[] input = ExactModel.WideHardSignal(filter);
        int level = -1234 << (filter.SampleBits - 16);
        string type = filter.SampleBits == 16 ? "short" : "int";
        string driver = $$"""
            public static class Driver
            {
                public static int[] Run()
                {
                    {{type}}[] all = {{KernelProgram.ArrayOf(type, input)}}, block = new {{type}}[131];
                    int[] counts = { 1, 64, -5, 7, 0, 131, -1, 33, 2 }, outputs = new int[all.Length + {{PrimedSamples}}];
                    var subject = {{create}};
                    subject.Process(all, new {{type}}[301], 301);
                    subject.Reset();
                    int made = 0, y;
                    for (int at = 0, turn = 0; at < all.Length; turn++)
                    {
                        int count = counts[turn % counts.Length];
                        for (; count < 0 && at < all.Length; count++)
                            if ((y = subject.Step(all[at++])) != int.MinValue + 1) outputs[made++] = y;
                        count = count < 0 || count > all.Length - at ? all.Length - at : count;
                        System.Array.Copy(all, at, block, 0, count);
                        for (int i = 0, end = subject.Process(block, block, count); i < end; i++) outputs[made++] = block[i];
                        at += count;
                    }

                    subject.Prime({{level}});
                    for (int i = 0; i < {{PrimedSamples}}; i++)
                        if ((y = subject.Step({{level}})) != int.MinValue + 1) outputs[made++] = y;
                    int[] used = new int[made];
                    System.Array.Copy(outputs, used, made);
                    return used;
                }

                static void Main()
                {
                    foreach (int y in Run()) System.Console.WriteLine("y " + y);
                    System.Console.WriteLine("done");
                }
            }
            """;
        using var workspace = new Workspace();
        string path = NanoCompiler.Compile(workspace.PathOf("Probe.dll"), [driver, .. sources], libraries);
        if (libraries is [])
        {
            NanoRules.Require(path);
        }

        int[] wanted = ExactModel.Run(filter, input),
            got = onNanoClr
                ? [.. NanoClr.Labelled("y", NanoClr.Run("done", [.. libraries, path]))]
                : RunOnDesktop(path);
        Assert.Equal(wanted, got[..wanted.Length]);
        Assert.Equal(PrimedSamples / filter.Decimation, got.Length - wanted.Length);

        // A random filter may amplify its own rounding, so it is held only to the range in which it settles.
        int[] settled = ExactModel.Run(filter, Enumerable.Repeat(level, 1500 * filter.Decimation))[^300..];
        int room = 2 + settled.Max() - settled.Min();

        // A threshold takes a primed input of 0 for rest, and so warms up.
        bool warmsUp = filter.Stages.Any(stage => stage is ThresholdStage { Parameters: [.., > 0] });
        Assert.All(got[(warmsUp ? ^1 : wanted.Length)..], y => Assert.InRange(y, settled.Min() - room, settled.Max() + room));
    }

    private static int[] RunOnDesktop(string path)
    {
        using var image = new MemoryStream(File.ReadAllBytes(path));
        Type driver = new AssemblyLoadContext(null, isCollectible: true).LoadFromStream(image).GetType("Driver")!;
        return (int[])driver.GetMethod("Run")!.Invoke(null, null)!;
    }
}
