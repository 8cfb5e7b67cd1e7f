using NanoFilter.Compiler;
using NanoFilter.Design;
using NanoFilter.Formats.Exports;

namespace NanoFilter.Workbench;

/// <summary>The compiler as an export target.</summary>
internal static class CSharpExport
{
    public static Export Create(Filter filter, ClassName name, string[]? channelNames = null)
    {
        GeneratedFile file = BlockKernel.Compile(filter, TableCost.Prices, name, channelNames);
        return new Export(new ExportedFile(name.FileName, file.Text)) { Notes = [.. file.Code.Descriptions] };
    }
}
