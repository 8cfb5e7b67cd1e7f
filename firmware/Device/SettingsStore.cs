using nanoFramework.Runtime.Native;

namespace NanoFilter.Firmware;

/// <summary>The settings in flash. They change only at a reboot, and a power cut leaves the old or the new.</summary>
internal sealed class SettingsStore
{
    public const int BaudTrialSeconds = 10;

    /// <summary>Someone has to move the wires.</summary>
    public const int PinsTrialSeconds = 60;

    private readonly Settings _defaults = new(Chip.OfImage(SystemInfo.TargetName));
    private readonly long _trialEndMicros;
    private bool _isOutdated;

    public SettingsStore()
    {
        Settings? stored = Read(FlashFiles.SettingsName) ?? Read(FlashFiles.SpareSettingsName);
        if (FlashFiles.Read(FlashFiles.NewSettingsName) is { } changes)
        {
            // The file goes last, so that after a power cut it is merged again.
            Settings? merged = (stored ?? _defaults).With(changes);
            stored = merged ?? stored;
            if (merged == null || Replace(merged.ToWords()))
            {
                FlashFiles.Delete(FlashFiles.NewSettingsName);
            }
        }

        Current = stored ?? _defaults;
        Origin =
            stored != null ? SettingsOrigin.Stored
            : FlashFiles.Read(FlashFiles.SettingsName) == null ? SettingsOrigin.Defaults
            : SettingsOrigin.DefaultsForDamagedFile;

        // The file goes before it is used, so that any later boot falls back.
        Settings? trial = Read(FlashFiles.TrialSettingsName);
        if (FlashFiles.Delete(FlashFiles.TrialSettingsName) && trial != null)
        {
            int seconds = trial.HasPinsOf(Current) ? BaudTrialSeconds : PinsTrialSeconds;
            _trialEndMicros = Clock.Micros() + seconds * 1_000_000L;
            Current = trial;
            Origin = SettingsOrigin.Trial;
        }
    }

    public Settings Current { get; private set; }

    public SettingsOrigin Origin { get; private set; }

    /// <summary>Whether other settings are due: new ones, or the old ones after a trial.</summary>
    public bool NeedsReboot =>
        _isOutdated || (Origin == SettingsOrigin.Trial && Clock.MicrosSince(_trialEndMicros) > 0);

    /// <summary>Gives up settings with which the link would not open.</summary>
    public void FallBack()
    {
        _isOutdated = Origin == SettingsOrigin.Trial;
        Current = _defaults;
        Origin = SettingsOrigin.DefaultsForFailedLink;
    }

    public Refusal Store(int[] words)
    {
        Settings? next = _defaults.With(words);
        if (next == null)
        {
            return Refusal.BadArgument;
        }

        bool keepsLink = next.HasLinkOf(Current) && Origin != SettingsOrigin.Trial;
        bool isWritten = keepsLink ? Replace(words) : FlashFiles.Write(FlashFiles.TrialSettingsName, words);
        _isOutdated |= isWritten;
        return isWritten ? Refusal.None : Refusal.FlashFailed;
    }

    public Refusal Confirm()
    {
        if (Origin != SettingsOrigin.Trial)
        {
            return Refusal.NotStarted;
        }

        if (!Replace(Current.ToWords()))
        {
            return Refusal.FlashFailed;
        }

        Origin = SettingsOrigin.Stored;
        return Refusal.None;
    }

    private Settings? Read(string name) => FlashFiles.Read(name) is { } words ? _defaults.With(words) : null;

    /// <summary>A file that holds the only whole copy is never written to.</summary>
    private bool Replace(int[] words)
    {
        bool isSpareInUse = Read(FlashFiles.SettingsName) == null && Read(FlashFiles.SpareSettingsName) != null;
        if (
            !(isSpareInUse || FlashFiles.Write(FlashFiles.SpareSettingsName, words))
            || !FlashFiles.Write(FlashFiles.SettingsName, words)
        )
        {
            return false;
        }

        FlashFiles.Delete(FlashFiles.SpareSettingsName);
        return true;
    }
}
