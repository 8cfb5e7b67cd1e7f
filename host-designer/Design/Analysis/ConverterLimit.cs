using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Analysis;

/// <summary>Says where a spec asks for more than the board's converters can show.</summary>
internal static class ConverterLimit
{
    public static IEnumerable<string> In(Target? target)
    {
        // A full-scale sine spans 2^bits steps, so 2^−bits of its amplitude is half a step.
        double dacShare = Math.ScaleB(1, -NoiseFigures.DacBits),
            adcShare = Math.ScaleB(1, -NoiseFigures.AdcBits);
        double? Finest(bool isStop) => target?.Bands.Where(band => band.IsStop == isStop).Min(band => band.Tolerance);
        if (Finest(isStop: true) is { } stop && stop < dacShare)
        {
            yield return $"{-Decibels.FromGain(stop):G4} dB of attenuation is more than the 8-bit DAC can show: "
                + $"past {-Decibels.FromGain(dacShare):F0} dB a full-scale tone is under half a step"
                + (
                    stop < adcShare
                        ? $", and past {-Decibels.FromGain(adcShare):F0} dB under half a step of the 12-bit ADC."
                        : "."
                );
        }

        if (Finest(isStop: false) is { } pass && pass < dacShare)
        {
            yield return $"a passband error of {pass:G3} is finer than the 8-bit DAC can show: "
                + $"half a step is {dacShare:G3} of a full-scale tone.";
        }
    }
}
