namespace NanoFilter.Design.Specs;

/// <summary>What a stage's type and method cannot do without.</summary>
internal static class RequiredKeys
{
    /// <summary>Sets of keys. One key of each set must be given.</summary>
    public static IEnumerable<string[]> Of(StageSpec spec, Method method)
    {
        string size = method.IsFir ? "taps" : "order";
        string[] sizes = spec.Method == DesignMethod.Auto ? ["taps", "order"] : [size];
        bool isSized = (spec.Taps ?? spec.Order) is not null || spec.Method == DesignMethod.SinglePole;
        switch (spec.Type)
        {
            case FilterType.Notch:
                yield return ["at"];
                yield return ["width"];
                break;
            case FilterType.MovingAverage:
                yield return ["taps"];
                break;
            case FilterType.Coefficients:
                yield return ["b", "sos", "file"];
                break;
            case FilterType.Hilbert or FilterType.Differentiator:
                yield return ["pass"];
                yield return [.. KeyRules.PassKeys, size];
                break;
            case FilterType.Multiband:
                yield return ["bands"];
                if (spec.Bands.All(band => band.Tolerance is null))
                {
                    yield return [.. sizes, "a tolerance on a band"];
                }

                break;
            case var _ when spec.CutoffHz.IsEmpty:
                yield return ["pass", "cutoff"];
                yield return ["stop"];
                if (!isSized)
                {
                    yield return [.. KeyRules.PassKeys, .. sizes];
                    yield return [.. KeyRules.StopKeys, .. sizes];
                }

                break;
            default:
                foreach (string[] keys in isSized ? method.NeedsWithCutoff : method.NeedsWithCutoff.Prepend(sizes))
                {
                    yield return keys;
                }

                break;
        }
    }
}
