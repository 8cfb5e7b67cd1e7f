using System.Reflection;
using System.Text.RegularExpressions;

namespace NanoFilter.Compiler;

/// <summary>
/// The sources of the firmware's table-driven kernels, which an exported class carries as nested ones.
/// </summary>
internal static partial class TableSources
{
    private static Assembly Holder => typeof(TableSources).Assembly;

    /// <summary>The classes that these tables need.</summary>
    public static IEnumerable<string> For(IEnumerable<StageTable> tables) =>
        tables
            .SelectMany(table => table.Sources.Prepend("TableStage"))
            .Distinct()
            .SelectMany(LinesOf);

    /// <summary>Whether any of the sources has a class of this name.</summary>
    public static bool Declare(string name) =>
        Holder
            .GetManifestResourceNames()
            .SelectMany(LinesOf)
            .Any(line => Declaration().Match(line).Groups[1].Value == name);

    private static IEnumerable<string> LinesOf(string name)
    {
        using var source = new StreamReader(Holder.GetManifestResourceStream(name)!);

        // The first line names the firmware's namespace.
        return source.ReadToEnd().ReplaceLineEndings("\n").TrimEnd().Split('\n').Skip(1);
    }

    [GeneratedRegex(@"^internal [a-z ]*class (\w+)")]
    private static partial Regex Declaration();
}
