using System.Runtime.InteropServices;
using System.Text;
using NanoFilter.Design;

namespace NanoFilter.Formats.Files;

/// <summary>Writes a file whole or not at all: a failure, or a kill, leaves the earlier file as it was.</summary>
internal static class OutputFile
{
    public static void WriteText(string path, string text) =>
        Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Lets <paramref name="fill"/> write a draft beside the file, then renames the draft over it.</summary>
    public static void Write(string path, Action<Stream> fill)
    {
        if (path.Length == 0 || Directory.Exists(path))
        {
            throw new InputException($"The output \"{path}\" is not a file name.", "Name a file to write.");
        }

        try
        {
            if (IsDevice(path))
            {
                using var device = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
                fill(device);
            }
            else
            {
                Replace(FollowLinks(path), fill);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new DeviceException(
                $"The file could not be written: {error.Message}",
                "Check the folder, its permissions and the free space.",
                new Location(path)
            );
        }
    }

    /// <summary>Refuses an output that would replace one of the command's own inputs.</summary>
    public static void RequireDistinct(string outputPath, params ReadOnlySpan<string> inputPaths)
    {
        foreach (string inputPath in inputPaths)
        {
            if (
                File.Exists(outputPath)
                && File.Exists(inputPath)
                && !IsDevice(outputPath)
                && string.Equals(
                    FollowLinks(outputPath),
                    FollowLinks(inputPath),
                    OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase
                )
            )
            {
                throw new InputException(
                    "The output would replace this input.",
                    "Give the output another name.",
                    new Location(inputPath)
                );
            }
        }
    }

    private static void Replace(string fullPath, Action<Stream> fill)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(fullPath)!);
        string draftPath = $"{fullPath}.{Environment.ProcessId}.part";

        // Ctrl+C ends the process without running the finally block, and a draft can be gigabytes.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => File.Delete(draftPath));
        try
        {
            using (var draft = new FileStream(draftPath, FileMode.Create, FileAccess.ReadWrite, FileShare.Delete))
            {
                fill(draft);
            }

            if (!OperatingSystem.IsWindows() && File.Exists(fullPath))
            {
                File.SetUnixFileMode(draftPath, File.GetUnixFileMode(fullPath));
            }

            File.Move(draftPath, fullPath, overwrite: true);
        }
        finally
        {
            File.Delete(draftPath);
        }
    }

    // Renaming over /dev/null or /dev/stdout would replace the device itself.
    private static bool IsDevice(string path) =>
        Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd" or "/proc/self/fd";

    private static string FollowLinks(string path)
    {
        var file = new FileInfo(path);
        return (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true) ?? file).FullName;
    }
}
