using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>Refuses, by its key, a setting that the chip cannot have or that takes another's pin.</summary>
/// <param name="settings">A board's own, with the wanted ones in place.</param>
/// <param name="wanted">Those that the user has stated.</param>
internal sealed class PinRules(Settings settings, WantedSettings wanted)
{
    private readonly Chip _chip = settings.Chip;

    private SettingKey InputKey =>
        settings.InputAdcChannels.Length > 1 || wanted.States(SettingKey.InputAdcs)
            ? SettingKey.InputAdcs
            : SettingKey.InputAdc;

    /// <summary>Pins are an ESP32's until a target says otherwise, which may be the real mistake.</summary>
    private string TargetHint =>
        wanted.Target is null && _chip == Chip.Esp32 ? " For another chip, name its target in nf.config." : "";

    /// <summary>The ADC channels that a real board can read, and their pins.</summary>
    public static string AdcChannelsOf(Chip chip)
    {
        int[] pins = [.. chip.AdcPins.Take(Settings.FirstAdc2Channel).Where(pin => pin != Chip.NoPin)];
        return $"0 to {pins.Length - 1}, which are GPIO{Ranges(pins)}";
    }

    public void Check()
    {
        CheckDac();
        CheckAdcChannels(InputKey, settings.InputAdcChannels);
        if (settings.Output == OutputKind.Dac || wanted.States(SettingKey.MonitorAdc))
        {
            CheckAdcChannels(SettingKey.MonitorAdc, [settings.MonitorAdcChannel]);
        }

        Use[] uses = [.. Uses()];
        foreach (Use use in uses.Where(use => wanted.States(use.Key)))
        {
            if (Obstacle(use) is { } obstacle)
            {
                string verb = use.IsAdc ? "is on" : "names";
                throw Error(use.Key, $"{verb} GPIO{use.Gpio}, which {obstacle}", Others(use, uses));
            }
        }

        if (uses.GroupBy(use => use.Gpio).FirstOrDefault(users => users.Count() > 1) is { } shared)
        {
            Use movable = shared.OrderBy(use => use.IsAdc || use.IsDac).ThenBy(use => use.IsLink).First();
            throw new InputException(
                $"{string.Join(" and ", shared.Select(use => use.Key.Name))} both use GPIO{shared.Key}.",
                "Give each a pin of its own." + (movable.IsAdc || movable.IsDac ? "" : $" {Others(movable, uses)}"),
                shared.Select(use => wanted.LocationOf(use.Key)).MaxBy(at => at?.Line)
            );
        }
    }

    /// <summary>Such as "36 to 39, 32, 33".</summary>
    private static string Ranges(IEnumerable<int> numbers) =>
        string.Join(
            ", ",
            from each in numbers.Index()
            group each.Item by each.Item - each.Index into run
            select run.Count() > 2 ? $"{run.First()} to {run.Last()}" : string.Join(", ", run)
        );

    private void CheckDac()
    {
        if (settings.Output == OutputKind.Dac && !_chip.HasDac)
        {
            throw Error(SettingKey.Output, $"needs a DAC, and an {_chip.Name} has none", "Give pwm, pin or none.");
        }

        if (!_chip.HasDac && SettingKey.OfDac.FirstOrDefault(wanted.States) is { } key)
        {
            throw Error(
                key,
                $"is for a chip with a DAC, and an {_chip.Name} has none",
                $"Remove {Wording.List([.. SettingKey.OfDac.Where(wanted.States).Select(each => each.Name)])}. "
                    + "Its output is pwm, pin or none, with output_pin."
            );
        }

        // Only a DAC has another pin than the stated one.
        if (wanted.States(SettingKey.OutputPin) && settings.OutputPin != settings.OutputGpio)
        {
            throw _chip.DacPins.Contains(settings.OutputPin)
                ? Error(SettingKey.OutputPin, $"is not the pin of {SettingKey.OutputDac.Name}", "Remove one of them.")
                : Error(
                    SettingKey.OutputPin,
                    "has no DAC",
                    $"Give {string.Join(" or ", _chip.DacPins)}, or put output = \"pwm\" or \"pin\" beside it."
                );
        }
    }

