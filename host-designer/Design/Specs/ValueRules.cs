namespace NanoFilter.Design.Specs;

/// <summary>The range of each key that is not a frequency.</summary>
internal static class ValueRules
{
    private const double FinestTolerance = 1e-15;
    private const double LargestGain = 16384;

    public static void Validate(StageSpec spec)
    {
        Within("ripple_db", spec.RippleDb, 1e-12, 60);
        Within("attenuation_db", spec.AttenuationDb, 0.001, 300, "a loss, written without a minus sign, ");
        Within("pass_tolerance", spec.PassTolerance, FinestTolerance, 0.999);
        Within("stop_tolerance", spec.StopTolerance, FinestTolerance, 0.999);
        Within("taps", spec.Taps, 1, Limits.MaxTaps);
        Within("order", spec.Order, 1, Limits.MaxOrder);
        Within("beta", spec.Beta, 0, 100);
        Within("nw", spec.Nw, 0.01, 100);
        Within("bits", spec.Bits, 2, 32);
        Within("shift", spec.Shift, Limits.MinFirShift, Limits.MaxFirShift);
        Within("harmonics", spec.Harmonics, 1, Limits.MaxOrder / 2);
        Within("gain", spec.Gain, -LargestGain, LargestGain);
        if (spec.Gain == 0)
        {
            throw SpecKey.Error("gain", "gain = 0 leaves no output.", "Give a gain other than 0, or remove the key.");
        }

        ValidateBands(spec);
        ValidateCoefficients(spec);
    }

    private static void ValidateBands(StageSpec spec)
    {
        AtMost("bands", spec.Bands.Length, Limits.MaxBands, "bands");
        foreach ((int index, BandSpec band) in spec.Bands.Index())
        {
            Within($"bands.{index}.gain", band.StartGain, -LargestGain, LargestGain);
            Within($"bands.{index}.gain", band.EndGain, -LargestGain, LargestGain);
            Within($"bands.{index}.weight", band.Weight, 1e-12, 1e12);
            Within($"bands.{index}.tolerance", band.Tolerance, FinestTolerance, LargestGain);
            if (band is { Weight: not null, Tolerance: not null })
            {
                throw SpecKey.Error(
                    $"bands.{index}.weight",
                    $"Band {index + 1} has both a weight and a tolerance.",
                    "Remove the weight: a tolerance sets it."
                );
            }
        }

        if (!spec.Bands.IsEmpty && spec.Bands.All(band => band is { StartGain: 0, EndGain: 0 }))
        {
            throw SpecKey.Error("bands", "Every band has a gain of 0.", "Add a band that passes something.");
        }
    }

    private static void ValidateCoefficients(StageSpec spec)
    {
        AtMost("b", spec.B.Length, spec.A.Length > 1 ? Limits.MaxOrder + 1 : Limits.MaxTaps, "values");
        AtMost("a", spec.A.Length, Limits.MaxOrder + 1, "values");
        AtMost("sos", spec.Sos.Length, Limits.MaxOrder / 2, "sections");
        (string Key, IEnumerable<double> Values)[] lists =
        [
            ("b", spec.B),
            ("a", spec.A),
            ("sos", spec.Sos.SelectMany(s => new[] { s.B0, s.B1, s.B2, s.A1, s.A2 })),
        ];
        foreach ((string key, IEnumerable<double> values) in lists)
        {
            foreach (double value in values)
            {
                Within(key, value, -1e30, 1e30);
            }
        }

        if (spec.A is [0, ..])
        {
            throw SpecKey.Error("a", "The first value of a is 0.", "It divides the others, and is usually 1.");
        }

        if ((!spec.B.IsEmpty && spec.B.All(b => b == 0)) || spec.Sos.Any(s => s is { B0: 0, B1: 0, B2: 0 }))
        {
            throw SpecKey.Error(
                spec.Sos.IsEmpty ? "b" : "sos",
                "A numerator is all zeros, so the output would be too.",
                "If the values were printed with few decimals, print them again in full."
            );
        }
    }

    private static void Within(string key, double? value, double low, double high, string what = "a value ")
    {
        if (value is { } given && !(given >= low && given <= high))
        {
            throw SpecKey.Error(
                key,
                $"{key.Split('.')[^1]} = {given} is out of range.",
                $"Give {what}from {low} to {high}."
            );
        }
    }

    private static void AtMost(string key, int count, int limit, string things)
    {
        if (count > limit)
        {
            throw SpecKey.Error(key, $"{key} has {count} {things}.", $"The limit is {limit}.");
        }
    }
}
