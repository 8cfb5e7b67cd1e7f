using NanoFilter.Design.Quantization;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Iir;

/// <summary>A section for each harmonic: the mean of the input and an all-pass, so its gain never exceeds 1.</summary>
internal static class Notch
{
    public static IirStage Design(Target target, DesignOptions options)
    {
        double width = target.ToRadians(target.Spec.WidthHz!.Value);
        Biquad[] sections =
        [
            .. target.Bands.Select(band => band.Low < Math.PI ? At(band.Low, width) : AtHalfRate(width)),
        ];
        return IirSearch.Smallest(
            target,
            "notch",
            [
                [sections],
            ],
            "Widen the notch, or lower the sample rate.",
            options
        );
    }

    private static Biquad At(double omega, double width)
    {
        double gain = 1 / (1 + Math.Tan(width / 2)),
            middle = -2 * gain * Math.Cos(omega);
        return new Biquad(gain, middle, gain, middle, 2 * gain - 1);
    }

    // Half the notch lies beyond half the rate, and one pole makes the other half.
    private static Biquad AtHalfRate(double width)
    {
        double gain = 1 / (1 + Math.Tan(width / 4));
        return new Biquad(gain, gain, 0, 2 * gain - 1, 0);
    }
}
