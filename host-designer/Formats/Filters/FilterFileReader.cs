using System.Collections.Immutable;
using NanoFilter.Design;
using NanoFilter.Design.Specs;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Specs;

namespace NanoFilter.Formats.Filters;

/// <summary>
/// Reads a filter file, refusing one that a kernel could not run exactly. Unknown fields are passed over.
/// </summary>
internal static class FilterFileReader
{
    public const int MaxBytes = 16 * 1024 * 1024;

    private const string Redo = "Correct it, or design the filter again from its spec.";

    // A stage's gain can take sections of its own, beyond those that its poles need.
    private const int MaxSections = Limits.MaxOrder;

    public static Filter Parse(string text, string path)
    {
        Table root = JsonReader.Parse(text, path);
        Node format = root.Require("format", "Give a filter file written by \"nanofilter design\", or a spec.");
        if (format.AsInteger() is < 1 or > FilterFileWriter.Format)
        {
            throw format.Error("is not a format that this release reads", "Update nanofilter.");
        }

        string name = root.Require("name", Redo).AsText();
        double rateHz = root.Require("rate", Redo).AsNumber();
        IReadOnlyList<Node> stages = root.Require("stages", Redo).AsList();
        int sampleBits = root["sample_bits"]?.AsInteger() ?? Limits.NarrowSampleBits;
        Traced(root, () => SpecRules.ValidateHead(name, rateHz, sampleBits, stages.Count));

        var filter = new Filter(name, rateHz, [])
        {
            SampleBits = sampleBits,
            Range = RangeKeys.Read(root),
            Requirement = RequirementTable.Read(root),
        };
        foreach (Table table in stages.Select(stage => stage.AsTable()))
        {
            // A stage's spec is checked at the rate that the stages before it put out.
            filter = filter with { Stages = [.. filter.Stages, ReadStage(table, filter.OutputRateHz, sampleBits)] };
            Traced(table, () => SpecRules.ValidateDecimation(filter.Stages.Select(stage => stage.Factor)));
        }

        Traced(root, () => filter.Range?.Validate());
        Traced(root, () => filter.RequireTrueZeros());
        Traced(root, () => filter.Requirement?.Validate(rateHz, filter.IsLinear));
        return filter.Groups.FirstOrDefault(g => g.Spec is { } s && (s.Factor ?? 1) != g.Decimation) is { } odd
            ? throw stages[odd.First]
                .AsTable()["spec"]!.Error(
                    $"has a factor of {odd.Spec!.Factor ?? 1}, but its stages decimate by {odd.Decimation}",
                    Redo
                )
            : filter;
    }

    private static Stage ReadStage(Table table, double rateHz, int sampleBits)
    {
        Node kind = table.Require("kind", Redo);
        Stage stage = kind.AsText() switch
        {
            FirStage.KindName => ReadFir(table),
            IirStage.KindName => ReadIir(table),
            _ => ReadParametric(table, kind, sampleBits),
        };
        return stage with
        {
            Method = Wording.Excerpt(table["method"]?.AsText() ?? stage.Method),
            Spec = table["spec"] is { } spec ? ReadSpec(spec.AsTable(), rateHz) : null,
            Notes = Texts(table["notes"]),
            Warnings = Texts(table["warnings"]),
        };
    }

    private static FirStage ReadFir(Table table)
    {
        var fir = new FirStage
        {
            Decimation = table["decimate"]?.AsInteger(1, Limits.MaxDecimation) ?? 1,
            Certificate = table["certificate"] is { } proof ? ReadCertificate(proof.AsTable()) : null,
        };
        if (table["taps"] is { } taps)
        {
            fir = fir with
            {
                Taps =
                [
                    .. Sized(taps, 1, Limits.MaxTaps)
                        .Select(tap => (short)tap.AsInteger(short.MinValue, short.MaxValue)),
                ],
                Shift = table.Require("shift", Redo).AsInteger(Limits.MinFirShift, Limits.MaxFirShift),
            };
        }

        Node? ideal = fir.IsQuantized ? table["ideal"] : table.Require("ideal", Redo);
        (int fewest, int most) = fir.IsQuantized ? (fir.Length, fir.Length) : (1, Limits.MaxTaps);
        return fir with
        {
            Ideal = [.. ideal is null ? fir.Values() : Sized(ideal, fewest, most).Select(tap => tap.AsNumber())],
        };
    }

