namespace NanoFilter.Design.Specs;

/// <summary>Rectify, median and rms, whose keys are the whole stage.</summary>
internal sealed class NonlinearType(FilterType id, string summary, KeyUse[] keys, Func<StageSpec, NonlinearStage> stage)
    : StageType(id, summary, keys)
{
    public static readonly NonlinearType[] All =
    [
        new(FilterType.Rectify, "Takes the absolute value.", [], _ => new RectifyStage()),
        new(
            FilterType.Median,
            "Takes the middle one of the latest samples, which removes spikes.",
            [KeyUse.Required(CommonKeys.Taps)],
            spec => new MedianStage(spec.Taps!.Value)
        ),
        new(
            FilterType.Rms,
            "Takes the root mean square of the latest samples.",
            [KeyUse.Required(CommonKeys.Taps)],
            spec => new RmsStage(spec.Taps!.Value)
        ),
    ];

    public override StageSpec Example(double rateHz) => new(Id) { Taps = Keys.Count > 0 ? 5 : null };

    public override Method OwnMethod(StageSpec spec) => new AsWritten(stage);

    public override void Validate(StageSpec spec, double rateHz)
    {
        if (Id == FilterType.Median && spec.Taps is { } taps && taps % 2 == 0)
        {
            throw SpecKey.Error(
                CommonKeys.Taps.Name,
                $"taps = {taps} has no middle sample.",
                $"Give an odd number, such as {taps - 1} or {taps + 1}."
            );
        }
    }

    private sealed class AsWritten(Func<StageSpec, NonlinearStage> stage)
        : Method(DesignMethod.Auto, "The stage as it is written.", [])
    {
        public override bool IsFir => true;

        protected override Stage Design(Target target, DesignOptions options) => stage(target.Spec);
    }
}