    private void CheckAdcChannels(SettingKey key, int[] channels)
    {
        if (channels.Where(channel => !_chip.IsAdcChannel(channel)).ToArray() is [var wrong, ..])
        {
            int meant = wrong == Chip.NoPin ? -1 : Array.IndexOf(_chip.AdcPins, wrong);
            throw Error(
                key,
                $"{(channels.Length > 1 ? $"has {wrong}, which is" : "is")} not an ADC channel of an {_chip.Name}",
                meant >= 0
                    ? $"Give the channel, not the GPIO: GPIO{wrong} is channel {meant}."
                    : $"Give {AdcChannelsOf(_chip)}.{TargetHint}"
            );
        }
    }

    private IEnumerable<Use> Uses()
    {
        yield return new(SettingKey.TxPin, settings.TxPin);
        yield return new(SettingKey.RxPin, settings.RxPin);
        foreach (int channel in settings.InputAdcChannels)
        {
            yield return new(InputKey, _chip.AdcPins[channel]);
        }

        if (settings.Output is OutputKind.Pwm or OutputKind.Pin)
        {
            yield return new(SettingKey.OutputPin, settings.OutputPin);
        }
        else if (settings.Output == OutputKind.Dac)
        {
            // A list of inputs may take the monitor's pin, which only `hil` needs. So may an unstated one.
            bool mayShare =
                InputKey == SettingKey.InputAdcs || !(wanted.States(InputKey) || wanted.States(SettingKey.MonitorAdc));
            if (!mayShare || !settings.InputAdcChannels.Contains(settings.MonitorAdcChannel))
            {
                yield return new(SettingKey.MonitorAdc, _chip.AdcPins[settings.MonitorAdcChannel]);
            }

            yield return new(SettingKey.OutputDac, settings.OutputGpio);
            yield return new(SettingKey.TestDac, _chip.DacPins[settings.TestDacChannel]);
        }
    }

    /// <summary>Why a GPIO cannot do a job, or null if it can.</summary>
    private string? Obstacle(Use use)
    {
        bool Is(long pins) => Chip.Holds(pins, use.Gpio);
        bool hasPsram = wanted.Target?.Contains(_chip.PsramMark, StringComparison.OrdinalIgnoreCase) ?? false,
            isConsole = use.Gpio == _chip.ConsoleTxPin || use.Gpio == _chip.ConsoleRxPin;
        return !Is(_chip.Pins) ? $"does not exist on an {_chip.Name}"
            : Is(_chip.FlashPins) ? $"is wired to the flash chip of an {_chip.Name}"
            : Is(_chip.PsramPins) && hasPsram ? $"is wired to the PSRAM of {wanted.Target}"
            : Is(_chip.UsbPins) ? $"is the native USB of an {_chip.Name}"
            : Is(_chip.InputOnlyPins) && use.IsDriven ? $"can only be an input on an {_chip.Name}"
            : use.IsLink ? null
            : isConsole ? "is the console, where the debugger answers"
            : use.Gpio == _chip.BootPin && settings.TxPin == _chip.ConsoleTxPin
                ? "is the BOOT pin, where a link on the console parks its UARTs"
            : null;
    }

    private string Others(Use use, Use[] uses)
    {
        IEnumerable<int> free = Enumerable
            .Range(0, 64)
            .Where(gpio => Obstacle(use with { Gpio = gpio }) is null && gpio != _chip.BootPin)
            .Except([_chip.ConsoleTxPin, _chip.ConsoleRxPin, .. uses.Select(other => other.Gpio)]);
        return (use.IsAdc ? $"Give {AdcChannelsOf(_chip)}." : $"Free for {use.Key.Name}: {Ranges(free)}.") + TargetHint;
    }

    private InputException Error(SettingKey key, string problem, string fix) =>
        new(
            $"{key.Name} = {wanted.TextOf(key) ?? key.Text(key.Get(settings))} {problem}.",
            fix,
            wanted.LocationOf(key)
        );

    private readonly record struct Use(SettingKey Key, int Gpio)
    {
        public bool IsLink => Key == SettingKey.TxPin || Key == SettingKey.RxPin;

        public bool IsDriven => Key == SettingKey.TxPin || Key == SettingKey.OutputPin;

        public bool IsDac => Key == SettingKey.OutputDac || Key == SettingKey.TestDac;

        public bool IsAdc => !IsLink && !IsDriven && !IsDac;
    }
}
