using NanoFilter.Design;
using NanoFilter.Design.Specs;
using NanoFilter.Formats.Coefficients;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Specs;

namespace NanoFilter.Workbench;

/// <summary>One key as a form shows it.</summary>
/// <param name="Key">As a spec spells it.</param>
/// <param name="Help">One sentence.</param>
/// <param name="Unit">Empty for none.</param>
/// <param name="Choices">The only values that it takes, or none if it takes any.</param>
internal sealed record FormField(string Key, string Help, string Unit, params string[] Choices)
{
    /// <summary>Empty if the key is not given.</summary>
    public string Value { get; init; } = "";

    public long? Line { get; init; }

    /// <summary>Whether its value is TOML that may take several lines.</summary>
    public bool IsLong { get; init; }

    /// <summary>Whether it is shown though it is not given.</summary>
    public bool IsUsual { get; init; }
}

/// <summary>The fields of one table. A stage's first is its type.</summary>
internal sealed record FormTable(string Table, long? Line, FormField[] Fields);

/// <summary>A stage that is commented out, and why.</summary>
internal sealed record FormOffer(string Reason, string Toml);

/// <summary>A spec as forms, which are made from the types' descriptions. The spec need not be valid.</summary>
internal sealed record SpecForm(FormTable Head, FormTable[] Stages, FormTable Requirement, FormOffer[] Offers)
{
    /// <summary>A stage with no more keys than this shows them all.</summary>
    private const int FewKeys = 3;

    private static readonly FormField[] HeadFields =
    [
        new("rate", "The samples a second.", "Hz") { IsUsual = true },
        new("name", "What exports and boards call the filter. By default, the file's name.", ""),
        new("sample_bits", "The samples' width: 24 is for converters of more than 16 bits.", "", "16", "24"),
        new(RangeKeys.Range, "The values at the ends of the converter's scale, such as -5, 5.", "") { IsUsual = true },
        new(RangeKeys.Unit, "What the range is in, such as mV.", "") { IsUsual = true },
    ];

    private static readonly FormField[] RequirementFields =
    [
        new("bands", "Bounds on the whole filter: [{ from = 0, to = 40, min_db = -0.1, max_db = 0.1 }].", "")
        {
            IsLong = true,
        },
        .. RequirementTable.TimeLimitKeys.Select(FieldOf),
    ];

    public static SpecForm Of(SpecText spec) =>
        new(
            Filled(spec, "", HeadFields),
            [
                .. Enumerable
                    .Range(1, spec.StageCount)
                    .Select(k => Filled(spec, $"{k}", FieldsOf(spec.TableOf($"{k}")!))),
            ],
            Filled(spec, RequirementTable.Key, RequirementFields),
            [.. spec.Commented.Select(off => new FormOffer(off.ReasonText, off.Toml))]
        );

    /// <summary>What can be read of a spec that may be wrong, or else null.</summary>
    public static T? Try<T>(Func<T?> read)
    {
        try
        {
            return read();
        }
        catch (InputException)
        {
            return default;
        }
    }

    private static IEnumerable<FormField> FieldsOf(Table table)
    {
        StageSpec? stage = Try(() => StageSpecReader.Read(table)) ?? Try(() => StageSpecReader.ReadType(table));
        yield return new("type", stage?.Definition.Summary ?? "", "", [.. StageTypes.All.Select(type => type.Name)])
        {
            IsUsual = true,
        };
        Method[] methods = stage is null ? [] : [.. Methods.Designing(stage)];
        if (methods.Length > 1 || table["method"] is not null)
        {
            string[] names = [.. methods.Select(method => Names.Of(method.Id)).Prepend("auto").Distinct()];
            yield return new("method", "How it is designed. By default, in the cheapest way.", "", names);
        }

        // An empty field is shown for each key of the type's example, unless a given one, such as cutoff, excludes it.
        SpecKey[] usual = stage is null ? [] : [.. stage.Definition.Example(1000).GivenKeys];
        SpecKey[] offered =
        [
            .. (stage?.Definition.Keys.Select(use => use.Key) ?? [])
                .Union(
                    from method in methods
                    where stage!.Method == DesignMethod.Auto || method.Id == stage.Method
                    from key in KeyRules.Taken(stage!, method)
                    select key
                )
                .Union(StageTypes.Keys.Where(key => table[key.Name] is not null)),
        ];
        foreach (SpecKey key in offered)
        {
            bool IsGiven(SpecKey other) => table[other.Name] is not null;
            bool isRuledOut = StageTypes.Keys.Any(other => IsGiven(other) && other.RulesOut(key))
                || stage?.Definition.Keys.Any(use => use.Key == key && use.Applies(stage)) == false;
            yield return FieldOf(key) with
            {
                IsUsual = offered.Length <= FewKeys || (usual.Contains(key) && !isRuledOut && table["file"] is null),
            };
        }

        foreach (string key in stage?.Type == FilterType.Coefficients ? CoefficientKeys.All[1..] : [])
        {
            yield return new(key, stage!.Definition.Summary, "");
        }
    }

    private static FormField FieldOf(SpecKey key)
    {
        string[] choices = key.Kind switch
        {
            ValueKind.Flag => ["true", "false"],
            ValueKind.Choice => [.. Enum.GetValues(key.Choices!).Cast<Enum>().Select(Names.Of)],
            _ => [],
        };
        return new(key.Name, key.Help, key.Unit, choices) { IsLong = key.Kind is ValueKind.Band or ValueKind.Section };
    }

    private static FormTable Filled(SpecText spec, string name, IEnumerable<FormField> fields)
    {
        Table? table = spec.TableOf(name);
        return new(name, table?.At.Line is > 0 and var line ? line : null, [.. fields.Select(Fill)]);

        FormField Fill(FormField field)
        {
            Node? node = table?[field.Key];
            string written = spec.ValueOf(name, field.Key) ?? (node is null ? "" : "(see the text)");
            bool isLong = field.IsLong || written.Contains('\n');
            string value = node?.Value switch
            {
                string text => Array.Find(field.Choices, choice => Names.Fold(choice) == Names.Fold(text)) ?? text,
                List<Node> { Count: > 1 } items when !isLong && items.All(item => item.Value is double) =>
                    string.Join(", ", items.Select(item => Wording.Number((double)item.Value!, 15))),
                _ => written,
            };
            return field with { Value = value, Line = node?.At.Line, IsLong = isLong };
        }
    }
}
