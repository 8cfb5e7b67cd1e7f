using NanoFilter.Design;
using NanoFilter.Design.Specs;
using NanoFilter.Formats.Coefficients;
using NanoFilter.Formats.Documents;

namespace NanoFilter.Formats.Specs;

/// <summary>A valid spec, with the lines that it came from.</summary>
internal sealed class SpecFile
{
    public static readonly string[] HeadKeys =
    [
        "name",
        "rate",
        "sample_bits",
        RangeKeys.Unit,
        RangeKeys.Range,
        RequirementTable.Key,
    ];

    public static readonly string[] StageKeys = [.. StageSpecReader.Keys.Union(CoefficientKeys.All)];

    private readonly Table _root;
    private readonly Table[] _stages;
    private readonly CoefficientImport[] _imports;

    private SpecFile(Table root, string path)
    {
        _root = root;
        if (!root.Nodes.Any())
        {
            throw new InputException("The spec is empty.", "It needs a rate and a type at least.", root.At);
        }

        root.AllowOnly([.. HeadKeys, "stage", .. StageKeys]);
        _stages = root["stage"] is { } list ? StageTables(root, list) : [root];
        double rateHz = root.Require("rate", "Add the sample rate in Hz at the top, such as rate = 1000.")
            .AsFrequencyHz();
        string stem = Path.GetFileNameWithoutExtension(path);
        var written = new FilterSpec(
            root["name"]?.AsText() ?? (stem.Length > 0 ? stem : "filter"),
            rateHz,
            [.. _stages.Select(StageSpecReader.Read)]
        )
        {
            SampleBits = root["sample_bits"]?.AsInteger() ?? Limits.NarrowSampleBits,
            Range = RangeKeys.Read(root),
            Requirement = RequirementTable.Read(root),
        };
        _imports =
        [
            .. written.Stages.Select((stage, i) => CoefficientKeys.Read(_stages[i], stage, written.RateOfStageHz(i))),
        ];
        Spec = written with { Stages = [.. _imports.Select(import => import.Spec)] };
    }

    public FilterSpec Spec { get; }

    /// <summary>Where taps in the spec may lack their scale, for a caller that does not design through it.</summary>
    public IEnumerable<string> Warnings =>
        from import in _imports.Index()
        from warning in import.Item.Warnings
        select _imports.Length > 1 ? $"stage {import.Index + 1}: {warning}" : warning;

    public static SpecFile Read(string path) => Of(TomlReader.Read(path), path);

    public static SpecFile Parse(string text, string path) => Of(TomlReader.Parse(text, path), path);

    public static SpecFile Of(Table root, string path)
    {
        using var _ = new InvariantScope();
        var file = new SpecFile(root, path);
        return file.Traced(() =>
        {
            SpecRules.Validate(file.Spec);
            return file;
        });
    }

    /// <summary>TOML that reads back as an equal spec. A spec that is not valid is written too.</summary>
    public static string ToText(FilterSpec spec) => SpecWriter.ToText(spec);

    /// <summary>Designs the spec. A stage with coefficients from a file says how they were read.</summary>
    public Filter Design(DesignOptions options)
    {
        Filter filter = Traced(() => Designer.Design(Spec, options));
        var imports = new Queue<CoefficientImport>(_imports.Where(import => IsGiven(import.Spec)));
        return filter with { Stages = [.. filter.Stages.Select(Annotate)] };

        Stage Annotate(Stage stage) => IsGiven(stage.Spec) ? imports.Dequeue().Annotate(stage) : stage;
        static bool IsGiven(StageSpec? spec) => spec?.Type == FilterType.Coefficients;
    }

    /// <summary>Gives the designer's errors, which know only keys, their lines.</summary>
    private T Traced<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (NanoFilterException error) when (error.At is null)
        {
            Table table = error.StageIndex is { } index ? _stages[index] : _root;
            string key = (error as InputException)?.Key ?? (error.StageIndex is null ? RequirementTable.Key : "type");
            Table? limiting = error.StageIndex is null ? _root[RequirementTable.Key]?.Value as Table : table;
            MissedLimit[] missed =
            [
                .. ((error as RequirementException)?.Missed ?? []).Where(limit => limiting?[limit.Key] is not null),
            ];
            Location at = missed is [var worst, ..]
                ? limiting!.Locate(worst.Key)
                : table.Locate(key is "b" or "a" or "sos" && table["file"] is not null ? "file" : key);
            string problem =
                (_stages.Length > 1 && error.StageIndex is { } i ? $"Stage {i + 1}: " : "") + error.Problem;

            // A misread file is the likeliest cause of a stage that cannot be designed.
            string fix = error.StageIndex is { } stage ? _imports[stage].Explain(error.Fix) : error.Fix;
            throw error is RequirementException
                ? new RequirementException(problem, fix, at) { StageIndex = error.StageIndex, Missed = missed }
                : new InputException(problem, fix, at) { StageIndex = error.StageIndex };
        }
    }

    private static Table[] StageTables(Table root, Node list)
    {
        if (StageKeys.Select(key => root[key]).FirstOrDefault(node => node is not null) is { } stray)
        {
            throw stray.Error("stands above the stages, where it would be ignored", "Move it under its [[stage]].");
        }

        Table[] stages = [.. list.AsOneOrMore().Select(node => node.AsTable())];
        foreach (Table stage in stages)
        {
            if (HeadKeys.Select(key => stage[key]).FirstOrDefault(node => node is not null) is { } head)
            {
                throw head.Error("belongs to the whole filter", "Move it above the first [[stage]].");
            }

            stage.AllowOnly(StageKeys);
        }

        return stages;
    }
}
