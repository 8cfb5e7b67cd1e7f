namespace NanoFilter.Tests.Support;

/// <summary>The native core, with its assembly, as an Xtensa program for qemu-user, by Debian's tools.</summary>
internal sealed class XtensaProgram
{
    private const string Compiler = "clang-22",
        Linker = "xtensa-lx106-elf-ld",
        Emulator = "qemu-xtensa";

    /// <summary>The ESP32's options. This compiler knows the chip's name only when it assembles.</summary>
    private const string Features = "density windowed loop mul16 mul32 mul32high div32 nsa minmax sext clamps s32c1i";

    private readonly Workspace _workspace;

    /// <summary>Builds the core with further C sources. Skips the test if a tool is missing.</summary>
    public XtensaProgram(Workspace workspace, params string[] sources)
    {
        _workspace = workspace;
        Array.ForEach([Compiler, Linker, Emulator], tool => ExternalProgram.Require(tool));
        string folder = Repository.PathOf("tests/Native/Xtensa");
        foreach (string header in (string[])["stdio.h", "stdlib.h", "string.h"])
        {
            workspace.Write(header, $"#include \"{folder}/libc.h\"\n");
        }

        string[] objects =
        [
            .. NativeSources
                .Core.Concat([Path.Combine(NativeSources.Folder, "nfl_xtensa.S"), .. sources])
                .Concat([$"{folder}/libc.c", $"{folder}/start.s"])
                .Select(source => Compile(source, $"{folder}/high_multiply.s")),
        ];
        Start(Linker, ["--no-relax", "-T", $"{folder}/program.ld", .. objects, "-o", "program"]);
    }

    /// <summary>Only when it takes one step at a time does QEMU get MAC16's loads right.</summary>
    public void Run(params string[] args) => Start(Emulator, ["-singlestep", "program", .. args]);

    /// <summary>Runs it, and returns the number of instructions that the product's own code took.</summary>
    public int Count(params string[] args)
    {
        const string Tracing = "-singlestep -d exec,nochain -dfilter 0x400000+0x10000 -D trace program";
        Start(Emulator, [.. Tracing.Split(' '), .. args]);
        return File.ReadLines(_workspace.PathOf("trace")).Count();
    }

    private string Compile(string source, string macros)
    {
        string name = Path.GetFileNameWithoutExtension(source);
        Start(
            Compiler,
            [
                .. source.EndsWith(".c", StringComparison.Ordinal)
                    ? (string[])["-S"]
                    : ["-E", "-x", "assembler-with-cpp"],
                .. "--target=xtensa -O2 -ffreestanding -nostdlibinc -I. -DNFL_HAS_XTENSA_KERNELS=1".Split(' '),
                .. "-fno-addrsig -fno-jump-tables -fno-asynchronous-unwind-tables".Split(' '),
                .. Features.Split(' ').SelectMany(one => $"-Xclang -target-feature -Xclang +{one}".Split(' ')),
                $"-I{NativeSources.Folder}",
                source,
                "-o",
                "code",
            ]
        );
        _workspace.Write("code.s", File.ReadAllText(macros) + File.ReadAllText(_workspace.PathOf("code")));
        Start(Compiler, ["--target=xtensa", "-mcpu=esp32", "-c", "code.s", "-o", $"{name}.o"]);
        return $"{name}.o";
    }

    private void Start(string program, string[] args) =>
        ExternalProgram.Run(program, _workspace.Folder, args).Expect(0);
}
