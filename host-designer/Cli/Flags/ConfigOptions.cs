using System.CommandLine;
using System.Globalization;
using NanoFilter.Design;

namespace NanoFilter.Cli;

/// <summary>The flags that choose nf.config and override it.</summary>
internal sealed class ConfigOptions
{
    private readonly Option<string> _config = Flags.Text(
        "--config",
        "FILE",
        "Board settings [default: the nearest nf.config upward]"
    );

    private readonly Option<string> _baud = Flags.Text("--baud", "N", "The link's speed");
    private readonly Option<string> _adcZero = Flags.Text("--adc-zero", "CODE", "The ADC code of zero");
    private readonly Option<string> _inputs = Flags.Text(
        "--input-adc-channels",
        "6,7,3",
        "The ADC channels to sample. The first drives the output"
    );

    public ConfigOptions(Command command) => Array.ForEach([_config, _baud, _adcZero, _inputs], command.Options.Add);

    public BoardConfig Load(ParseResult parsed, Terminal terminal)
    {
        terminal.ConfigPath = parsed.GetValue(_config);
        BoardConfig config = BoardConfig.Of(terminal.Work);
        return config with
        {
            Wanted = config
                .Wanted.With(SettingKey.Baud, Flags.Whole(parsed, _baud, BoardConfig.MinBaud, BoardConfig.MaxBaud))
                .With(SettingKey.AdcZero, Flags.Whole(parsed, _adcZero, 0, BoardConfig.MaxAdcZero))
                .WithInputs(parsed.GetValue(_inputs) is { } list ? InputsIn(list) : null),
        };
    }

    private int[] InputsIn(string list)
    {
        string stated = $"{_inputs.Name} {Wording.Quote(list)}";
        int[] channels =
        [
            .. from item in list.Trim('[', ']').Split(',')
            select int.TryParse(item, CultureInfo.InvariantCulture, out int channel)
                ? channel
                : throw new InputException($"{stated} is not a list of whole numbers.", "Write it as 6,7,3."),
        ];
        return BoardConfig.FaultInInputs(channels) is var (problem, fix)
            ? throw new InputException($"{stated} {problem}.", fix)
            : channels;
    }
}
