using NanoFilter.Design;
using NanoFilter.Design.Analysis;
using NanoFilter.Formats.Exports;

namespace NanoFilter.Workbench;

/// <summary>A filter as code or data for another toolchain: the files that the tool's export command writes.</summary>
public sealed class FilterExport
{
    private readonly Export _export;

    private FilterExport(Export export)
    {
        _export = export;
        Files = export.Files.ToDictionary(file => file.Name, file => (ReadOnlyMemory<byte>)file.Bytes);
    }

    /// <summary>The names of the targets, such as "c", "cmsis" and "scipy".</summary>
    public static IReadOnlyList<string> Targets { get; } = [.. ExportTarget.All.Select(target => target.Name)];

    /// <summary>Each file's content, by its name.</summary>
    public IReadOnlyDictionary<string, ReadOnlyMemory<byte>> Files { get; }

    /// <summary>What was chosen and why, and how to use the files.</summary>
    public IReadOnlyList<string> Notes => _export.Notes;

    /// <summary>What to know before relying on the files.</summary>
    public IReadOnlyList<string> Warnings => _export.Warnings;

    /// <summary>Makes the files in memory.</summary>
    /// <param name="filter">The filter.</param>
    /// <param name="target">One of <see cref="Targets"/>. "image" takes the nearest nf.config.</param>
    /// <param name="format">For "cmsis" and "esp-dsp": "q15", "q31" or "f32". By default, the cheapest.</param>
    /// <exception cref="InputException">The target or the format is unknown, or the filter is unfit.</exception>
    /// <exception cref="RequirementException">The filter misses its spec under the target's arithmetic.</exception>
    public static FilterExport Of(Filter filter, string target, string? format = null) =>
        With(new ExportOptions { Format = format }, filter, target);

    /// <summary>As <see cref="Of"/>, with any of a target's options.</summary>
    public static FilterExport With(ExportOptions options, Filter filter, string target)
    {
        ArgumentNullException.ThrowIfNull(options);
        using var _ = new InvariantScope();
        var named = ExportTarget.Named(target, options);

        // A filter that was put together by hand has not been checked.
        FilterAnalysis.Of(filter);
        if (filter.IsQuantized || !named.TakesIdeal)
        {
            new FilterProcessor(filter).Reset();
        }

        var work = new Work(Environment.CurrentDirectory);
        return new FilterExport(named.Create(new ExportRequest(filter, options, work)));
    }

    /// <summary>Writes every file into a folder, or none.</summary>
    public void WriteTo(string folder) => _export.WriteTo(folder);
}
