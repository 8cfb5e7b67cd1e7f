using System.Collections.Immutable;
using NanoFilter.Design;
using NanoFilter.Firmware;

namespace NanoFilter.Board;

/// <summary>A setting that a board has otherwise than is wanted, with its values as nf.config has them.</summary>
internal sealed record SettingChange(SettingKey Key, string From, string To);

/// <summary>The settings that the user has stated. For the others a board keeps its own.</summary>
internal sealed record WantedSettings
{
    public static WantedSettings None { get; } = new();

    /// <summary>The nanoFramework image of the board that they are for, as nanoff names it.</summary>
    public string? Target { get; init; }

    public Location? TargetAt { get; init; }

    public Chip Chip => Target is null ? Chip.Esp32 : Chip.OfImage(Target);

    public bool IsEmpty => Given.IsEmpty;

    public string[]? Names => ValueOf(SettingKey.Names) is { } words ? ChannelNames.Unpack(words) : null;

    /// <summary>Those that come from no file, and so hold for one command.</summary>
    public WantedSettings Overrides =>
        this with
        {
            Given = Given.Where(pair => pair.Value.At is null).ToImmutableDictionary(),
        };

    private ImmutableDictionary<SettingKey, (int[] Value, Location? At)> Given { get; init; } = [];

    private int[]? Inputs => ValueOf(SettingKey.InputAdcs) ?? ValueOf(SettingKey.InputAdc);

    public WantedSettings With(SettingKey key, int? value, Location? at = null) =>
        value is { } given ? this with { Given = Given.SetItem(key, ([given], at)) } : this;

    public bool States(SettingKey key) => Given.ContainsKey(key);

    /// <summary>States the inputs, in place of any others. Names that were stated stay with their channels.</summary>
    public WantedSettings WithInputs(int[]? channels, Location? at = null)
    {
        if (channels is null)
        {
            return this;
        }

        WantedSettings next = this with
        {
            Given = Given.Remove(SettingKey.InputAdc).SetItem(SettingKey.InputAdcs, (channels, at)),
        };
        return (Inputs, Names) is ({ } old, [_, ..] names)
            ? next.WithNames(
                channels.Select(channel =>
                    names.ElementAtOrDefault(Array.IndexOf(old, channel)) ?? ChannelNames.Default(channel)
                ),
                at
            )
            : next;
    }

    public WantedSettings WithNames(IEnumerable<string> names, Location? at) =>
        this with
        {
            Given = Given.SetItem(SettingKey.Names, (ChannelNames.Pack(names), at)),
        };

    /// <summary>How many channels a board is to have.</summary>
    public int ChannelsOn(BoardInfo board) => board.Sensor?.Channels ?? Inputs?.Length ?? board.Channels;

    /// <summary>The stated names if they are for a board's channels, or else its own, or the defaults.</summary>
    public string[] NamesOn(BoardInfo board)
    {
        int[] numbers = board.Sensor is null
            ? board.Settings.InputAdcChannels
            : [.. Enumerable.Range(1, board.Channels)];
        bool areForThese = board.Sensor is not null || (Inputs?.SequenceEqual(numbers) ?? true);
        string[] names = (areForThese ? Names : null) ?? ChannelNames.Unpack(board.Settings.NameWords);
        return names.Length == numbers.Length ? names : [.. numbers.Select(ChannelNames.Default)];
    }

    /// <summary>The line that states a setting, if a file does.</summary>
    public Location? LocationOf(SettingKey key) => Given.GetValueOrDefault(key).At;

    public string? TextOf(SettingKey key) => ValueOf(key) is { } value ? key.Text(value) : null;

    /// <summary>A copy of a board's settings, with these in place.</summary>
    public Settings Over(Settings board)
    {
        RequireChip(board.Chip);
        Settings merged = PutInto(board.Copy());
        new PinRules(merged, this).Check();
        return merged;
    }

    /// <summary>The same for a board that has answered, whose channels the names must then fit.</summary>
    public Settings Over(BoardInfo board)
    {
        Settings merged = Over(board.Settings);
        RequireNamesFor(ChannelsOn(board));
        if (board.HasEngine)
        {
            RequireEngineFit(merged);
        }

        return merged;
    }