    private static ParametricStage ReadParametric(Table table, Node name, int sampleBits)
    {
        IEnumerable<string> known = [FirStage.KindName, IirStage.KindName, .. ParametricKinds.All.Select(k => k.Name)];
        ParametricKind kind =
            ParametricKinds.All.FirstOrDefault(one => one.Name == name.AsText())
            ?? throw name.Error("is unknown", $"It takes: {string.Join(", ", known)}.");
        Node[] nodes =
        [
            .. kind.Fields.Select(field => table.Require(field, Redo)),
            .. kind.ListField is { } list ? table.Require(list, Redo).AsList() : [],
        ];
        var stage = (ParametricStage)kind.Create([.. nodes.Select(node => node.AsInteger())]).Placed(0, sampleBits);
        return stage.Problem is null ? stage
            : nodes is [var only] ? throw only.Error($"does not suit a {kind.Name} stage", $"Give {kind.Rule}.")
            : throw name.Error(stage.Problem, Redo);
    }

    private static Certificate ReadCertificate(Table table) =>
        new(
            table.Require("error", Redo).AsNumber(),
            table.Require("lower_bound", Redo).AsNumber(),
            table.Require("iterations", Redo).AsInteger(),
            [.. table.Require("alternations_hz", Redo).AsList().Select(hz => hz.AsNumber())]
        );

    private static IirStage ReadIir(Table table)
    {
        var iir = new IirStage
        {
            Sections = table["sections"] is { } sections
                ? [.. Sized(sections, 1, MaxSections).Select(ReadSection)]
                : [],
        };
        if ((iir.IsQuantized ? table["ideal"] : table.Require("ideal", Redo)) is not { } ideal)
        {
            return iir with { Ideal = [.. iir.Values()] };
        }

        Sized(ideal, 1, MaxSections);
        iir = iir with { Ideal = StageSpecReader.ReadSections(ideal) };
        return iir.Ideal.All(section => section.IsStable) ? iir : throw ideal.Error("is unstable", Redo);
    }

    private static Section ReadSection(Node node)
    {
        Table table = node.AsTable();
        int[] Integers(string key, int count) =>
            [.. Sized(table.Require(key, Redo), count, count).Select(c => c.AsInteger())];
        int Shift(string key) => table.Require(key, Redo).AsInteger(0, Section.KernelShift);
        int[] b = Integers("b", 3),
            a = Integers("a", 2);
        var section = new Section(b[0], b[1], b[2], Shift("b_shift"), a[0], a[1], Shift("a_shift"));
        return !section.ToBiquad().IsStable
                ? throw table["a"]!.Error("is unstable: a pole is not inside the unit circle", Redo)
            : !section.FitsKernel
                ? throw table["b"]!.Error(
                    "could overflow the sum",
                    "Keep each coefficient's value under 4, and a section's five under 15 together."
                )
            : section;
    }

    private static StageSpec ReadSpec(Table table, double rateHz)
    {
        StageSpec spec = StageSpecReader.Read(table.AllowOnly([.. StageSpecReader.Keys.Except(["file"])]));
        Traced(table, () => SpecRules.Validate(spec, rateHz));
        return spec;
    }

    private static void Traced(Table table, Action validate)
    {
        try
        {
            validate();
        }
        catch (InputException error)
        {
            throw new InputException(error.Problem, error.Fix, table.Locate(error.Key ?? ""));
        }
    }

    private static IReadOnlyList<Node> Sized(Node list, int fewest, int most) =>
        list.AsList() is var items && items.Count >= fewest && items.Count <= most
            ? items
            : throw list.Error(
                $"has {items.Count} items",
                $"It needs {(fewest == most ? "" : $"{fewest} to ")}{most}."
            );

    private static ImmutableArray<string> Texts(Node? list) =>
        [.. list?.AsList().Select(item => Wording.Printable(item.AsText())) ?? []];
}
