using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Approximation;

/// <summary>Kaiser's formula for an equiripple filter's length. It only tells searches where to start.</summary>
/// <remarks>The order is about (dB − 13) / (2.324 Δω).</remarks>
internal static class LengthEstimate
{
    public const double DbPerTapAndRadian = 2.324;

    public static int Taps(Target target) =>
        (int)
            Transitions(target)
                .Select(step => Math.Min(1e9, 1 + (step.Db - 13) / (DbPerTapAndRadian * step.Width)))
                .Append(3)
                .Max();

    /// <summary>The formula for the hardest transition, with its numbers. A window needs Kaiser's other one.</summary>
    public static IEnumerable<(string Label, string Text)> Explain(Target target, bool isEquiripple)
    {
        if (!target.HasTolerances || !Transitions(target).Any())
        {
            return [];
        }

        (double width, double db) = Transitions(target).MaxBy(step => (step.Db - 13) / step.Width);
        double leastDb = -Decibels.FromGain(target.Bands.Min(band => band.Tolerance)!.Value);
        return
        [
            ("Transition", $"dw = 2 pi x {target.ToHz(width):G5} Hz / {target.RateHz:G7} Hz = {width:G5} rad"),
            (
                "Length formula",
                isEquiripple
                    ? $"N = 1 + (A - 13) / (2.324 dw) = {1 + (db - 13) / (DbPerTapAndRadian * width):F1}, with "
                        + $"A = -10 log10(dp ds) = {db:F2} dB. It is Kaiser's estimate for linear phase"
                    : $"N = 1 + (A - 7.95) / (2.285 dw) = {1 + (leastDb - 7.95) / (2.285 * width):F1}, with "
                        + $"A = -20 log10(min(dp, ds)) = {leastDb:F2} dB. It is Kaiser's estimate for his window"
            ),
        ];
    }

    /// <summary>By how much one more tap lowers the logarithm of the error.</summary>
    public static double GainPerTap(Target target) =>
        GainPerTap(Transitions(target).Select(step => step.Width).Append(1).Min());

    /// <summary>The same, for a transition of this width in radians.</summary>
    public static double GainPerTap(double width) => DbPerTapAndRadian * Math.Log(10) / 20 * width;

    public static double WidestTransition(Target target) =>
        Transitions(target).Select(step => step.Width).DefaultIfEmpty(Math.PI).Max();

    /// <summary>Each jump of the ideal response: the room that it has, and its size over the tolerances.</summary>
    private static IEnumerable<(double Width, double Db)> Transitions(Target target) =>
        target
            .Type.Jumps(target)
            .Where(jump => jump.Width > 0 && jump.Ratio > 1)
            .Select(jump => (jump.Width, Decibels.FromGain(jump.Ratio)));
}
