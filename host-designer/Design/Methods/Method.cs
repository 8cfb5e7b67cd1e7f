using NanoFilter.Design.Specs;

namespace NanoFilter.Design;

/// <summary>A way to design a stage, and what it asks of a spec.</summary>
/// <param name="id">Its value for the method key; Auto for a type that has only one way.</param>
/// <param name="summary">One sentence for a user.</param>
/// <param name="keys">The keys that it reads, beyond those of the type.</param>
internal abstract class Method(DesignMethod id, string summary, KeyUse[] keys)
{
    /// <summary>What to do about coefficients that miss the tolerances before any rounding.</summary>
    public const string GivenCoefficientsFix =

        "Check the rate, the edges and the coefficients' scale, or ask for no more than they reach.";

    public DesignMethod Id => id;

    public virtual string Name => Names.Of(id);

    public string Summary => summary;

    public IReadOnlyList<KeyUse> Keys { get; init; } = keys;

    /// <summary>SciPy's and MATLAB's names for it, in the form of <see cref="Names.Fold"/>.</summary>
    public string[] Aliases { get; init; } = [];

    /// <summary>Whether it gives taps rather than sections.</summary>
    public abstract bool IsFir { get; }

    /// <summary>Whether it handles a type that has no method of its own.</summary>
    public Func<ResponseType, bool> Designs { get; init; } = _ => true;

    public bool TakesCutoff { get; init; } = true;

    /// <summary>With a cutoff, one key of each of these sets must be given.</summary>
    public SpecKey[][] NeedsWithCutoff { get; init; } = [];

    /// <summary>Whether the method fixes the size, so that a spec that names it needs neither taps nor order.</summary>
    public bool HasOneSize { get; init; }

    /// <summary>Why it cannot take a stage whose keys it all reads, or null if it can.</summary>
    public Func<StageSpec, InputException?> Objection { get; init; } = _ => null;

    /// <summary>For auto: whether it could improve on the best stage so far, which may be none.</summary>
    public Func<Target, Stage?, bool> MayWin { get; init; } = (_, _) => true;

    /// <summary>For auto: whether it takes so long that it should know the cost to beat first.</summary>
    public bool IsSlow { get; init; }

    /// <summary>Whether it fits every tap or root to the limits in time, so a new limit needs a new try.</summary>
    public bool ShapesStep { get; init; }

    /// <summary>For auto: whether its failure is the one to report, when no method meets the spec.</summary>
    public bool ComesClosest { get; init; }

    /// <summary>
    /// Its search under limits in time, if it has one. It is used for a target that
    /// <see cref="Target.IsFullyLimited"/>.
    /// </summary>
    public Func<Target, DesignOptions, IEnumerable<TimedCandidate>>? InTime { get; init; }

    /// <summary>A type's own method goes by the type's name.</summary>
    public string NameFor(ResponseType type) => id == DesignMethod.Auto ? type.Name : Name;

    /// <summary>The keys that would fix the stage's size. With auto, either kind's would.</summary>
    public SpecKey[] SizeKeysFor(StageSpec spec) =>
        spec.Method == DesignMethod.Auto ? CommonKeys.Sizes : [IsFir ? CommonKeys.Taps : CommonKeys.Order];

    /// <summary>The fewest taps or poles that a target with tolerances might need, found without designing.</summary>
    public virtual int LeastSize(Target target) => 1;

    /// <summary>Gives the smallest stage that meets the target, or throws with the best that it reached.</summary>
    public Stage Run(Target target, DesignOptions options)
    {
        SearchScope.Using(NameFor(target.Type), IsFir);
        return Design(target, options);
    }

    /// <summary>
    /// Designs that meet a target with keys about time, the cheapest first, each made when asked for.
    /// </summary>
    public IEnumerable<TimedCandidate> TimedCandidates(Target target, DesignOptions options)
    {
        SearchScope.Using(NameFor(target.Type), IsFir);
        return target.IsFullyLimited && InTime is not null
            ? InTime(target, options)
            : OwnTimedCandidates(target, options);
    }

    /// <summary>The steps of its own that lead to a design's size, with their numbers, for a student.</summary>
    public virtual IEnumerable<(string Label, string Text)> Explain(Target target) => [];

    /// <summary>By default, the design for the gains alone, if it happens to meet the limits in time.</summary>
    protected virtual IEnumerable<TimedCandidate> OwnTimedCandidates(Target target, DesignOptions options) =>
        TimedCandidate.OfPlain(target, this, options);

    protected abstract Stage Design(Target target, DesignOptions options);
}
