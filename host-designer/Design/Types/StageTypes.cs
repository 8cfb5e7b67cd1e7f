using System.Collections.Immutable;

namespace NanoFilter.Design.Specs;

/// <summary>Every type of stage, in the order that help lists them.</summary>
internal static class StageTypes
{
    public static ImmutableArray<StageType> All { get; } =
    [
        .. SelectiveType.Classical,
        new NotchType(),
        new MultibandType(),
        new HilbertType(),
        new DifferentiatorType(),
        new MovingAverageType(),
        new CoefficientsType(),
        new DecimateType(),
        new GainType(),
        .. ParametricKinds.Types,
        .. EqualizerType.All,
        new SavitzkyGolayType(),
        new RootRaisedCosineType(),
        .. WeightingType.All,
        new AnalogType(),
    ];

    /// <summary>Every key but type and method, in the order that files list them.</summary>
    public static ImmutableArray<SpecKey> Keys { get; } =
        [.. CommonKeys.All.Union(All.SelectMany(type => type.Keys).Select(use => use.Key)), .. TimeKeys.All];

    public static StageType Of(FilterType id)
    {
        foreach (StageType type in All)
        {
            if (type.Id == id)
            {
                return type;
            }
        }

        throw SpecKey.Error(
            "type",
            $"type = {id} is unknown.",
            $"It takes: {string.Join(", ", All.Select(type => type.Name))}."
        );
    }

    extension(StageSpec spec)
    {
        /// <summary>What the spec's type means.</summary>
        public StageType Definition => Of(spec.Type);

        public IEnumerable<SpecKey> GivenKeys => Keys.Where(key => key.ValueIn(spec) is not null);

        /// <summary>A valid spec as bands at a sample rate.</summary>
        public Target TargetAt(double rateHz) => new(spec.Definition, spec, rateHz);
    }
}
