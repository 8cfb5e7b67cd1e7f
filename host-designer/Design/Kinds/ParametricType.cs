using NanoFilter.Design.Specs;

namespace NanoFilter.Design;

/// <summary>A type whose keys are the whole stage, so that there is nothing to search for.</summary>
/// <param name="example">An ordinary stage of the type, for a rate.</param>
/// <param name="summary">One sentence for a user.</param>
/// <param name="keys">The keys that it takes.</param>
/// <param name="create">The stage for a valid spec.</param>
internal sealed class ParametricType(
    Func<double, StageSpec> example,
    string summary,
    KeyUse[] keys,
    Func<Target, ParametricStage> create
) : StageType(example(1).Type, summary, keys)
{
    /// <summary>Refuses values that do not fit each other or the rate.</summary>
    public Action<StageSpec, double>? Rule { get; init; }

    /// <summary>Keys of which it needs one, if there are such.</summary>
    public SpecKey[]? OneOf { get; init; }

    public override IEnumerable<KeyNeed> Needs(StageSpec spec, Method method) => OneOf is null ? [] : [new(OneOf)];

    public override StageSpec Example(double rateHz) => example(rateHz);

    public override Method OwnMethod(StageSpec spec) => new AsWritten(create);

    public override void Validate(StageSpec spec, double rateHz) => Rule?.Invoke(spec, rateHz);

    private sealed class AsWritten(Func<Target, ParametricStage> create)
        : Method(DesignMethod.Auto, "The stage as it is written.", [])
    {
        public override bool IsFir => true;

        protected override Stage Design(Target target, DesignOptions options) => create(target);
    }
}
