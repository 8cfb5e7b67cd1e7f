using System;
using System.IO;

namespace NanoFilter.Firmware;

/// <summary>The firmware's files. Nothing here throws, so a bad drive cannot stop the board from booting.</summary>
internal static class FlashFiles
{
    public const string Drive = "I:\\";
    public const string SettingsName = "settings.bin";

    /// <summary>New settings, kept here while <see cref="SettingsName"/> is being replaced.</summary>
    public const string SpareSettingsName = "spare.bin";
    public const string TrialSettingsName = "trial.bin";

    /// <summary>Some settings, written through the debugger. The next boot merges them with the others.</summary>
    public const string NewSettingsName = "new-settings.bin";

    /// <summary>Exists from a reboot for the DAC's sake until the DAC opens.</summary>
    public const string RebootMarkName = "rebooted.bin";

    public static string SlotName(int slot) => slot == 0 ? "filter0.bin" : "filter1.bin";

    /// <summary>Null if there is no such file. One that cannot be read as words has none.</summary>
    public static int[]? Read(string name)
    {
        try
        {
            return File.Exists(Drive + name) ? Words.FromBytes(File.ReadAllBytes(Drive + name)) ?? new int[0] : null;
        }
        catch (Exception)
        {
            return new int[0];
        }
    }

    /// <summary>Replaces a file, not atomically, and says whether it then reads back the same.</summary>
    public static bool Write(string name, int[] words)
    {
        try
        {
            File.WriteAllBytes(Drive + name, Words.ToBytes(words));
        }
        catch (Exception)
        {
            return false;
        }

        if (Read(name) is { } stored && Words.AreEqual(stored, words))
        {
            return true;
        }

        // It may be whole all the same, and must not take over at the next boot.
        Delete(name);
        return false;
    }

    /// <summary>Says whether the file is gone.</summary>
    public static bool Delete(string name)
    {
        try
        {
            if (File.Exists(Drive + name))
            {
                File.Delete(Drive + name);
            }

            return !File.Exists(Drive + name);
        }
        catch (Exception)
        {
            return false;
        }
    }
}
