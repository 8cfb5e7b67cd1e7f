using NanoFilter.Design.Approximation;
using NanoFilter.Design.Quantization;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Multirate;

/// <summary>A stage before the last, which only rejects what it would alias to below the stop edge.</summary>
/// <remarks>
/// The later stages bring the frequency f to the gain that the whole has there, whatever this one does. So an alias of
/// f comes out at that gain, times this stage's gain at the alias over its gain at f. The weights thus depend on the
/// taps, and the design is repeated until they settle. Left alone, the passband droops from a gain of 1 at 0 Hz.
/// </remarks>
/// <param name="target">The whole decimator's.</param>
/// <param name="before">The earlier stages.</param>
/// <param name="factor">This stage's.</param>
/// <param name="whole">The gain of the whole below the stop edge.</param>
/// <param name="isPropped">Whether the passband is held up, as it must be where it would droop too far.</param>
/// <param name="work">Where work is counted.</param>
internal sealed class EarlyGoal(
    Target target,
    Upstream before,
    int factor,
    GainEnvelope whole,
    bool isPropped,
    WorkBudget work
) : PartGoal(target.Spec, work)
{
    /// <summary>A propped passband lies within so much of so much, which keeps it under 1.</summary>
    public const double ProppedGain = 0.8,
        ProppedTolerance = 0.19;

    private const int MostRounds = 5;
    private const double Settled = 0.01;
    private const double Heavy = 1000;

    // How far the integers' passband may stray from the one that the weights were made for.
    private const double Stray = 0.02;

    // Under half a step of a 16-bit sample at full scale.
    private const double Harmless = 1e-5;

    private readonly double _pass = target.Bands[0].High * before.Factor,
        _stop = target.Bands[1].Low * before.Factor;

    private PartTaps? _latest;

    public override double GainPerStep => SplitEstimate.EarlyGainPerTap(target, before.Factor, factor, isPropped);

    // What is to spare lets the last stage change without undoing this one.
    protected override double GoodEnough => 0.9;

    public override double ErrorRatioOf(PartTaps taps)
    {
        double aliases = ErrorCurve.Largest(Extrema(Goal([], OwnGain(taps)), taps));
        var gain = new Band(0, _pass, 0, 0) { Beside = before.Direct };
        double top = ErrorCurve.Largest(Extrema(new([gain], IsRelative: false), taps));
        double passband = isPropped ? ErrorCurve.Largest(Extrema(new([Propped], IsRelative: false), taps)) : 0;
        return Math.Max(Math.Max(aliases, passband), top > 1 + Harmless ? top : 0);
    }

    private Band Propped =>
        new(0, _pass, ProppedGain, ProppedGain) { Weight = 1 / ProppedTolerance, Beside = before.Direct };

    protected override PartTaps Design(int size)
    {
        Band pass = isPropped ? Propped : new Band(0, 0, 1, 1) { Weight = Heavy };
        for (int round = 1; ; round++)
        {
            GainTable assumed = OwnGain(_latest);
            PartTaps taps = Minimax(Goal([pass], assumed), size);
            taps = isPropped ? taps : taps.Scaled(1 / taps.DcGain);
            _latest = taps.Half.All(double.IsFinite) ? taps : null;
            if (round == MostRounds || Math.Abs(OwnGain(_latest).At(Middle) / assumed.At(Middle) - 1) < Settled)
            {
                return taps;
            }
        }
    }

    protected override TapGoal Aim(PartTaps ideal)
    {
        GainTable own = OwnGain(ideal);
        Band pass = isPropped ? Propped : new(0, Middle, 1, 1) { Weight = 1 / Stray, Beside = f => 1 / own.At(f) };
        return new TapGoal(Goal([pass], own).Guarded(1.5), ideal.Phase, TapFormat.For(Spec, ideal.Half), Level: 1)
        {
            DcGain = isPropped ? null : 1,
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
            double Beside(double omega)
            {
                double f = Math.Abs(omega - centre);
                return Math.Max(before.Folded(omega), Spec.StopGain!.Value)
                    * whole.At(f / before.Factor)
                    / (before.Direct(f) * own.At(f));
            }

            var below = new Band(centre - _stop, centre, 0, 0) { Weight = 1 / Spec.StopGain!.Value, Beside = Beside };
            bands.AddRange(centre < Math.PI ? [below, below with { Low = centre, High = centre + _stop }] : [below]);
        }

        return new AmplitudeGoal([.. bands], IsRelative: false);
    }
}
