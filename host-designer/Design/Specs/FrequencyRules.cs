using System.Collections.Immutable;

namespace NanoFilter.Design.Specs;

/// <summary>Frequencies lie between 0 and half the rate, in the order that the type needs.</summary>
internal static class FrequencyRules
{
    public static void Validate(StageSpec spec, double rateHz)
    {
        int edgeCount = spec.IsSelective && !spec.HasTwoEdges ? 1 : 2;
        (string Key, ImmutableArray<double> Hz)[] edges =
        [
            ("pass", spec.PassHz),
            ("stop", spec.StopHz),
            ("cutoff", spec.CutoffHz),
        ];
        foreach ((string key, ImmutableArray<double> hz) in edges.Where(edge => !edge.Hz.IsEmpty))
        {
            if (hz.Length != edgeCount)
            {
                throw SpecKey.Error(
                    key,
                    $"{key} = {Show(hz)} does not fit a {Names.Of(spec.Type)}.",
                    edgeCount == 1 ? "Give one frequency." : "Give two frequencies: [low, high]."
                );
            }

            InRange(key, hz[0], rateHz, endsAllowed: key != "cutoff");
            InRange(key, hz[^1], rateHz, endsAllowed: key != "cutoff");
            if (hz[0] > hz[^1] || (hz is [var low, var high] && low == high && (key == "cutoff" || !spec.IsSelective)))
            {
                throw SpecKey.Error(key, $"{key} = {Show(hz)} does not rise.", "Write it as [low, high].");
            }
        }

        if (!spec.StopHz.IsEmpty)
        {
            ValidateTransitions(spec);
        }

        if (spec is { AtHz: { } atHz, WidthHz: { } widthHz })
        {
            ValidateNotch(atHz, widthHz, spec.Harmonics ?? 1, rateHz);
        }

        ValidateBands(spec.Bands, rateHz);
    }

    private static void ValidateTransitions(StageSpec spec)
    {
        (ImmutableArray<double> pass, ImmutableArray<double> stop) = (spec.PassHz, spec.StopHz);
        (bool ordered, string where, FilterType opposite) = spec.Type switch
        {
            FilterType.Lowpass => (pass[0] < stop[0], "above", FilterType.Highpass),
            FilterType.Highpass => (stop[0] < pass[0], "below", FilterType.Lowpass),
            FilterType.Bandpass => (stop[0] < pass[0] && pass[1] < stop[1], "outside", FilterType.Bandstop),
            _ => (pass[0] < stop[0] && stop[1] < pass[1], "inside", FilterType.Bandpass),
        };
        if (!ordered)
        {
            throw SpecKey.Error(
                "stop",
                $"A {Names.Of(spec.Type)} needs stop = {Show(stop)} to lie {where} pass = {Show(pass)}.",
                $"Leave a transition between them, swap them, or use type = \"{Names.Of(opposite)}\"."
            );
        }
    }

    private static void ValidateNotch(double atHz, double widthHz, int harmonics, double rateHz)
    {
        InRange("at", atHz, rateHz, endsAllowed: atHz > 0);
        if (atHz * harmonics > rateHz / 2)
        {
            throw SpecKey.Error(
                "harmonics",
                $"harmonics = {harmonics} reaches {atHz * harmonics} Hz, above half the sample rate ({rateHz / 2} Hz).",
                $"Use at most {Math.Floor(rateHz / 2 / atHz)}."
            );
        }

        double widestHz = harmonics > 1 ? atHz : rateHz / 2;
        if (!(widthHz > 0 && widthHz < widestHz))
        {
            throw SpecKey.Error(
                "width",
                $"width = {widthHz} is out of range.",
                $"Give more than 0 and less than {widestHz} Hz."
            );
        }
    }

    private static void ValidateBands(ImmutableArray<BandSpec> bands, double rateHz)
    {
        foreach ((int index, BandSpec band) in bands.Index())
        {
            string key = $"bands.{index}";
            InRange($"{key}.from", band.FromHz, rateHz, endsAllowed: true);
            InRange($"{key}.to", band.ToHz, rateHz, endsAllowed: true);
            if (band.ToHz < band.FromHz || (band.ToHz == band.FromHz && band.StartGain != band.EndGain))
            {
                throw SpecKey.Error(
                    key,
                    $"Band {index + 1} runs from {band.FromHz} to {band.ToHz} Hz.",
                    "Put from below to; they may be equal only if the gain is one number."
                );
            }

            if (index > 0 && band.FromHz < bands[index - 1].ToHz)
            {
                throw SpecKey.Error(
                    key,
                    $"Band {index + 1} starts at {band.FromHz} Hz, before band {index} ends at "
                        + $"{bands[index - 1].ToHz} Hz.",
                    "List the bands in rising order, without overlap."
                );
            }
        }
    }

    private static void InRange(string key, double hz, double rateHz, bool endsAllowed)
    {
        string given = $"{key.Split('.')[^1]} = {hz} Hz";
        if (!double.IsFinite(hz) || hz < 0 || (hz == 0 && !endsAllowed))
        {
            throw SpecKey.Error(key, $"{given} is out of range.", $"Give a frequency between 0 and {rateHz / 2} Hz.");
        }

        if (hz > rateHz / 2 || (hz == rateHz / 2 && !endsAllowed))
        {
            throw SpecKey.Error(
                key,
                $"{given} is {(hz > rateHz / 2 ? "above" : "not below")} half the sample rate ({rateHz / 2} Hz).",
                $"Lower it, or sample faster than {2 * hz} Hz."
            );
        }
    }

    private static string Show(ImmutableArray<double> hz) =>
        hz.Length == 1 ? $"{hz[0]}" : $"[{string.Join(", ", hz.Take(4))}{(hz.Length > 4 ? ", ..." : "")}]";
}
