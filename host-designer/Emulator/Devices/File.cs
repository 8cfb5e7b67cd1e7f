using NanoFilter.Devices;

namespace System.IO;

/// <summary>Stands in for nanoFramework.System.IO.FileSystem, on the internal flash drive.</summary>
internal static class File
{
    private const string Drive = "I:\\";

    public static bool Exists(string path) => Board.Locator().ReadFile(NameOf(path)) != null;

    public static byte[] ReadAllBytes(string path) =>
        Board.Locator().ReadFile(NameOf(path)) ?? throw new IOException("There is no such file.");

    public static void WriteAllBytes(string path, byte[] bytes) => Board.Locator().WriteFile(NameOf(path), bytes);

    public static void Delete(string path) => Board.Locator().WriteFile(NameOf(path), null);

    /// <summary>It will not replace a file, so there is no atomic way to do that.</summary>
    public static void Move(string sourceFileName, string destFileName)
    {
        if (Exists(destFileName))
        {
            throw new IOException("The target exists.");
        }

        WriteAllBytes(destFileName, ReadAllBytes(sourceFileName));
        Delete(sourceFileName);
    }

    private static string NameOf(string path) =>
        path.Length > Drive.Length && path.Substring(0, Drive.Length) == Drive
            ? path.Substring(Drive.Length)
            : throw new IOException("The only drive is I:\\.");
}
