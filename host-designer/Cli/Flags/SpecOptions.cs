using System.CommandLine;
using NanoFilter.Formats.Specs;

namespace NanoFilter.Cli;

/// <summary>A spec, and changes to its keys.</summary>
internal sealed class SpecOptions
{
    private readonly Argument<string> _path = new("SPEC")
    {
        Description = "The spec, in TOML, or - for standard input.",
    };
    private readonly Option<string[]> _settings = Settings();

    public SpecOptions(Command command)
    {
        command.Arguments.Add(_path);
        command.Options.Add(_settings);
    }

    public static Option<string[]> Settings() =>
        new("--set")
        {
            Description = "Change a key, as in rate=500 or 2.ripple_db=0.1. KEY= removes it. May be repeated.",
            HelpName = "KEY=VALUE",
        };

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(_path);

    public SpecFile Read(ParseResult parsed, Work work) =>
        Designing.ReadSpec(Path(parsed), parsed.GetValue(_settings) ?? [], work);
}
