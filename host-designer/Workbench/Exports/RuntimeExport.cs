using System.Text;
using NanoFilter.Compiler;
using NanoFilter.Design;
using NanoFilter.Firmware;
using NanoFilter.Formats.Exports;

namespace NanoFilter.Workbench;

/// <summary>A filter's image for NanoFilter.Runtime, as a file and as a class, and that library as source.</summary>
internal static class RuntimeExport
{
    public const string DefaultClass = "FilterImage";

    private const int BytesPerLine = 16;

    /// <summary>The longest array initializer that nanoCLR is known to load.</summary>
    private const int MaxClassBytes = 40 * 1024;

    public static Export Create(Filter filter, ClassName name, bool withLibrary, string[]? channelNames = null)
    {
        byte[] image = Words.ToBytes(BoardImage.Of(filter).Content);
        bool fitsClass = image.Length <= MaxClassBytes;
        List<ExportedFile> files = [new($"{name.Name}.bin", image)];
        if (fitsClass)
        {
            files.Add(new(name.FileName, ImageClass(filter, name, image, channelNames)));
        }

        if (withLibrary)
        {
            files.Add(new($"{RuntimePackage.Id}.cs", Library()));
        }

        return new Export(files)
        {
            Notes = fitsClass
                ? [$"Load it with: new {RuntimePackage.Id}.Filter({name.Namespace}.{name.Name}.GetBytes())"]
                : [],
            Warnings = fitsClass
                ? []
                : [$"The image has {image.Length} bytes, too many for a class. Read {files[0].Name} from a file."],
        };
    }

    private static string ImageClass(Filter filter, ClassName name, byte[] image, string[]? channelNames)
    {
        IEnumerable<string> rows = image
            .Chunk(BytesPerLine)
            .Select(row => $"            {string.Join(' ', row.Select(value => $"0x{value:X2},"))}");
        string constants = string.Concat(
            GeneratedFile.Constants(filter, channelNames, name).Select(line => $"        {line}".TrimEnd() + "\n")
        );
        return $$"""
            {{GeneratedFile.FirstLine}}
            // {{GeneratedFile.Title(filter)}}, as an image for {{RuntimePackage.Id}}.
            // </auto-generated>
            {{(name.IsLowerCase ? "#pragma warning disable CS8981" : "")}}
            namespace {{name.Namespace}}
            {
                /// <summary>A filter for {{RuntimePackage.Id}}.</summary>
                public static class {{name.Name}}
                {
            {{constants}}        /// <summary>A new copy of the image, which is garbage once the filter is loaded.</summary>
                    public static byte[] GetBytes() => new byte[]
                    {
            {{string.Join('\n', rows)}}
                    };
                }
            }
            """;
    }

    /// <summary>One file can hold several namespaces only as blocks.</summary>
    private static string Library()
    {
        var text = new StringBuilder(
            $"""
            {GeneratedFile.FirstLine}
            // {RuntimePackage.Id} {RuntimePackage.Version} in one file, for C# 12 and mscorlib. MIT licence.
            // </auto-generated>
            #nullable enable
            using System;
            using NanoFilter.Firmware;

            """
        );
        foreach (
            (_, byte[] source) in RuntimePackage.Sources.OrderByDescending(file => file.Key, StringComparer.Ordinal)
        )
        {
            string[] lines =
            [
                .. Encoding
                    .UTF8.GetString(source)
                    .ReplaceLineEndings("\n")
                    .TrimEnd()
                    .Split('\n')
                    .SkipWhile(line => !line.StartsWith("namespace ", StringComparison.Ordinal)),
            ];
            text.Append('\n')
                .AppendJoin(
                    '\n',
                    [lines[0].TrimEnd(';'), "{", .. lines[2..].Select(line => $"    {line}".TrimEnd()), "}\n"]
                );
        }

        return text.ToString();
    }
}
