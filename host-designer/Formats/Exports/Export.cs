using System.Text;
using NanoFilter.Design;
using NanoFilter.Formats.Files;

namespace NanoFilter.Formats.Exports;

/// <summary>One file of an export. Its name has no folder.</summary>
internal sealed record ExportedFile(string Name, byte[] Bytes)
{
    public ExportedFile(string name, string text)
        : this(name, Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\n").TrimEnd('\n') + "\n")) { }
}

/// <summary>What a target makes of a filter. It is complete before anything is written.</summary>
internal sealed record Export(params IReadOnlyList<ExportedFile> Files)
{
    /// <summary>What was chosen and why, and how to use the files.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Writes every file or none.</summary>
    public void WriteTo(string folder)
    {
        if (folder.Length == 0 || File.Exists(folder))
        {
            throw new InputException($"The output \"{folder}\" is not a folder.", "Name a folder for the files.");
        }

        WriteFrom(0);

        // The writes nest, so every draft is on disk before the first one replaces an earlier file.
        void WriteFrom(int index)
        {
            if (index < Files.Count)
            {
                OutputFile.Write(Path.Combine(folder, Files[index].Name), draft =>
                {
                    draft.Write(Files[index].Bytes);
                    draft.Flush();
                    WriteFrom(index + 1);
                });
            }
        }
    }
}
