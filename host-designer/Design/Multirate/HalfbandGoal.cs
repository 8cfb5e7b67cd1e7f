using NanoFilter.Design.Approximation;
using NanoFilter.Design.Quantization;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Multirate;

/// <summary>A last stage that halves the rate, and in which every other tap is zero.</summary>
/// <remarks>
/// Its amplitude is c + B(2ω), where c is the middle tap and B has an even length, so at π − ω it is c − B(2ω). One
/// band, over which B must be near c, thus gives both the passband and the stopband. The taps searched are B's, a size
/// is their number on one side, and c is what they leave of the gain at 0 Hz.
/// </remarks>
internal sealed class HalfbandGoal(Halfband plan, StageSpec spec, WorkBudget work) : PartGoal(spec, work)
{
    public override double GainPerStep => LengthEstimate.GainPerTap(4 * plan.Width);

    protected override bool MayRescale => false;

    public override double ErrorRatioOf(PartTaps taps)
    {
        double middle = Middle(taps);
        bool fits = taps.Integers is not { } found || Math.Abs(middle) * found.Format.One <= found.Format.Largest;
        return fits ? ErrorCurve.Largest(Extrema(Goal(middle), taps)) : double.MaxValue;
    }

    public override FirStage ToStage(PartTaps taps, int factor) =>
        Stage(
            taps,
            Spread(taps.Ideal, Middle(taps.WithoutIntegers())),
            found => Spread(found.Half, (int)Math.Min(Middle(taps) * found.Format.One, found.Format.Largest)),
            factor
        );

    protected override PartTaps Design(int size)
    {
        PartTaps taps = Minimax(Goal(plan.Gain / 2), 2 * size);
        return taps.Scaled(plan.Gain / (plan.Gain / 2 + taps.DcGain));
    }

    protected override TapGoal Aim(PartTaps ideal)
    {
        // B's sum is even. It is rounded toward c, so that the error at 0 Hz cannot grow.
        double[] largest = [Middle(ideal), plan.Gain / 2];
        var format = TapFormat.For(Spec, largest);
        double gain = Math.Round(plan.Gain * format.One),
            half = 2 * Math.Round(gain / 4),
            sum = (half + 2 * Math.Truncate((ideal.DcGain * format.One - half) / 2)) / format.One,
            middle = gain / format.One - sum;
        return new TapGoal(Goal(middle).Guarded(1.08 * middle), ideal.Phase, format, Level: 1) { DcGain = sum };
    }

    private static T[] Spread<T>(T[] half, T middle)
    {
        var taps = new T[4 * half.Length - 1];
        int centre = taps.Length / 2;
        taps[centre] = middle;
        for (int k = 0; k < half.Length; k++)
        {
            taps[centre - 2 * k - 1] = taps[centre + 2 * k + 1] = half[k];
        }

        return taps;
    }

    private double Middle(PartTaps taps) =>
        (taps.Integers?.Format.One is { } one ? Math.Round(plan.Gain * one) / one : plan.Gain) - taps.DcGain;

    private AmplitudeGoal Goal(double middle) =>
        new([new Band(0, Math.PI - plan.Width, middle, middle) { Weight = 1 / plan.Tolerance }], IsRelative: false);
}
