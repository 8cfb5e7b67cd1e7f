using System.Runtime.InteropServices;
using NanoFilter.Firmware;

namespace NanoFilter.Tests.Support;

/// <summary>The files that tests/Native/run_filters.c reads and writes.</summary>
internal static class CoreCases
{
    public static string Source => Repository.PathOf("tests/Native/run_filters.c");

    /// <summary>Has a build of that program answer the cases. It is given the names of the two files.</summary>
    public static (Refusal Status, int[] Output)[] Answer(
        Workspace workspace,
        (int[] Image, int[] Input)[] cases,
        Func<int> nextBlock,
        Action<string[]> run
    )
    {
        int[] words =
        [
            .. cases.SelectMany(one =>
                (int[])[nextBlock(), one.Image.Length, .. one.Image, one.Input.Length, .. one.Input]
            ),
        ];
        workspace.Write("cases", MemoryMarshal.AsBytes(words.AsSpan()).ToArray());
        run(["cases", "answers"]);
        var answers = new Queue<int>(
            MemoryMarshal.Cast<byte, int>(File.ReadAllBytes(workspace.PathOf("answers"))).ToArray()
        );
        return Array.ConvertAll(cases, _ =>
        {
            var status = (Refusal)answers.Dequeue();
            int count = status == Refusal.None ? answers.Dequeue() : 0;
            return (status, Enumerable.Range(0, count).Select(_ => answers.Dequeue()).ToArray());
        });
    }
}
