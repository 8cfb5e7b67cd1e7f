using NanoFilter.Design.Approximation;
using NanoFilter.Design.Quantization;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Multirate;

/// <summary>
/// A decimator's stage before the last. It only has to reject what it would alias to below the stop edge.
/// </summary>
/// <remarks>
/// The later stages bring the frequency f to the gain that the whole has there, whatever this one does. So an alias of
/// f comes out at that gain, times this stage's gain at the alias over its gain at f. The weights thus depend on the
/// taps, and the design is repeated until they settle. Left alone, the passband droops from a gain of 1 at 0 Hz.
/// </remarks>
/// <param name="target">The whole decimator's.</param>
/// <param name="before">The earlier stages.</param>
/// <param name="factor">This stage's.</param>
/// <param name="whole">The gain of the whole below the stop edge.</param>
/// <param name="limitsDroop">
/// Whether the passband gets a band of its own, because it would otherwise droop too far.
/// </param>
/// <param name="work">Where work is counted.</param>
internal sealed class EarlyGoal(
    Target target,
    Upstream before,
    int factor,
    GainEnvelope whole,
    bool limitsDroop,
    WorkBudget work
) : PartGoal(target.Spec, work)
{
    /// <summary>With its droop limited, the passband has this gain and tolerance, which keeps it under 1.</summary>
    public const double LimitedGain = 0.8,
        LimitedTolerance = 0.19;

    private const int MaxRounds = 5;
    private const double ConvergedChange = 0.01;
    private const double DcWeight = 1000;

    // How far the integers' passband may stray from the one that the weights were made for.
    private const double MaxPassbandChange = 0.02;

    // Under half a step of a 16-bit sample at full scale.
    private const double NegligibleExcess = 1e-5;

    private readonly double _pass = target.Bands[0].High * before.Factor,
        _stop = target.Bands[1].Low * before.Factor;

    private PartTaps? _latest;

    public override double GainPerStep => SplitEstimate.EarlyGainPerTap(target, before.Factor, factor, limitsDroop);

    // The margin lets the last stage be redesigned without making this one fail.
    protected override double GoodEnough => 0.9;

    public override double ErrorRatioOf(PartTaps taps)
    {
        double aliases = ErrorCurve.Largest(Extrema(Goal([], OwnGain(taps)), taps));
        var gain = new Band(0, _pass, 0, 0) { CascadeGain = before.Direct };
        double top = ErrorCurve.Largest(Extrema(new([gain], IsRelative: false), taps));
        double passband = limitsDroop
            ? ErrorCurve.Largest(Extrema(new([LimitedPassband], IsRelative: false), taps))
            : 0;
        return Math.Max(Math.Max(aliases, passband), top > 1 + NegligibleExcess ? top : 0);
    }

    private Band LimitedPassband =>
        new(0, _pass, LimitedGain, LimitedGain) { Weight = 1 / LimitedTolerance, CascadeGain = before.Direct };

    protected override PartTaps Design(int size)
    {
        Band pass = limitsDroop ? LimitedPassband : new Band(0, 0, 1, 1) { Weight = DcWeight };
        for (int round = 1; ; round++)
        {
            GainTable assumed = OwnGain(_latest);
            PartTaps taps = Minimax(Goal([pass], assumed), size);
            taps = limitsDroop ? taps : taps.Scaled(1 / taps.DcGain);
            _latest = taps.Half.All(double.IsFinite) ? taps : null;
            if (round == MaxRounds || Math.Abs(OwnGain(_latest).At(Middle) / assumed.At(Middle) - 1) < ConvergedChange)
            {
                return taps;
            }
        }
    }

    protected override TapGoal Aim(PartTaps ideal)
    {
        GainTable own = OwnGain(ideal);
        Band pass = limitsDroop
            ? LimitedPassband
            : new(0, Middle, 1, 1) { Weight = 1 / MaxPassbandChange, CascadeGain = f => 1 / own.At(f) };
        return new TapGoal(Goal([pass], own).Guarded(1.5), ideal.Phase, TapFormat.For(Spec, ideal.Half), Level: 1)
        {
            DcGain = limitsDroop ? null : 1,
        };
    }

    private double Middle => (_pass + _stop) / 2;

    private GainTable OwnGain(PartTaps? taps)
    {
        double[] grid = GainTable.Grid(_stop, GainEnvelope.Steps),
            gains = taps?.Amplitude(grid) ?? Array.ConvertAll(grid, _ => 1.0);
        return new GainTable(_stop, Array.ConvertAll(gains, gain => Math.Max(Math.Abs(gain), Spec.StopGain!.Value)));
    }

    /// <summary>Each multiple of the output rate has a band on either side of it.</summary>
    private AmplitudeGoal Goal(List<Band> bands, GainTable own)
    {
        for (int multiple = 1; 2 * multiple <= factor; multiple++)
        {
            double centre = 2 * multiple == factor ? Math.PI : 2 * Math.PI * multiple / factor;
            double CascadeGain(double omega)
            {
                double f = Math.Abs(omega - centre);
                return Math.Max(before.Folded(omega), Spec.StopGain!.Value)
                    * whole.At(f / before.Factor)
                    / (before.Direct(f) * own.At(f));
            }

            var below = new Band(centre - _stop, centre, 0, 0)
            {
                Weight = 1 / Spec.StopGain!.Value,
                CascadeGain = CascadeGain,
            };
            bands.AddRange(centre < Math.PI ? [below, below with { Low = centre, High = centre + _stop }] : [below]);
        }

        return new AmplitudeGoal([.. bands], IsRelative: false);
    }
}
