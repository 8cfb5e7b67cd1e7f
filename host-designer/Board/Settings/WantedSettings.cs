using System.Collections.Immutable;
using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>A setting that a board has otherwise than is wanted.</summary>
internal sealed record SettingChange(SettingKey Key, SettingValue From, SettingValue To);

/// <summary>The settings that the user has stated. For the others a board keeps its own.</summary>
internal sealed class WantedSettings
{
    private readonly ImmutableDictionary<SettingKey, (SettingValue Value, Location? At)> _given;

    private WantedSettings(ImmutableDictionary<SettingKey, (SettingValue, Location?)> given) => _given = given;

    public static WantedSettings None { get; } = new([]);

    public bool IsEmpty => _given.IsEmpty;

    /// <summary>Whether some are stated and some are not.</summary>
    public bool IsPartial => !IsEmpty && ToWords().AsSpan(..^1).Contains(Settings.Unstated);

    /// <summary>Those that come from no file, and so hold for one command.</summary>
    public WantedSettings Overrides => new(_given.Where(pair => pair.Value.At is null).ToImmutableDictionary());

    public WantedSettings With(SettingKey key, int? value, Location? at = null) =>
        value is { } given ? new(_given.SetItem(key, (given, at))) : this;

    public bool States(SettingKey key) => _given.ContainsKey(key);

    /// <summary>States the inputs, in place of any single one.</summary>
    public WantedSettings WithInputs(int[]? channels, Location? at = null) =>
        channels is null
            ? this
            : new(_given.Remove(SettingKey.InputAdc).SetItem(SettingKey.InputAdcs, (new(channels), at)));

    /// <summary>How many inputs a board is to have.</summary>
    public int ChannelsOn(BoardInfo board) =>
        _given.TryGetValue(SettingKey.InputAdcs, out var inputs) ? inputs.Value.Numbers.Length
        : _given.ContainsKey(SettingKey.InputAdc) ? 1
        : board.Channels;

    /// <summary>The line that states a setting, if a file does.</summary>
    public Location? LocationOf(SettingKey key) => _given.GetValueOrDefault(key).At;

    /// <summary>A copy of a board's settings, with these in place.</summary>
    public Settings Over(Settings board)
    {
        var merged = new Settings();
        foreach (SettingKey key in SettingKey.All)
        {
            key.Set(merged, key.Get(board));
        }

        foreach (SettingKey key in SettingKey.All.Where(_given.ContainsKey))
        {
            key.Set(merged, _given[key].Value);
        }

        RequireDistinctPins(merged);
        return merged;
    }

    /// <summary>These settings as a file, with <see cref="Settings.Unstated"/> for each of the others.</summary>
    public int[] ToWords()
    {
        const int Unstated = Settings.Unstated;
        var stated = new Settings();
        foreach (SettingKey key in SettingKey.All)
        {
            key.Set(stated, Unstated);
        }

        (stated.OutputDacChannel, stated.TestDacChannel, stated.HeapBytes) = (Unstated, Unstated, Unstated);
        foreach (SettingKey key in SettingKey.All.Where(_given.ContainsKey))
        {
            key.Set(stated, _given[key].Value);
        }

        return stated.ToWords();
    }

    public SettingChange[] ChangesTo(BoardInfo board) =>
        [
            .. from key in SettingKey.All
            where _given.ContainsKey(key) && _given[key].Value != key.Get(board.Settings)
            select new SettingChange(key, key.Get(board.Settings), _given[key].Value),
        ];

    public bool MustBeSentTo(BoardInfo board) =>
        !IsEmpty && (board.Health.HasLostSettings || ChangesTo(board) is not []);

    /// <summary>Refuses what only a virtual board can be trusted with.</summary>
    public void RequireFitForRealBoard()
    {
        foreach (SettingKey key in new[] { SettingKey.InputAdc, SettingKey.InputAdcs, SettingKey.MonitorAdc })
        {
            if (_given.TryGetValue(key, out var given) && given.Value.Numbers.Max() >= Settings.FirstAdc2Channel)
            {
                string which = given.Value.Numbers.Length > 1 ? $"has channel {given.Value.Numbers.Max()}" : "is";
                throw new InputException(
                    $"{key.Name} = {given.Value} {which} on ADC2, which a real board cannot read while Wi-Fi is on.",
                    "Give a channel from 0 to 7, such as 6 (GPIO34) or 7 (GPIO35).",
                    given.At
                );
            }
        }
    }

    private void RequireDistinctPins(Settings settings)
    {
        int[] inputs = settings.InputAdcChannels;
        bool isList = inputs.Length > 1 || _given.ContainsKey(SettingKey.InputAdcs);
        SettingKey inputKey = isList ? SettingKey.InputAdcs : SettingKey.InputAdc;

        // A list of inputs may take the monitor's pin, which only the analog test needs. So may one on a board already.
        bool mayShare = isList || !(_given.ContainsKey(inputKey) || _given.ContainsKey(SettingKey.MonitorAdc));
        int[] monitor = mayShare && inputs.Contains(settings.MonitorAdcChannel) ? [] : [settings.MonitorAdcChannel];
        (SettingKey Key, int Gpio)[] pins =
        [
            (SettingKey.TxPin, settings.TxPin),
            (SettingKey.RxPin, settings.RxPin),
            .. inputs.Select(channel => (inputKey, Esp32Pins.OfAdc(channel))),
            .. monitor.Select(channel => (SettingKey.MonitorAdc, Esp32Pins.OfAdc(channel))),
            (SettingKey.OutputDac, Esp32Pins.OfDac(settings.OutputDacChannel)),
            (SettingKey.TestDac, Esp32Pins.OfDac(settings.TestDacChannel)),
        ];
        if (pins.GroupBy(pin => pin.Gpio, pin => pin.Key).FirstOrDefault(keys => keys.Count() > 1) is { } shared)
        {
            throw new InputException(
                $"{string.Join(" and ", shared.Select(key => key.Name))} both use GPIO{shared.Key}.",
                shared.Contains(SettingKey.InputAdcs) && shared.Key is 32 or 33
                    ? "For ADC channels 4 and 5, move the link, such as to tx_pin = 18 and rx_pin = 19."
                    : "Give each a pin of its own.",
                shared.Select(LocationOf).MaxBy(at => at?.Line)
            );
        }
    }
}
