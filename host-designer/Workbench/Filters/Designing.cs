using NanoFilter.Design;
using NanoFilter.Design.Analysis;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Files;
using NanoFilter.Formats.Filters;
using NanoFilter.Formats.Specs;

namespace NanoFilter.Workbench;

/// <summary>From a user's file to a filter.</summary>
internal static class Designing
{
    /// <summary>Reads a filter file, or designs a spec.</summary>
    public static Filter Load(string path, Work work, bool allowIdeal = false) => Load(path, work, out _, allowIdeal);

    /// <summary>Any keys take the place of a spec's own. A filter file cannot take them.</summary>
    public static Filter Load(string path, Work work, out bool isSpec, bool allowIdeal = false, string[]? keys = null)
    {
        (string text, path) = ReadText(path, FilterFileReader.MaxBytes, work);

        // No TOML document starts with a brace, so the content decides, whatever the file is called.
        isSpec = !text.AsSpan().TrimStart().StartsWith('{');
        if (isSpec)
        {
            return Design(Parse(text, path, keys ?? []), work, ideal: false);
        }

        if (keys is [_, ..])
        {
            throw new InputException(
                "A filter file has integers, and no keys to set.",
                "Give its spec instead.",
                new Location(path)
            );
        }

        Filter filter = FilterFileReader.Parse(text, path);
        return filter.IsQuantized || allowIdeal
            ? filter
            : throw new InputException(
                "The filter has no integers.",
                $"Design it again without {Control.Ideal}.",
                new Location(path)
            );
    }

    /// <summary>Reads a spec, with settings such as "2.ripple_db=0.1" in place of its own.</summary>
    public static SpecFile ReadSpec(string path, IEnumerable<string> settings, Work work)
    {
        (string text, path) = ReadText(path, TomlReader.MaxBytes, work);
        return Parse(text, path, settings);
    }

    /// <summary>Analyses a filter file or a spec, and warns once of what its stages do to each other.</summary>
    public static FilterAnalysis Analyze(string path, Work work)
    {
        HashSet<Notice> given = [];
        Work once = work with
        {
            OnNotice = notice =>
            {
                if (given.Add(notice))
                {
                    work.OnNotice(notice);
                }
            },
        };
        var analysis = new FilterAnalysis(Load(path, once, allowIdeal: true));
        once.Warn(analysis.ChainWarnings);
        return analysis;
    }

    public static Filter Design(SpecFile spec, Work work, bool ideal)
    {
        Filter filter = Search(spec.Spec, work, ideal, spec.Design);
        var analysis = new FilterAnalysis(filter);
        work.Warn(
            from stage in analysis.Stages
            from warning in stage.Parts.SelectMany(part => part.Warnings)
            select analysis.Stages.Length > 1 ? $"stage {stage.Number}: {warning}" : warning
        );
        work.Warn(analysis.ChainWarnings);
        return filter;
    }

    /// <summary>The floating-point design, by the quick methods where one of them will do.</summary>
    public static Filter Preview(SpecFile spec, Work work) =>
        Search(spec.Spec, work, ideal: true, options =>
            spec.Design(options with { IsPreview = true, OnSearch = null })
        );

    /// <summary>A designed filter's spec at another rate, or null if it does not hold there.</summary>
    public static Filter? Again(Filter filter, double rateHz, Work work)
    {
        var spec = new FilterSpec(filter.Name, rateHz, [.. filter.Groups.Select(group => group.Spec!)])
        {
            SampleBits = filter.SampleBits,
            Range = filter.Range,
            Requirement = filter.Requirement,
        };
        try
        {
            return Search(spec, work, ideal: false, options => Designer.Design(spec, options));
        }
        catch (NanoFilterException)
        {
            return null;
        }
    }

    public static MethodComparison Compare(SpecFile file, Work work, bool ideal)
    {
        work.Warn(file.Warnings);
        var profile = BoardProfile.Of(work);
        return Search(file.Spec, work, ideal, options => new MethodComparison(file.Spec, options, profile));
    }

    private static SpecFile Parse(string text, string path, IEnumerable<string> settings)
    {
        Table root = TomlReader.Parse(text, path);
        settings.ToList().ForEach(setting => SpecSetting.Apply(root, setting));
        return SpecFile.Of(root, path);
    }

    /// <summary>
    /// The text of a file, or for "-" of the front end's own input, and the name that errors give it.
    /// </summary>
    private static (string Text, string Name) ReadText(string path, int maxBytes, Work work)
    {
        const string PipeName = "stdin";
        string name = path == "-" ? PipeName : path;
        using Stream stream = path == "-" ? work.OpenInput() : InputFile.Open(path);
        return (InputFile.ReadText(stream, name, maxBytes), name);
    }

    private static T Search<T>(FilterSpec spec, Work work, bool ideal, Func<DesignOptions, T> search) =>
        work.Track(report =>
            search(
                new DesignOptions
                {
                    Ideal = ideal,
                    Cost = BoardProfile.Of(work).StageCost(spec.SampleBits),
                    Cancellation = work.Cancellation,
                    OnSearch = step => report(new Progress("searching") { Search = step }),
                }
            )
        );
}
