using NanoFilter.Design;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Files;
using NanoFilter.Formats.Specs;

namespace NanoFilter.Workbench;

/// <summary>Spec files, in the TOML that the tool reads.</summary>
public static class SpecFiles
{
    /// <summary>Reads and checks a spec. A file of coefficients that it names is read too.</summary>
    /// <param name="path">The file.</param>
    /// <param name="onWarning">Told where coefficients may have been misread. Without it, that is an error.</param>
    /// <exception cref="InputException">The file is missing or wrong. The message has the line.</exception>
    public static FilterSpec Load(string path, Action<string>? onWarning = null)
    {
        using var _ = new InvariantScope();
        return Checked(SpecFile.Read(path), onWarning);
    }

    /// <summary>Reads and checks a spec's text.</summary>
    /// <param name="text">The TOML.</param>
    /// <param name="path">Stands in messages, and gives the filter's default name and the folder of its files.</param>
    /// <param name="onWarning">Told where coefficients may have been misread. Without it, that is an error.</param>
    /// <exception cref="InputException">The text is wrong. The message has the line.</exception>
    public static FilterSpec Parse(string text, string path = "filter.toml", Action<string>? onWarning = null)
    {
        using var _ = new InvariantScope();
        return Checked(SpecFile.Of(TomlReader.Parse(text, path), path), onWarning);
    }

    /// <summary>Text that reads back as an equal spec.</summary>
    public static string ToText(FilterSpec spec)
    {
        using var _ = new InvariantScope();
        return SpecFile.ToText(spec);
    }

    /// <summary>Writes a spec, whole or not at all.</summary>
    public static void Save(FilterSpec spec, string path) => OutputFile.WriteText(path, ToText(spec));

    private static FilterSpec Checked(SpecFile file, Action<string>? onWarning)
    {
        file.Warnings.ToList().ForEach(onWarning ?? (warning => throw new InputException(warning, "")));
        return file.Spec;
    }
}
