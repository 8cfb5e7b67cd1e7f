using System.CommandLine;

namespace NanoFilter.Cli;

internal static class InitCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string?>("DIR")
        {
            Description = "The folder, old or new [default: the working folder]",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var firmware = new Option<bool>("--firmware") { Description = "Also write the firmware's project" };
        var app = new Option<bool>("--app") { Description = "Also write a program that filters your own sensor" };
        Option<string> target = Flags.Text(
            "--target",
            "NAME",
            $"The board's nanoFramework image, or its chip: {Targets.ChipNames} [default: {BoardConfig.DefaultTarget}]"
        );
        var command = new Command("init", "Start a folder with nf.config and a spec. It never replaces a file.")
        {
            folder,
            target,
            app,
            firmware,
        };
        command.SetAction(parsed =>
        {
            var project = new ProjectFolder(parsed.GetValue(folder) ?? terminal.Folder);
            foreach ((string name, bool isNew) in project.AddStarter(parsed.GetValue(target), parsed.GetValue(app)))
            {
                terminal.Out.WriteLine(isNew ? $"Wrote {name}." : $"Kept {name}.");
            }

            if (parsed.GetValue(app))
            {
                terminal.Out.WriteLine(
                    project.RunsApp
                        ? $"Read your sensor in {AppTemplate.Folder}/Program.cs; docs/own-sensor.md says how."
                        : $"To use the app, add {BoardConfig.ProjectKey} = \"{AppTemplate.Folder}\" "
                            + $"to {BoardConfig.FileName}."
                );
            }

            if (parsed.GetValue(firmware))
            {
                terminal.Out.WriteLine(
                    $"""
                    Wrote {project.AddFirmware(terminal.Work)} files under firmware/.
                    For the emulator: dotnet build firmware/Emulated
                    For a board: nanofilter deploy {ProjectTemplate.SpecName} --port PORT
                    """
                );
            }

            terminal.Out.WriteLine($"Try it there: nanofilter hil {ProjectTemplate.SpecName} --port emulator");
        });
        return command.WithExamples(
            "init",
            "init --target ESP32_C3",
            "init my-scale --app",
            "init my-board --firmware"
        );
    }
}
