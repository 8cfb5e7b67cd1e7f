using NanoFilter.Design;
using NanoFilter.Design.Specs;
using NanoFilter.Formats.Documents;
using NanoFilter.Formats.Specs;

namespace NanoFilter.Workbench;

internal enum EditKind
{
    /// <summary>Gives a key the value as a user types it. An empty one removes the key.</summary>
    Set,

    /// <summary>Adds an example of the type that the value names.</summary>
    Add,

    /// <summary>Replaces a stage's keys by such an example's.</summary>
    Retype,
    Remove,

    /// <summary>Swaps a stage with the next.</summary>
    Swap,

    /// <summary>Turns on the commented-out stage whose lines are the edit's value.</summary>
    Uncomment,
}

/// <summary>One change that a form makes to a spec's text.</summary>
/// <param name="Kind">What is done.</param>
/// <param name="Table">As <see cref="SpecText"/> names it.</param>
/// <param name="Key">The key to set.</param>
/// <param name="Value">Its value, or a type's name.</param>
internal sealed record SpecEdit(EditKind Kind, string Table = "", string Key = "", string Value = "")
{
    private const double UsualRateHz = 1000;

    /// <summary>The one item of the key's list to set, from 0, if not all of it.</summary>
    public int? Item { get; init; }

    /// <summary>The edits that make a stage's keys those of another spec, and leave the equal ones alone.</summary>
    public static SpecEdit[] Between(int number, StageSpec from, StageSpec to)
    {
        Dictionary<string, string> old = SpecWriter.KeysOf(from).ToDictionary(),
            next = SpecWriter.KeysOf(to).ToDictionary();
        return
        [
            .. from key in old.Keys.Union(next.Keys)
            where old.GetValueOrDefault(key) != next.GetValueOrDefault(key)
            select new SpecEdit(EditKind.Set, $"{number}", key, next.GetValueOrDefault(key, "")),
        ];
    }

    public SpecText ApplyTo(SpecText spec)
    {
        int number = int.TryParse(Table, out int given) ? given : spec.StageCount + 1;
        return Kind switch
        {
            EditKind.Set when Item is { } item => spec.SetItem(Table, Key, item, Scalar(Value)),
            EditKind.Set when Table == RequirementTable.Key => spec.Set(Table, Key, Toml()).WithoutEmpty(Table),
            EditKind.Set when Rival(spec) is { } rival => spec.Set(Table, Key, Toml()).Set(Table, rival, null),
            EditKind.Set => spec.Set(Table, Key, Toml()),
            EditKind.Add => spec.AddStage(Example(spec, number)),
            EditKind.Retype => Retyped(spec, SpecWriter.KeysOf(Example(spec, number)).ToDictionary()),
            EditKind.Remove => spec.RemoveStage(number),
            EditKind.Uncomment => Suggestion.Accept(spec, Value),
            _ => spec.SwapStages(number),
        };
    }

    private static string Scalar(string typed) =>
        !typed.Contains('#') && TomlReader.TryParseValue(typed, out object? value) && value is not null ? typed
        // TOML wants a digit on both sides of a point, and people often leave one out.
        : typed.All(c => char.IsAsciiDigit(c) || c is '.' or '-') && double.TryParse(typed, out double number)
            ? Wording.Number(number, 15)
        : SpecWriter.Quoted(typed);

    /// <summary>Only a comma and a space separate the items of a list, so "49,5" is never taken for two.</summary>
    private string? Toml() =>
        Value.Trim() switch
        {
            "" => null,
            var typed when Key is "name" or "unit" or "file" or "array" => SpecWriter.Quoted(typed),
            ['[' or '{', .., ']' or '}'] typed when TomlReader.TryParseValue(typed, out _) => typed,
            var typed when typed.Contains(", ") =>
                $"[{string.Join(", ", typed.Split(", ").Select(s => Scalar(s.Trim())))}]",
            var typed => Scalar(typed),
        };

    /// <summary>The one key whose place a new key takes, as time_constant does that of taps, or null.</summary>
    private string? Rival(SpecText spec) =>
        Toml() is not null
        && Table is not ""
        && spec.TableOf(Table) is { } table
        && table[Key] is null
        && StageTypes.Keys.FirstOrDefault(key => key.Name == Key) is { } given
        && StageTypes.Keys.Where(key => table[key.Name] is not null && key.RulesOut(given)).ToList() is [var only]
            ? only.Name
            : null;

    private SpecText Retyped(SpecText spec, Dictionary<string, string> keys) =>
        keys.Keys.Union(SpecFile.StageKeys)
            .Aggregate(spec, (text, key) => text.Set(Table, key, keys.GetValueOrDefault(key)));

    /// <summary>At the rate of its place in the chain, as far as the text gives one.</summary>
    private StageSpec Example(SpecText spec, int number)
    {
        StageType type = StageTypes.All.FirstOrDefault(type => type.Name == Value)
            ?? throw new InputException($"There is no type {Wording.Quote(Value)}.", "Choose one from the list.");
        double rateHz = SpecForm.Try(() => spec.Root["rate"]?.AsFrequencyHz()) is > 0 and var hz ? hz : UsualRateHz;
        return type.Example(
            Enumerable
                .Range(1, Math.Clamp(number - 1, 0, spec.StageCount))
                .Select(k => spec.TableOf($"{k}")?["factor"]?.Value is double factor and >= 1 ? factor : 1)
                .Aggregate(rateHz, (rate, factor) => rate / factor)
        );
    }
}