    /// <summary>Refuses a board of another chip than the stated target's.</summary>
    public void RequireChip(Chip chip)
    {
        if (Target is not null && chip != Chip)
        {
            throw new InputException(
                $"The board is an {chip.Name}, and target = \"{Target}\" is for an {Chip.Name}, which has other pins.",
                $"Connect the right board, or start anew with `{Control.InitTarget} {chip.DefaultImage}`.",
                TargetAt
            );
        }
    }

    /// <summary>Refuses names that are not one for each of so many channels, or else of the stated inputs.</summary>
    public void RequireNamesFor(int? channels = null)
    {
        if (Names is [_, ..] names && (channels ?? Inputs?.Length) is { } count && names.Length != count)
        {
            throw new InputException(
                $"{SettingKey.Names.Name} has {Wording.Count(names.Length, "name")} "
                    + $"for {Wording.Count(count, "input")}.",
                $"Give one for each of {SettingKey.InputAdcs.Name}, or of an app's channels.",
                LocationOf(SettingKey.Names)
            );
        }
    }

    /// <summary>Refuses settings that the native engine cannot serve.</summary>
    public void RequireEngineFit(Settings merged)
    {
        if (!merged.Chip.HasEnginePort)
        {
            throw new InputException(
                $"The native engine has no port for an {merged.Chip.Name}.",
                $"Use the stock firmware there, with no {BoardConfig.EngineKey} = true, or use an {Chip.Esp32.Name}.",
                TargetAt
            );
        }

        if (!merged.Output.SuitsEngine)
        {
            throw new InputException(
                $"The native engine cannot drive output = \"{merged.Output.Name}\".",
                "Give dac or none, or use a stock image without the engine.",
                LocationOf(SettingKey.Output)
            );
        }
    }

    /// <summary>These settings as a file of changes, with <see cref="Settings.Unstated"/> for the others.</summary>
    public int[] ToWords()
    {
        const int Unstated = Settings.Unstated;
        var stated = new Settings(Chip);
        foreach (SettingKey key in SettingKey.All.Where(key => key != SettingKey.Names))
        {
            key.Set(stated, [Unstated]);
        }

        (stated.OutputDacChannel, stated.TestDacChannel, stated.HeapBytes) = (Unstated, Unstated, Unstated);
        int[] words = PutInto(stated).ToWords();
        words[Settings.ChipAt] = Target is null ? Unstated : Chip.Id;
        words[Settings.NamesAt] = Names is null ? Unstated : stated.NameWords.Length;
        Envelope.Seal(words, Settings.Magic, Settings.Format);
        return words;
    }

    public SettingChange[] ChangesTo(BoardInfo board) =>
        [
            .. from key in SettingKey.All
            let own = key.Get(board.Settings)
            where ValueOf(key)?.SequenceEqual(own) == false
            select new SettingChange(key, key.Text(own), TextOf(key)!),
        ];

    /// <remarks>A virtual board's flash knows its chip only from its settings, so even defaults are sent.</remarks>
    public bool MustBeSentTo(BoardInfo board) =>
        ChangesTo(board) is not []
        || (!IsEmpty && board.Health.HasLostSettings)
        || (Chip != Chip.Esp32 && !board.HasSettingsFile);

    /// <summary>Refuses what only a virtual board can be trusted with.</summary>
    public void RequireFitForRealBoard()
    {
        foreach (SettingKey key in new[] { SettingKey.InputAdc, SettingKey.InputAdcs, SettingKey.MonitorAdc })
        {
            if (ValueOf(key) is { } channels && channels.Max() >= Settings.FirstAdc2Channel)
            {
                string which = channels.Length > 1 ? $"has channel {channels.Max()}" : "is";
                throw new InputException(
                    $"{key.Name} = {TextOf(key)} {which} on ADC2, which a real board cannot read while Wi-Fi is on.",
                    $"Give a channel from {PinRules.AdcChannelsOf(Chip)}.",
                    LocationOf(key)
                );
            }
        }
    }

    private int[]? ValueOf(SettingKey key) => Given.GetValueOrDefault(key).Value;

    private Settings PutInto(Settings settings)
    {
        foreach (SettingKey key in SettingKey.All.Where(States))
        {
            key.Set(settings, Given[key].Value);
        }

        return settings;
    }
}
