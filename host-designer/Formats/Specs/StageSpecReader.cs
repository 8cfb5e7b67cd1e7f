using System.Collections.Immutable;
using System.Diagnostics;
using NanoFilter.Design;
using NanoFilter.Design.Specs;
using NanoFilter.Formats.Coefficients;
using NanoFilter.Formats.Documents;

namespace NanoFilter.Formats.Specs;

/// <summary>Reads one stage's keys, from a spec or from the copy in a filter file.</summary>
/// <remarks>The keys that only a spec has, such as "file", are left to <see cref="CoefficientKeys"/>.</remarks>
internal static class StageSpecReader
{
    public static readonly string[] Keys = ["type", "method", .. StageTypes.Keys.Select(key => key.Name)];

    public static StageSpec Read(Table table)
    {
        StageSpec spec = ReadType(table) with
        {
            Method = table["method"] is { } method ? ReadMethod(method) : DesignMethod.Auto,
        };
        foreach (SpecKey key in StageTypes.Keys)
        {
            if (table[key.Name] is { } node && key.Kind != ValueKind.File)
            {
                spec = key.With(spec, key.IsList ? ReadList(key, node) : ReadItem(key, node));
            }
        }

        return spec;
    }

    /// <summary>A stage of the table's type, with no keys.</summary>
    public static StageSpec ReadType(Table table) =>
        new((FilterType)ReadChoice(table.Require("type", "Add one, such as type = \"lowpass\"."), typeof(FilterType)));

    /// <summary>Rows in SciPy's layout, or one row on its own.</summary>
    public static ImmutableArray<Biquad> ReadSections(Node sos) =>
        [
            .. (sos.AsOneOrMore()[0].Value is double ? [sos] : sos.AsList()).Select(row =>
                row.AsList().Select(node => node.AsNumber()).ToArray() is [_, _, _, not 0, _, _] terms
                    ? GivenCoefficients.ToBiquad(terms)
                    : throw row.Error("is not a section", "Write [b0, b1, b2, a0, a1, a2], where a0 is not 0.")
            ),
        ];

    private static DesignMethod ReadMethod(Node node) =>
        (DesignMethod)ReadChoice(node, typeof(DesignMethod), typed =>
            Methods.All.FirstOrDefault(method => method.Aliases.Contains(typed))?.Id
        );

    private static object[] ReadList(SpecKey key, Node node) =>
        key.Kind == ValueKind.Section
            ? [.. ReadSections(node)]
            : [.. node.AsOneOrMore().Select(item => ReadItem(key, item))];

    private static object ReadItem(SpecKey key, Node node) =>
        key.Kind switch
        {
            ValueKind.Number when key.Choices is { } words && node.Value is string => ReadChoice(node, words),
            ValueKind.Number => node.AsNumber(),
            // A size may be too large for an int, and should still be told its own limit.
            ValueKind.Integer when CommonKeys.Sizes.Contains(key) => node.AsInteger(1, (int)key.Range!.High),
            ValueKind.Integer => node.AsInteger(),
            ValueKind.Frequency => node.AsFrequencyHz(),
            ValueKind.Decibels => node.AsDecibels(),
            ValueKind.Duration => node.AsSeconds(),
            ValueKind.Percent => node.AsPercent(),
            ValueKind.Flag => node.AsFlag(),
            ValueKind.Choice => ReadChoice(node, key.Choices!, typed =>
                Array.Find(key.Aliases, alias => alias.Name == typed).Choice
            ),
            ValueKind.Band => ReadBand(node),
            _ => throw new UnreachableException($"{key} is not read item by item."),
        };

    /// <summary>One of an enumeration's names, in any letter case and with any separators.</summary>
    public static Enum ReadChoice(Node node, Type choices, Func<string, Enum?>? ofAlias = null)
    {
        string typed = Names.Fold(node.AsText());
        Enum[] known = [.. Enum.GetValues(choices).Cast<Enum>()];
        string[] names = Array.ConvertAll(known, Names.Of);
        return Array.Find(known, choice => Names.Fold($"{choice}") == typed)
            ?? ofAlias?.Invoke(typed)
            ?? throw node.Error(
                "is unknown",
                $"{Names.Suggestion(typed, names, "\"")}It takes: {string.Join(", ", names)}."
            );
    }

    private static BandSpec ReadBand(Node node)
    {
        const string Form = "Write a band as { from = 0, to = 100, gain = 1 }.";
        Table band = node.AsTable().AllowOnly("from", "to", "gain", "weight", "tolerance");
        Node gain = band.Require("gain", Form);
        IReadOnlyList<Node> gains = gain.AsOneOrMore();
        return gains.Count > 2
            ? throw gain.Error("has too many values", "Give a number, or [start, end].")
            : new BandSpec(
                band.Require("from", Form).AsFrequencyHz(),
                band.Require("to", Form).AsFrequencyHz(),
                gains[0].AsNumber(),
                gains[^1].AsNumber()
            )
            {
                Weight = band["weight"]?.AsNumber(),
                Tolerance = band["tolerance"]?.AsNumber(),
            };
    }
}
