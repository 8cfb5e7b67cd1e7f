using NanoFilter.Design;

namespace NanoFilter.Formats.Files;

/// <summary>Opens the files that a user names, turning a wrong name into an input error.</summary>
internal static class InputFile
{
    public static FileStream Open(string path)
    {
        InputGuard.Add(path);
        if (Directory.Exists(path))
        {
            throw new InputException("This is a folder.", "Name a file.", new Location(path));
        }

        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception error)
            when (error
                    is FileNotFoundException
                        or DirectoryNotFoundException
                        or PathTooLongException
                        or ArgumentException
            )
        {
            throw new InputException("There is no such file.", "Check the name and the folder.", new Location(path));
        }
        catch (UnauthorizedAccessException)
        {
            throw new InputException("The file may not be read.", "Check its permissions.", new Location(path));
        }
    }

    /// <summary>Reads all of a small text file.</summary>
    public static string ReadText(string path, int maxBytes)
    {
        using FileStream file = Open(path);
        return ReadText(file, path, maxBytes);
    }

    public static string ReadText(Stream file, string path, int maxBytes)
    {
        byte[] bytes = new byte[file.CanSeek && file.Length > 0 ? Math.Min(file.Length, maxBytes) + 1 : maxBytes + 1];
        int count = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return count <= maxBytes ? TextFile.Decode(bytes[..count]) : throw TooLarge(path, maxBytes);
    }

    public static InputException TooLarge(string path, int maxBytes) =>
        new(
            $"The file is over the limit of {maxBytes / 1024} KiB.",
            "Check that it is the right file.",
            new Location(path)
        );
}
