using NanoFilter.Design;
using NanoFilter.Design.Specs;
using NanoFilter.Formats.Documents;

namespace NanoFilter.Formats.Specs;

/// <summary>The [require] table, as a spec and a filter file both have it.</summary>
internal static class RequirementTable
{
    public const string Key = "require";

    public static readonly SpecKey[] TimeLimitKeys = [.. TimeKeys.All.Except([TimeKeys.Minimize])];

    private const string BandForm = "Write a band as { from = 0, to = 100, min_db = -0.1, max_db = 0.1 }.";

    public static ChainRequirement? Read(Table root)
    {
        if (root[Key]?.AsTable() is not { } table)
        {
            return null;
        }

        table.AllowOnly(["bands", .. TimeLimitKeys.Select(key => key.Name)]);
        return new ChainRequirement
        {
            Bands = [.. table["bands"]?.AsOneOrMore().Select(band => ReadBand(band.AsTable())) ?? []],
            MaxDelaySeconds = table[TimeKeys.MaxDelay.Name]?.AsSeconds(),
            MaxOvershootPercent = table[TimeKeys.MaxOvershoot.Name]?.AsPercent(),
            MaxSettlingSeconds = table[TimeKeys.MaxSettling.Name]?.AsSeconds(),
            SettlingWithinPercent = table[TimeKeys.SettlingWithin.Name]?.AsPercent(),
        };
    }

    public static IEnumerable<(string Key, double Value)> KeysOf(RequiredBand band) =>
        new (string Key, double? Value)[]
        {
            ("from", band.FromHz),
            ("to", band.ToHz),
            ("min_db", band.MinDb),
            ("max_db", band.MaxDb),
        }
            .Where(pair => pair.Value is not null)
            .Select(pair => (pair.Key, pair.Value!.Value));

    public static IEnumerable<(string Key, double Value)> KeysOf(TimeLimits limits) =>
        limits
            .Limited.Select(figure => (TimeKeys.LimitOn(figure).Name, limits[figure]!.Value))
            .Concat(limits.SettlingWithinPercent is { } percent ? [(TimeKeys.SettlingWithin.Name, percent)] : []);

    private static RequiredBand ReadBand(Table band) =>
        new(
            band.AllowOnly("from", "to", "min_db", "max_db").Require("from", BandForm).AsFrequencyHz(),
            band.Require("to", BandForm).AsFrequencyHz(),
            band["min_db"]?.AsDecibels(),
            band["max_db"]?.AsDecibels()
        );
}
