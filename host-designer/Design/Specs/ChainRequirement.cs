using System.Collections.Immutable;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design;

/// <summary>Bounds on a whole filter's gain over a stretch of its input's frequencies.</summary>
/// <param name="FromHz">The lower edge.</param>
/// <param name="ToHz">The upper edge.</param>
/// <param name="MinDb">The lowest gain allowed, if there is one.</param>
/// <param name="MaxDb">The highest.</param>
public sealed record RequiredBand(double FromHz, double ToHz, double? MinDb, double? MaxDb);

/// <summary>What a linear filter must do from its input to its output: the [require] table of a spec.</summary>
public sealed record ChainRequirement
{
    /// <summary>The bounds on the gain. They may overlap.</summary>
    public ImmutableArray<RequiredBand> Bands { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>The highest group delay over the bands with a lowest gain, or else over what all stages pass.</summary>
    public double? MaxDelaySeconds { get; init; }

    /// <summary>How far the step response may pass its final value.</summary>
    public double? MaxOvershootPercent { get; init; }

    /// <summary>The longest time from a step until the output stays near its final value.</summary>
    public double? MaxSettlingSeconds { get; init; }

    /// <summary>How near that is, in percent of the step; 1 if not given.</summary>
    public double? SettlingWithinPercent { get; init; }

    internal TimeLimits TimeLimits =>
        new(MaxDelaySeconds, MaxOvershootPercent, MaxSettlingSeconds, SettlingWithinPercent);

    /// <summary>Whether the two have the same limits, and the same bands in the same order.</summary>
    public bool Equals(ChainRequirement? other) =>
        other is not null && TimeLimits == other.TimeLimits && Bands.SequenceEqual(other.Bands);

    /// <inheritdoc/>
    public override int GetHashCode() => Bands.Aggregate(TimeLimits.GetHashCode(), HashCode.Combine);

    /// <summary>Refuses what cannot be judged, or can never hold.</summary>
    internal void Validate(double rateHz, bool isLinear)
    {
        static InputException Error(string key, string problem, string fix) =>
            SpecKey.Error($"require.{key}", problem, fix);
        if (!isLinear)
        {
            throw Error(
                "",
                "A filter with a non-linear stage, or a downsample, has no response to require.",
                "Limit each stage instead."
            );
        }

        if (Bands.IsEmpty && !TimeLimits.Limited.Any())
        {
            throw Error("", "[require] asks for nothing.", "Give it bands, max_delay, max_overshoot or max_settling.");
        }

        foreach (TimeFigure figure in TimeLimits.Limited)
        {
            TimeKeys.LimitOn(figure).Range!.Require($"require.{TimeKeys.LimitOn(figure)}", TimeLimits[figure]);
        }

        TimeKeys.SettlingWithin.Range!.Require($"require.{TimeKeys.SettlingWithin}", SettlingWithinPercent);
        if (SettlingWithinPercent is not null && MaxSettlingSeconds is null)
        {
            throw TimeKeys.NothingToSettle("require.");
        }

        foreach ((int index, RequiredBand band) in Bands.Index())
        {
            (string Problem, string Fix)? fault =
                !(band.FromHz >= 0 && band.FromHz <= band.ToHz && band.ToHz <= rateHz / 2)
                    ? ("is out of range", $"Give rising edges from 0 to {rateHz / 2} Hz, half the rate.")
                : (band.MinDb ?? band.MaxDb) is null ? ("has no bound", "Give min_db, max_db or both.")
                : !(Math.Abs(band.MinDb ?? 0) <= 300 && Math.Abs(band.MaxDb ?? 0) <= 300)
                    ? ("has a bound out of range", "Give gains from -300 to 300 dB.")
                : Bands.Any(other =>
                    other.FromHz <= band.ToHz && band.FromHz <= other.ToHz && band.MinDb >= other.MaxDb
                )
                    ? ("has a min_db that is not under a max_db there", "They are gains: a loss has a minus sign.")
                : null;
            if (fault is var (problem, fix))
            {
                throw Error($"bands.{index}", $"The band from {band.FromHz} to {band.ToHz} Hz {problem}.", fix);
            }
        }
    }
}
