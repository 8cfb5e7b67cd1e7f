using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Multirate;

/// <summary>How a decimator's spec is shared between a halfband at its end and the stages before that.</summary>
/// <param name="Width">The halfband's transition, in radians a sample of its input.</param>
/// <param name="Gain">Its gain at 0 Hz.</param>
/// <param name="Tolerance">Its largest error, which is the same in both bands.</param>
/// <param name="Front">What is left for the others, a decimator with a flat passband; null if the factor is 2.</param>
internal sealed record Halfband(double Width, double Gain, double Tolerance, Target? Front)
{
    /// <summary>Null unless the factor is even and the transition holds half the output rate.</summary>
    public static Halfband? For(Target target)
    {
        StageSpec spec = target.Spec;
        int factor = spec.Factor!.Value;
        double width = target.Bands[1].Low * factor - Math.PI;
        if (factor % 2 != 0 || width <= 1e-6)
        {
            return null;
        }

        // Under a linear tolerance, 0 Hz lies on a crest of the ripple, so the passband deviates by twice the ripple on
        // one side.
        double gain = target.Bands[0].Size,
            share = spec.PassShare!.Value,
            stop = spec.StopGain!.Value,
            sides = spec.RippleDb is null ? 2 : 1;
        if (factor == 2)
        {
            return new Halfband(width, gain, Math.Min(stop, 0.999 * gain * share / sides), null);
        }

        // A gain over 1 goes in the last stage and one under 1 in the first, so that no signal clips between them.
        double front = Math.Min(gain, 1),
            own = gain / front,
            top = front * (1 + share) / (sides == 1 ? 1 - share : 1),
            tolerance = Math.Min(stop / top, own * share / sides / 2),
            left = (share - sides * tolerance / own) / (1 + sides * tolerance / own);
        StageSpec rest = spec with
        {
            Factor = factor / 2,
            StopHz = [2 * target.RateHz / factor - spec.StopHz[0]],
            RippleDb = sides == 1 ? Decibels.FromGain((1 + left) / (1 - left)) : null,
            PassTolerance = sides == 1 ? null : left,
            AttenuationDb = null,
            StopTolerance = stop / (own + 2 * tolerance),
            DcGain = front,
        };
        return new Halfband(width, own, tolerance, target.With(rest));
    }
}
