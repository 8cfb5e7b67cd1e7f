using System.Collections.Immutable;
using System.Globalization;

namespace NanoFilter.Design.Specs;

/// <summary>All that one value of the type key means: its response, keys, rules and own method.</summary>
internal abstract class StageType(FilterType id, string summary, KeyUse[] keys) : ResponseType(id)
{
    /// <summary>One sentence for a user.</summary>
    public string Summary => summary;

    /// <summary>The keys that state the response. The method adds its own, such as the size.</summary>
    public IReadOnlyList<KeyUse> Keys => keys;

    /// <summary>An ordinary stage of this type for a rate, from which a user can start.</summary>
    public abstract StageSpec Example(double rateHz);

    /// <summary>The type's only way to its coefficients, or null to leave them to the general methods.</summary>
    public virtual Method? OwnMethod(StageSpec spec) => null;

    /// <summary>What the stage cannot do without, beyond its required keys.</summary>
    public virtual IEnumerable<KeyNeed> Needs(StageSpec spec, Method method) => [];

    /// <summary>Refuses values that do not fit the rate or each other. The keys themselves are in order.</summary>
    public virtual void Validate(StageSpec spec, double rateHz) { }

    /// <summary>Shares of a rate, as round frequencies.</summary>
    protected static ImmutableArray<double> RoundHz(double rateHz, params double[] shares) =>
        [.. shares.Select(share => double.Parse(Wording.Number(share * rateHz, 2), CultureInfo.InvariantCulture))];
}
