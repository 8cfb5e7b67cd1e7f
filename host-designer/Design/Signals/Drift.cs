namespace NanoFilter.Design.Signals;

/// <summary>Slow movement that rivals a faster signal. Only the user can say that it is not wanted.</summary>
internal static class Drift
{
    /// <summary>The bottom of the valley in the spectrum between the two; null if there is none.</summary>
    public static double? BelowHz(Spectrum spectrum)
    {
        // Drift is slower than a heartbeat, or in audio, than anything heard.
        double fastestHz = Math.Max(1.5, spectrum.TopHz / 1000);
        (double valleyHz, double lowest) = (0, double.MaxValue);
        foreach ((double fromHz, double toHz) in spectrum.ThirdOctaves(spectrum.BinHz, leastBins: 2))
        {
            double level = spectrum.Level(fromHz, toHz);
            if (level > 1.5 * lowest)
            {
                double slow = spectrum.Power(0, valleyHz),
                    fast = spectrum.PowerOverFloor() - slow;
                return valleyHz <= fastestHz && slow > fast / 2 && fast > slow / 300 ? valleyHz : null;
            }

            (valleyHz, lowest) = level < lowest ? (fromHz, level) : (valleyHz, lowest);
        }

        return null;
    }
}
