namespace NanoFilter.Design;

internal static class Decibels
{
    /// <summary>Stands for a gain of zero, so that every figure is finite and can be stored.</summary>
    public const double Floor = -400;

    /// <summary>A loss past this is a null: the figure would show only the rounding errors of doubles.</summary>
    public const double DeepestShown = 180;

    public static string LevelText(double gain) =>
        FromGain(gain) < -DeepestShown ? "a null" : FormattableString.Invariant($"{FromGain(gain):F1} dB");

    public static double FromGain(double gain) => Math.Max(20 * Math.Log10(gain), Floor);

    public static double ToGain(double db) => Math.Pow(10, db / 20);

    /// <summary>The δ for which gains from 1 − δ to 1 + δ span so many dB.</summary>
    public static double RippleShare(double rippleDb) => Math.Tanh(rippleDb * Math.Log(10) / 40);
}
