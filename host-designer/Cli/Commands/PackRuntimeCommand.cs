using System.CommandLine;
using NanoFilter.Design;
using NanoFilter.Formats.Exports;

namespace NanoFilter.Cli;

internal static class PackRuntimeCommand
{
    public static Command Create(Terminal terminal)
    {
        var output = new Option<string>("--output", "-o")
        {
            Description = "The folder for the package",
            HelpName = "DIR",
            Required = true,
        };
        var native = new Option<bool>("--native")
        {
            Description = "Pack NanoFilter.Native, for the native engine",
        };
        var device = new Option<bool>("--device") { Description = "Pack NanoFilter.Device, for nf.config's chip" };
        Option<string> feed = Flags.Text("--source", "FEED", "The NuGet feed or folder");
        Option<string> cache = Flags.Text("--cache", "DIR", "Where to keep the downloads");
        var command = new Command("pack-runtime", "Build the NuGet package that runs filters in your own program.")
        {
            output,
            native,
            device,
            feed,
            cache,
        };
        command.SetAction(parsed =>
        {
            PackedLibrary library = (parsed.GetValue(native), parsed.GetValue(device)) switch
            {
                (true, true) => throw new InputException("--native and --device are two packages.", "Give one."),
                (true, _) => PackedLibrary.Native,
                (_, true) => PackedLibrary.Device,
                _ => PackedLibrary.Runtime,
            };
            BoardConfig config = library == PackedLibrary.Device ? BoardConfig.Find(terminal.Folder) : BoardConfig.None;
            using var interruption = new Interruption(terminal);
            using var toolchain = new Toolchain(parsed.GetValue(cache), parsed.GetValue(feed), interruption.Token);
            ExportedFile package = RuntimePackage.Build(toolchain, library, config);
            new Export(package).WriteTo(parsed.GetRequiredValue(output));
            terminal.Out.WriteLine($"Wrote {Path.Combine(parsed.GetRequiredValue(output), package.Name)}");
        });
        return command.WithExamples("pack-runtime -o packages");
    }
}
