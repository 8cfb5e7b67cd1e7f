using System.Globalization;
using System.Text;
using NanoFilter.Design;
using NanoFilter.Design.Specs;

namespace NanoFilter.Formats.Specs;

/// <summary>Writes a spec as TOML, with every digit of its numbers.</summary>
internal static class SpecWriter
{
    private const int NumbersOnALine = 4;

    public static string ToText(FilterSpec spec)
    {
        List<string> lines = [$"name = {Value(spec.Name)}", $"rate = {Value(spec.RateHz)}"];
        if (spec.SampleBits != Limits.NarrowSampleBits)
        {
            lines.Add($"sample_bits = {Value(spec.SampleBits)}");
        }

        if (spec.Range is { } range)
        {
            lines.AddRange(range.Unit is "" ? [] : [$"{RangeKeys.Unit} = {Value(range.Unit)}"]);
            lines.Add($"{RangeKeys.Range} = [{Value(range.Low)}, {Value(range.High)}]");
        }

        foreach (StageSpec stage in spec.Stages.AsSpan())
        {
            lines.AddRange(["", "[[stage]]", .. KeysOf(stage).Select(pair => $"{pair.Key} = {pair.Value}")]);
        }

        if (spec.Requirement is { } whole)
        {
            lines.AddRange("", $"[{RequirementTable.Key}]");
            lines.AddRange(whole.Bands.IsEmpty ? [] : [$"bands = {Rows([.. whole.Bands], onALine: 1)}"]);
            lines.AddRange(Pairs(RequirementTable.KeysOf(whole.TimeLimits)));
        }

        return string.Join('\n', [.. lines, ""]);
    }

    /// <summary>A stage's keys, with their values as TOML.</summary>
    public static IEnumerable<(string Key, string Value)> KeysOf(StageSpec stage) =>
        [
            ("type", Value(stage.Type)),
            .. stage.Method == DesignMethod.Auto ? [] : new[] { ("method", Value(stage.Method)) },
            .. stage.GivenKeys.Select(key => (key.Name, Value(key, key.ValueIn(stage)!))),
        ];

    private static string Value(SpecKey key, object value) =>
        (key.Kind, value) switch
        {
            (ValueKind.Frequency, object[] and [var only]) => Value(only),
            (ValueKind.Band or ValueKind.Section, object[] items) => Rows(items, onALine: 1),
            (_, object[] { Length: > NumbersOnALine } items) => Rows(items, NumbersOnALine),
            _ => Value(value),
        };

    private static IEnumerable<string> Pairs(IEnumerable<(string Key, double Value)> pairs) =>
        pairs.Select(pair => $"{pair.Key} = {Value(pair.Value)}");

    private static string Rows(object[] items, int onALine) =>
        $"[\n{string.Concat(items.Chunk(onALine).Select(row => $"  {string.Join(", ", row.Select(Value))},\n"))}]";

    private static string Value(object value) =>
        value switch
        {
            string text => Quoted(text),
            Enum choice => Quoted(Names.Of(choice)),
            bool flag => flag ? "true" : "false",
            double.NaN => "nan",
            double.PositiveInfinity => "inf",
            double.NegativeInfinity => "-inf",
            object[] items => $"[{string.Join(", ", items.Select(Value))}]",
            Biquad s => Value(new object[] { s.B0, s.B1, s.B2, 1, s.A1, s.A2 }),
            BandSpec band => Band(band),
            RequiredBand band => $"{{ {string.Join(", ", Pairs(RequirementTable.KeysOf(band)))} }}",
            _ => ((IFormattable)value).ToString("g", CultureInfo.InvariantCulture),
        };

    private static string Band(BandSpec band)
    {
        object gain = band.StartGain == band.EndGain ? band.StartGain : new object[] { band.StartGain, band.EndGain };
        return $"{{ from = {Value(band.FromHz)}, to = {Value(band.ToHz)}, gain = {Value(gain)}"
            + (band.Weight is { } weight ? $", weight = {Value(weight)}" : "")
            + (band.Tolerance is { } tolerance ? $", tolerance = {Value(tolerance)}" : "")
            + " }";
    }

    public static string Quoted(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (char c in text)
        {
            quoted.Append(c is '"' or '\\' ? $"\\{c}" : char.IsControl(c) ? $"\\u{(int)c:X4}" : $"{c}");
        }

        return quoted.Append('"').ToString();
    }
}
