using NanoFilter.Design.Analysis;
using NanoFilter.Design.Cascades;
using NanoFilter.Design.Numerics;
using NanoFilter.Design.Quantization;
using NanoFilter.Design.Specs;
using NanoFilter.Design.Timing;

namespace NanoFilter.Design.Iir;

/// <summary>The smoother y += α(x − y), or the DC blocker, with its −3 dB point exactly at the cutoff.</summary>
internal static class SinglePole
{
    public static Method Method { get; } =
        new IirMethod(DesignMethod.SinglePole, "A first-order IIR smoother, or a DC blocker.", Design)
        {
            Designs = type => type.Shape is { HasTwoEdges: false },
            HasOneSize = true,
            Objection = spec =>
                spec.Order > 1
                    ? SpecKey.Error(
                        "order",
                        $"order = {spec.Order} is not a single pole.",
                        "Remove it, or use method = \"butterworth\"."
                    )
                    : null,

            // It is no better than a first-order elliptic.
            MayWin = (_, _) => false,
            InTime = (target, options) =>
                IirFamily.TimedCandidates(target, Names.Of(DesignMethod.SinglePole), [Family(target)], options),
        };

    /// <summary>Every cutoff, from a hundredth of the lower edge to half the rate.</summary>
    private static IirFamily Family(Target target)
    {
        const double Highest = 3.14;
        double lowest = Math.Max(target.Bands[0].High, target.Bands[1].Low / 1e4) / 100;
        PoleZeroSet Member(double[] place)
        {
            Biquad s = At(lowest * Math.Pow(Highest / lowest, place[0]), target)[0];
            return new PoleZeroSet([-s.B1 / s.B0], [-s.A1], Gain: 1, target.Type.Shape!.PassesDc ? 0 : Math.PI);
        }

        return new IirFamily(Poles: 1, Dimensions: 1, Member);
    }

    private static IirStage Design(Target target, DesignOptions options)
    {
        double cutoff = target.Cutoffs is [var given] ? given : BestCutoff(target);
        return IirSearch.Only(
            target,
            Method.Name,
            At(cutoff, target),
            "One pole falls by only 6 dB an octave: widen the transition, or use method = \"auto\".",
            options
        );
    }

    private static Biquad[] At(double cutoff, Target target)
    {
        if (target.Type.Shape!.PassesNyquist)
        {
            double gain = 1 / (1 + Math.Tan(cutoff / 2));
            return [new Biquad(gain, -gain, 0, 1 - 2 * gain, 0)];
        }

        double sin = Math.Sin(cutoff / 2),
            alpha = 2 * sin * (double.Hypot(1, sin) - sin);
        return [new Biquad(alpha, 0, 0, alpha - 1, 0)];
    }

    // One band gains what the other loses as the cutoff moves, so the worse of the two has a single minimum.
    private static double BestCutoff(Target target)
    {
        double Merit(double logCutoff) =>
            -Judge.Of(target, new IirResponse(At(Math.Exp(logCutoff), target))).WeightedError;
        double Margin(double logCutoff) =>
            -Judge.Of(target, new IirResponse(At(Math.Exp(logCutoff), target))).ErrorRatio;
        bool hasBoth = target.Bands.All(band => band.Tolerance is not null);
        return Math.Exp(
            GoldenSection.Maximize(hasBoth ? Margin : Merit, Math.Log(1e-8), Math.Log(3.14), steps: 40).Omega
        );
    }
}
