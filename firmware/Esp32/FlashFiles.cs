using System;
using System.IO;

namespace NanoFilter.Firmware;

/// <summary>The firmware's files. A file that cannot be read counts as absent, so the board always boots.</summary>
internal static class FlashFiles
{
    public const string Drive = "I:\\";
    public const string SettingsName = "settings.bin";

    public static string SlotName(int slot) => slot == 0 ? "filter0.bin" : "filter1.bin";

    public static int[]? Read(string name)
    {
        try
        {
            return File.Exists(Drive + name) ? Words.FromBytes(File.ReadAllBytes(Drive + name)) : null;
        }
        catch (Exception)
        {
            return null;
        }
    }

    /// <summary>Replaces a file, not atomically, and says whether it then reads back the same.</summary>
    public static bool Write(string name, int[] words)
    {
        try
        {
            File.WriteAllBytes(Drive + name, Words.ToBytes(words));
            if (Matches(Read(name), words))
            {
                return true;
            }

            // It may be whole all the same, and must not take over at the next boot.
            File.Delete(Drive + name);
            return false;
        }
        catch (Exception)
        {
            return false;
        }
    }

    private static bool Matches(int[]? stored, int[] words)
    {
        if (stored == null || stored.Length != words.Length)
        {
            return false;
        }

        int same = 0;
        while (same < words.Length && stored[same] == words[same])
        {
            same++;
        }

        return same == words.Length;
    }
}
