using System.Collections.Immutable;

namespace NanoFilter.Design.Specs;

/// <summary>
/// A valid stage spec restated as bands in radians a sample: what designers aim at and the judge checks.
/// </summary>
internal sealed record Target
{
    public const double NotchDepthDb = 40;

    public Target(StageSpec spec, double rateHz)
    {
        (Spec, RateHz) = (spec, rateHz);
        Cutoffs = [.. spec.CutoffHz.Select(ToRadians)];
        Band[] bands = [.. BandsOf(spec)];
        double? loosest = bands.Max(band => band.Tolerance);
        Bands =
        [
            .. bands.Select(band => loosest / band.Tolerance is { } weight ? band with { Weight = weight } : band),
        ];
    }

    public StageSpec Spec { get; }

    public double RateHz { get; }

    /// <summary>In rising order. Empty for a design by cutoff, a moving average and given coefficients.</summary>
    public ImmutableArray<Band> Bands { get; }

    public ImmutableArray<double> Cutoffs { get; }

    /// <summary>Whether there is a spec to meet, rather than only a size.</summary>
    public bool HasTolerances => Bands.Any(band => band.Tolerance is not null);

    /// <summary>Whether a band's gain and error are those of |H(ω)| / ω, as a differentiator's are.</summary>
    public bool IsRelative => Spec.Type == FilterType.Differentiator;

    /// <summary>The stretches that no band covers.</summary>
    public IEnumerable<(double Low, double High)> Gaps =>
        Bands
            .Select(band => band.High)
            .Prepend(0)
            .Zip(Bands.Select(band => band.Low).Append(Math.PI))
            .Where(gap => gap.Second > gap.First);

    public double ToRadians(double hz) => Math.PI * (2 * hz / RateHz);

    public double ToHz(double omega) => omega / Math.PI * RateHz / 2;

    private IEnumerable<Band> BandsOf(StageSpec spec) =>
        spec.Type switch
        {
            FilterType.Multiband => spec.Bands.Select(band => new Band(
                ToRadians(band.FromHz),
                ToRadians(band.ToHz),
                band.StartGain,
                band.EndGain
            )
            {
                Weight = band.Weight ?? 1,
                Tolerance = band.Tolerance,
            }),
            FilterType.Notch => Enumerable
                .Range(1, spec.Harmonics ?? 1)
                .Select(k => ToRadians(k * spec.AtHz!.Value))
                .Select(omega => new Band(omega, omega, 0, 0) { Tolerance = Decibels.ToGain(-NotchDepthDb) }),
            _ when spec.PassHz.IsEmpty => [],
            FilterType.Lowpass => [Pass(0, spec.PassHz[0]), Stop(spec.StopHz[0], RateHz / 2)],
            FilterType.Highpass => [Stop(0, spec.StopHz[0]), Pass(spec.PassHz[0], RateHz / 2)],
            FilterType.Bandpass =>
            [
                Stop(0, spec.StopHz[0]),
                Pass(spec.PassHz[0], spec.PassHz[1]),
                Stop(spec.StopHz[1], RateHz / 2),
            ],
            FilterType.Bandstop =>
            [
                Pass(0, spec.PassHz[0]),
                Stop(spec.StopHz[0], spec.StopHz[1]),
                Pass(spec.PassHz[1], RateHz / 2),
            ],
            _ => [Pass(spec.PassHz[0], spec.PassHz[1])],
        };

    private Band Pass(double lowHz, double highHz)
    {
        double gain = Spec.Gain ?? 1;
        double? share = Spec.RippleDb is { } db ? Math.Tanh(db * Math.Log(10) / 40) : Spec.PassTolerance;
        return new Band(ToRadians(lowHz), ToRadians(highHz), gain, gain) { Tolerance = share * Math.Abs(gain) };
    }

    private Band Stop(double lowHz, double highHz) =>
        new(ToRadians(lowHz), ToRadians(highHz), 0, 0)
        {
            Tolerance = Spec.AttenuationDb is { } db ? Decibels.ToGain(-db) : Spec.StopTolerance,
        };
}
