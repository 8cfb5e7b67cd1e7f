using NanoFilter.Design.Analysis;
using NanoFilter.Design.Approximation;
using NanoFilter.Design.Quantization;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Multirate;

/// <summary>
/// A decimator's last stage. It forms the transition, corrects the earlier stages' droop, and attenuates what they let
/// through.
/// </summary>
internal sealed class LastGoal(Target target, Upstream before, WorkBudget work) : PartGoal(target.Spec, work)
{
    // Holding the gain at 0 Hz scales the stopband too. Past this, the design is made again to allow for it.
    private const double NoticeableScale = 0.002;

    private readonly double _pass = target.Bands[0].High * before.Factor,
        _stop = target.Bands[1].Low * before.Factor,
        _gain = target.Bands[0].Size,
        _share = target.Spec.PassShare!.Value;

    public override double GainPerStep => LengthEstimate.GainPerTap(_stop - _pass);

    public override double ErrorRatioOf(PartTaps taps)
    {
        RippleWindow window = Window(taps);
        double ripple = Spec.RippleDb is null
            ? Math.Max(window.Highest - _gain, _gain - window.Lowest) / _gain
            : window.Share;
        double stop = ErrorCurve.Largest(Extrema(new([Stopband(1)], IsRelative: false), taps)),
            peak = Gains(taps, _pass, _stop).Max(Math.Abs) / GapPeaks.Allowed(window.Highest, 0.99),
            drift = Math.Abs(taps.DcGain * before.Direct(0) / Spec.DcGain - 1 ?? 0) / DcGainKey.Tolerance;
        return Math.Max(Math.Max(ripple / _share, stop), Math.Max(peak > 1 ? peak : 0, drift > 1 ? drift : 0));
    }

    /// <summary>The gain of the whole with these taps.</summary>
    public GainEnvelope EnvelopeOf(PartTaps taps)
    {
        double[] grid = [.. GainTable.Grid(_stop - _pass, GainEnvelope.Steps).Select(offset => _pass + offset)],
            gains = [.. taps.Amplitude(grid).Select((gain, i) => gain * before.Direct(grid[i]))];
        gains[0] = Window(taps).Highest;
        return GainEnvelope.Of(target, gains);
    }

    protected override PartTaps Design(int size)
    {
        (PartTaps taps, double scale) = Held(size, 1);
        return Math.Abs(scale - 1) > NoticeableScale && scale is > 0.5 and < 2 ? Held(size, scale).Taps : taps;
    }

    protected override TapGoal Aim(PartTaps ideal)
    {
        RippleWindow window = Window(ideal);
        double middle = Spec is { RippleDb: null } or { DcGain: null } ? _gain : (window.Lowest + window.Highest) / 2;
        AmplitudeGoal goal = Goal(middle, 1)
            .Guarded(GapPeaks.Allowed(window.Highest))
            .Select(band => band.IsGuard ? band with { CascadeGain = before.Direct } : band);
        return new TapGoal(goal, ideal.Phase, TapFormat.For(Spec, ideal.Half), Level: 1)
        {
            DcGain = Spec.DcGain / before.Direct(0),
        };
    }

    private (PartTaps Taps, double Scale) Held(int length, double expectedScale)
    {
        AmplitudeGoal goal = Goal(_gain, expectedScale);
        bool isCentred = Spec is { DcGain: not null, RippleDb: null };
        goal = isCentred ? DcConstraint.Weighted(goal, new(length, IsAntisymmetric: false), _gain) : goal;
        PartTaps taps = Minimax(goal, length);
        double scale = Spec.DcGain / (taps.DcGain * before.Direct(0)) ?? 1;
        return (taps.Scaled(scale), scale);
    }

    private AmplitudeGoal Goal(double gain, double stopWeight) =>
        new(
            [
                new Band(0, _pass, gain, gain) { Weight = 1 / (gain * _share), CascadeGain = before.Direct },
                Stopband(stopWeight),
            ],
            IsRelative: false
        );

    // The floor keeps this stage's stopband gain under 1 even where the earlier stages pass nothing, since their
    // rounding noise lies there too.
    private Band Stopband(double weight) =>
        new(_stop, Math.PI, 0, 0)
        {
            Weight = weight / Spec.StopGain!.Value,
            CascadeGain = omega => Math.Max(before.Folded(omega), Math.Min(Spec.StopGain!.Value, 1)),
        };

    private RippleWindow Window(PartTaps taps) =>
        Gains(taps, 0, _pass) is var gains ? new(gains.Min(), gains.Max(), _gain) : default;

    private double[] Gains(PartTaps taps, double low, double high)
    {
        var goal = new AmplitudeGoal([new Band(low, high, 0, 0) { CascadeGain = before.Direct }], IsRelative: false);
        BandPoint[] grid = RippleGrid.Over(goal, taps.Phase.Terms, density: 8, isPart: true);
        return [.. ErrorCurve.Of(goal, taps.Phase, taps.Half).Extrema(grid).Select(point => point.Error)];
    }
}
