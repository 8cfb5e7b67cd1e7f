using System.Security;

namespace NanoFilter.Emulator;

/// <summary>What desktop .NET throws when an app reaches for a part of nanoFramework that only a board has.</summary>
internal static class MissingHardware
{
    /// <summary>A native method is a security error, and the rest are types that the desktop lacks.</summary>
    public static bool IsShownBy(Exception error) =>
        error is SecurityException or TypeLoadException or MissingMemberException or BadImageFormatException
        || error is FileNotFoundException { FileName: not null } or FileLoadException
        || (error is TypeInitializationException { InnerException: { } inner } && IsShownBy(inner));

    /// <summary>Runs an app's code, and says whether it got by without a board.</summary>
    public static bool Spares(Action code)
    {
        try
        {
            code();
            return true;
        }
        catch (Exception error) when (IsShownBy(error))
        {
            return false;
        }
    }
}
