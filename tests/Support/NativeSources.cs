namespace NanoFilter.Tests.Support;

/// <summary>The native engine's C, and programs made of it.</summary>
internal static class NativeSources
{
    public static string Folder => Repository.PathOf("firmware/Native/InteropAssemblies/NanoFilter.Native");

    public static string[] Core => [Path.Combine(Folder, "nfl_image.c"), Path.Combine(Folder, "nfl_filter.c")];

    /// <summary>Builds the core with further sources and flags under sanitizers. A finding ends the program.</summary>
    public static string Build(Workspace workspace, string sanitizers, params string[] more)
    {
        string program = workspace.PathOf("program");
        string[] flags =
        [
            .. "-std=gnu11 -O1 -g -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror -pthread".Split(' '),
            $"-fsanitize={sanitizers}",
            "-fno-sanitize-recover=all",
            $"-I{Folder}",
            $"-I{Repository.PathOf("firmware/Native/Pc")}",
        ];
        ExternalProgram
            .Run(ExternalProgram.Require("gcc"), workspace.Folder, [.. flags, .. Core, .. more, "-o", program])
            .Expect(0);
        return program;
    }
}
