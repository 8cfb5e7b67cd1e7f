using System.Collections;
using System.Collections.Immutable;

namespace NanoFilter.Design.Specs;

/// <summary>A key of a stage: all that readers, writers, rules, help and forms know of it.</summary>
/// <param name="name">As a spec file spells it.</param>
/// <param name="kind">What its value is.</param>
/// <param name="help">One sentence for a user.</param>
/// <param name="get">Reads its property.</param>
/// <param name="set">Sets its property. The value is null to remove it, and a list comes as an object[].</param>
internal sealed class SpecKey(
    string name,
    ValueKind kind,
    string help,
    Func<StageSpec, object?> get,
    Func<StageSpec, object?, StageSpec> set
)
{
    public string Name => name;

    public ValueKind Kind => kind;

    public string Help => help;

    /// <summary>Empty for a plain number, and for what is not a number.</summary>
    public string Unit =>
        kind switch
        {
            ValueKind.Frequency => "Hz",
            ValueKind.Decibels => "dB",
            ValueKind.Duration => "s",
            ValueKind.Percent => "%",
            _ => "",
        };

    public bool IsList { get; init; }

    /// <summary>For a single number. A frequency's range follows from the rate, and its type checks it.</summary>
    public ValueRange? Range { get; init; }

    /// <summary>The enumeration that a choice is from; for a number, of the words that may stand for one.</summary>
    public Type? Choices { get; init; }

    /// <summary>Other tools' names for choices, folded.</summary>
    public (string Name, Enum Choice)[] Aliases { get; init; } = [];

    /// <summary>Refuses what a range cannot, when the key is given.</summary>
    public Action<StageSpec>? Rule { get; init; }

    /// <summary>Keys that may not be given with it, and what to do then.</summary>
    public (SpecKey Key, string Fix)[] Excludes { get; init; } = [];

    /// <summary>The key to suggest where this one does not apply, such as order for taps.</summary>
    public string? Counterpart { get; init; }

    /// <summary>Whether the two may not be given together, whichever of them says so.</summary>
    public bool RulesOut(SpecKey other) =>
        Excludes.Any(rule => rule.Key == other) || other.Excludes.Any(rule => rule.Key == this);

    /// <summary>The choice of another key that makes it apply.</summary>
    public (SpecKey Key, Enum Choice)? GoesWith { get; init; }

    /// <summary>An error about one key, which a reader can trace to its line.</summary>
    public static InputException Error(string key, string problem, string fix) => new(problem, fix) { Key = key };

    /// <summary>A list's items as its property holds them.</summary>
    public static ImmutableArray<T> Items<T>(object? list) => list is null ? [] : [.. ((object[])list).Cast<T>()];

    /// <summary>Null if the key is not given. A list comes as an object[].</summary>
    public object? ValueIn(StageSpec spec) =>
        get(spec) switch
        {
            IList { Count: 0 } => null,
            IList items => items.Cast<object>().ToArray(),
            var value => value,
        };

    public StageSpec With(StageSpec spec, object? value) => set(spec, value);

    public override string ToString() => name;
}
