using System.Collections.Immutable;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Approximation;

/// <summary>What a linear-phase amplitude should approximate, signs included.</summary>
/// <param name="Bands">
/// In rising order. One of weight 0 is a <i>guard</i>: its error counts for nothing, but must stay within its
/// tolerance. Where there is a spec to meet, weights are 1 / tolerance, so an error of 1 just meets it.
/// </param>
/// <param name="IsRelative">Whether the bands speak of A(ω) / ω.</param>
internal sealed record AmplitudeGoal(ImmutableArray<Band> Bands, bool IsRelative)
{
    /// <summary>Free taps whose amplitude is wanted outside the stopbands, in place of the bands' own gains.</summary>
    public double[]? Followed { get; init; }

    /// <summary>The size of the weighted response, against which rounding errors are measured.</summary>
    public double Scale => Bands.Max(band => band.Weight * band.Size);

    public double HighestGain => Bands.Max(band => band.Size);

    public static AmplitudeGoal Of(Target target)
    {
        double sign = target.Type.AmplitudeSign;
        double unit = target.LoosestTolerance;
        return new AmplitudeGoal(
            [
                .. target.Bands.Select(band =>
                    band with
                    {
                        GainAtLow = sign * band.GainAtLow,
                        GainAtHigh = sign * band.GainAtHigh,
                        Weight = band.Weight / unit,
                    }
                ),
            ],
            target.IsRelative
        );
    }

    /// <summary>What multiplies the polynomial of <paramref name="phase"/> to give the quantity of the bands.</summary>
    public double Factor(LinearPhase phase, double omega) =>
        !IsRelative ? phase.Factor(omega)
        : omega == 0 ? phase.Offset(0)
        : phase.Factor(omega) / omega;

    /// <summary>The same at a point of a band, with the gain of any other stages.</summary>
    public double Factor(LinearPhase phase, BandPoint point) => Factor(phase, point.Omega) * CascadeGain(point);

    public double CascadeGain(BandPoint point) => Bands[point.Band].CascadeGain?.Invoke(point.Omega) ?? 1;

    /// <summary>What a free tap of 1 adds to the quantity of the bands.</summary>
    public double Basis(LinearPhase phase, int term, double omega) =>
        !IsRelative ? phase.Basis(term, omega)
        : omega == 0 ? 2 * phase.Offset(term)
        : phase.Basis(term, omega) / omega;

    public AmplitudeGoal Select(Func<Band, Band> change) => this with { Bands = [.. Bands.Select(change)] };

    public AmplitudeGoal Where(Func<Band, bool> keep) => this with { Bands = [.. Bands.Where(keep)] };

    /// <summary>The same bands, with stopbands between them that have a share of the greatest weight.</summary>
    public AmplitudeGoal WithGapWeight(double share)
    {
        double weight = share * Bands.Max(band => band.Weight);
        return Guarded(1).Select(band => band.IsGuard ? band with { Weight = weight, Tolerance = null } : band);
    }

    /// <summary>The same bands, with guards that hold the gain between them to a limit.</summary>
    public AmplitudeGoal Guarded(double limit)
    {
        Band[] bands = [.. Bands.Where(band => !band.IsGuard)];
        IEnumerable<Band> guards = bands
            .Select(band => band.High)
            .Prepend(0)
            .Zip(bands.Select(band => band.Low).Append(Math.PI))
            .Where(gap => gap.Second > gap.First)
            .Select(gap => new Band(gap.First, gap.Second, 0, 0) { Weight = 0, Tolerance = limit });
        return this with { Bands = [.. bands.Concat(guards).OrderBy(band => band.Low).ThenBy(band => band.High)] };
    }
}
