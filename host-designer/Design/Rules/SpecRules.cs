namespace NanoFilter.Design.Specs;

/// <summary>Refuses a spec that is incomplete, contradictory or out of range, naming the key.</summary>
internal static class SpecRules
{
    public static void Validate(FilterSpec spec)
    {
        ValidateHead(spec.Name, spec.RateHz, spec.SampleBits, spec.Stages.IsDefault ? 0 : spec.Stages.Length);
        spec.Range?.Validate();
        for (int index = 0; index < spec.Stages.Length; index++)
        {
            try
            {
                Validate(spec.Stages[index], spec.RateOfStageHz(index));
                ValidateDecimation(spec.Stages.Take(index + 1).Select(stage => stage.Factor ?? 1));
            }
            catch (InputException error)
            {
                error.StageIndex = index;
                throw;
            }
        }

        spec.Requirement?.Validate(
            spec.RateHz,
            !spec.Stages.Any(stage => stage.Definition is ParametricType)
        );
    }

    public static void Validate(StageSpec stage, double rateHz)
    {
        KeyRules.Validate(stage);
        stage.Definition.Validate(stage, rateHz);
    }

    public static void ValidateDecimation(IEnumerable<int> factors)
    {
        double total = factors.Aggregate(1.0, (product, factor) => product * factor);
        if (total > Limits.MaxDecimation)
        {
            throw SpecKey.Error(
                "factor",
                $"The stages decimate by {total} in all.",
                $"The limit is {Limits.MaxDecimation}."
            );
        }
    }

    /// <summary>What a spec and a filter file have in common.</summary>
    public static void ValidateHead(string name, double rateHz, int sampleBits, int stageCount)
    {
        if (string.IsNullOrWhiteSpace(name) || name.Length > Limits.MaxNameLength || name.Any(char.IsControl))
        {
            throw SpecKey.Error(
                "name",
                $"The name is blank, holds a control character or is too long ({name?.Length} characters).",
                $"Set name to one line of 1 to {Limits.MaxNameLength} characters."
            );
        }

        if (rateHz is not (>= Limits.MinRateHz and <= Limits.MaxRateHz))
        {
            throw SpecKey.Error(
                "rate",
                $"rate = {rateHz} is out of range.",
                $"Give the sample rate in Hz, from {Limits.MinRateHz:G1} to {Limits.MaxRateHz:G1}."
            );
        }

        if (sampleBits is not (Limits.NarrowSampleBits or Limits.WideSampleBits))
        {
            throw SpecKey.Error(
                "sample_bits",
                $"sample_bits = {sampleBits} is not a width that filters run at.",
                "Give 16, or 24 for any converter of 17 to 24 bits."
            );
        }

        if (stageCount is < 1 or > Limits.MaxStages)
        {
            throw SpecKey.Error("stage", $"There are {stageCount} stages.", $"Use 1 to {Limits.MaxStages}.");
        }
    }
}
