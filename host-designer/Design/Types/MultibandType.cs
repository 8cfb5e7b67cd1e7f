namespace NanoFilter.Design.Specs;

/// <summary>Any gain curve made of straight pieces, each with a weight or a tolerance of its own.</summary>
internal sealed class MultibandType()
    : StageType(FilterType.Multiband, "Follows a list of flat or sloped bands.", [KeyUse.Required(BandList)])
{
    public static readonly SpecKey BandList = new(
        "bands", ValueKind.Band, "In rising order, each with from, to, gain, and a weight or a tolerance.",
        s => s.Bands, (s, v) => s with { Bands = SpecKey.Items<BandSpec>(v) })
    {
        IsList = true,
        Rule = ValidateGains,
    };

    private static readonly ValueRange Gains = new(-Limits.MaxGain, Limits.MaxGain),
        Weights = new(1e-12, 1e12),
        Tolerances = new(Limits.FinestTolerance, Limits.MaxGain);

    public override StageSpec Example(double rateHz)
    {
        double[] hz = [.. RoundHz(rateHz, 0.1, 0.2)];
        BandSpec[] bands = [new(0, hz[0], 1, 1), new(hz[1], rateHz / 2, 0.5, 0.5)];
        return new(Id) { Bands = [.. bands.Select(band => band with { Tolerance = 0.01 })] };
    }

    public override IEnumerable<KeyNeed> Needs(StageSpec spec, Method method) =>
        spec.Bands.Any(band => band.Tolerance is not null)
            ? []
            : [new(method.SizeKeysFor(spec), Otherwise: "a tolerance on a band")];

    public override void Validate(StageSpec spec, double rateHz)
    {
        foreach ((int index, BandSpec band) in spec.Bands.Index())
        {
            string key = $"bands.{index}";
            FrequencyRules.RequireInRange($"{key}.from", band.FromHz, rateHz, endsAllowed: true);
            FrequencyRules.RequireInRange($"{key}.to", band.ToHz, rateHz, endsAllowed: true);
            if (band.ToHz < band.FromHz || (band.ToHz == band.FromHz && band.StartGain != band.EndGain))
            {
                throw SpecKey.Error(
                    key,
                    $"Band {index + 1} runs from {band.FromHz} to {band.ToHz} Hz.",
                    "Put from below to; they may be equal only if the gain is one number."
                );
            }

            if (index > 0 && band.FromHz < spec.Bands[index - 1].ToHz)
            {
                throw SpecKey.Error(
                    key,
                    $"Band {index + 1} starts at {band.FromHz} Hz, before band {index} ends at "
                        + $"{spec.Bands[index - 1].ToHz} Hz.",
                    "List the bands in rising order, without overlap."
                );
            }
        }
    }

    public override IEnumerable<Band> Bands(Target target) =>
        target.Spec.Bands.Select(band =>
            new Band(target.ToRadians(band.FromHz), target.ToRadians(band.ToHz), band.StartGain, band.EndGain)
            {
                Weight = band.Weight ?? 1,
                Tolerance = band.Tolerance,
            }
        );

    private static void ValidateGains(StageSpec spec)
    {
        ValueRange.RequireAtMost("bands", spec.Bands.Length, Limits.MaxBands, "bands");
        foreach ((int index, BandSpec band) in spec.Bands.Index())
        {
            Gains.Require($"bands.{index}.gain", band.StartGain);
            Gains.Require($"bands.{index}.gain", band.EndGain);
            Weights.Require($"bands.{index}.weight", band.Weight);
            Tolerances.Require($"bands.{index}.tolerance", band.Tolerance);
            if (band is { Weight: not null, Tolerance: not null })
            {
                throw SpecKey.Error(
                    $"bands.{index}.weight",
                    $"Band {index + 1} has both a weight and a tolerance.",
                    "Remove the weight: a tolerance sets it."
                );
            }
        }

        if (spec.Bands.All(band => band is { StartGain: 0, EndGain: 0 }))
        {
            throw SpecKey.Error("bands", "Every band has a gain of 0.", "Add a band that passes something.");
        }
    }
}
