using System.Collections.Immutable;
using System.Globalization;

namespace NanoFilter.Design.Specs;

/// <summary>
/// A valid stage spec restated as bands in radians a sample: what designers aim at and the judge checks.
/// </summary>
internal sealed record Target
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public Target(ResponseType type, StageSpec spec, double rateHz)
    {
        (Spec, Type, RateHz) = (spec, type, rateHz);
        Cutoffs = [.. spec.CutoffHz.Select(ToRadians)];
        Band[] bands = [.. Type.Bands(this)];
        double? loosest = bands.Max(band => band.Tolerance);
        Bands =
        [
            .. bands.Select(band => loosest / band.Tolerance is { } weight ? band with { Weight = weight } : band),
        ];
    }

    public StageSpec Spec { get; }

    public ResponseType Type { get; }

    public double RateHz { get; }

    /// <summary>In rising order. Empty for a design by cutoff, and wherever no edges are given.</summary>
    public ImmutableArray<Band> Bands { get; }

    public ImmutableArray<double> Cutoffs { get; }

    /// <summary>
    /// True while designing. Three limits then count: the default of dc_gain, the tolerances given with a cutoff, and
    /// the wait for a decimator's output within max_settling. A stored filter may have been designed without them, so
    /// for it a miss is only reported.
    /// </summary>
    public bool IsStrict { get; init; }

    /// <summary>
    /// Whether the design is to become integers. It may then have no peak between its bands and no lasting tone, and
    /// must keep a cutoff's tolerances under any transform. A floating-point optimum is only warned of those.
    /// </summary>
    public bool IsForIntegers { get; init; }

    /// <summary>The width of the samples, under half of whose step a tone cannot show.</summary>
    public int SampleBits => InputMapping.Bits;

    /// <summary>What the stage's input samples stand for. It turns a level in the spec into a sample.</summary>
    public SampleMapping InputMapping { get; init; } = SampleMapping.Unscaled(Limits.NarrowSampleBits);

    /// <summary>Whether a peak between the bands is a miss.</summary>
    public bool LimitsPeak => HasTolerances || IsForIntegers;

    /// <summary>Whether there is a spec to meet, rather than only a size.</summary>
    public bool HasTolerances => Bands.Any(band => band.Tolerance is not null);

    /// <summary>Whether it is of a classical type with every band limited, which leaves a margin to search.</summary>
    public bool IsFullyLimited =>
        Type.Shape is not null && HasTolerances && Bands.All(band => band.Tolerance is not null);

    /// <summary>The error that just meets the spec in a band of weight 1; 1 if there are no tolerances.</summary>
    public double LoosestTolerance => Bands.Max(band => band.Tolerance) ?? 1;

    /// <summary>Whether a band's gain and error are those of |H(ω)| / ω, as a differentiator's are.</summary>
    public bool IsRelative => Type.IsRelative;

    public (double Low, double High)[] Passbands =>
        [.. Bands.Where(band => !band.IsStop).Select(band => (band.Low, band.High))];

    /// <summary>The stretches that no band covers.</summary>
    public IEnumerable<(double Low, double High)> Gaps =>
        Bands
            .Select(band => band.High)
            .Prepend(0)
            .Zip(Bands.Select(band => band.Low).Append(Math.PI))
            .Where(gap => gap.Second > gap.First);

    /// <summary>The same target with other keys of the same type.</summary>
    public Target With(StageSpec spec) =>
        new(Type, spec, RateHz)
        {
            IsStrict = IsStrict,
            IsForIntegers = IsForIntegers,
            InputMapping = InputMapping,
        };

    /// <summary>What it asks of the gains alone.</summary>
    public Target WithoutTime() => With(Spec.WithoutTime());

    public double ToRadians(double hz) => Math.PI * (2 * hz / RateHz);

    public double ToHz(double omega) => omega / Math.PI * RateHz / 2;

    /// <summary>A frequency in five digits, with no exponent. Within a search's precision of 0, it is 0.</summary>
    public string HzText(double omega) =>
        omega < 1e-8
            ? "0"
            : decimal.Parse(FormattableString.Invariant($"{ToHz(omega):E4}"), NumberStyles.Float, Invariant)
                .ToString("0.####################", Invariant);
}
