namespace NanoFilter.Design.Quantization;

/// <summary>The integers that a FIR's taps may be, and what they stand for.</summary>
/// <param name="Bits">The width, with sign.</param>
/// <param name="Shift">A tap's value is its integer / 2^Shift.</param>
internal readonly record struct TapFormat(int Bits, int Shift)
{
    public const int WidestBits = 16;

    /// <summary>The largest size. The one integer below its negative is left out, as it has no mirror image.</summary>
    public int Largest => (1 << (Bits - 1)) - 1;

    /// <summary>The integer that stands for 1.</summary>
    public double One => 1 << Shift;

    /// <summary>The spec's format, with the largest shift at which the taps fit unless it fixes one.</summary>
    public static TapFormat For(StageSpec spec, double[] taps)
    {
        var format = new TapFormat(spec.Bits ?? WidestBits, spec.Shift ?? Limits.MaxFirShift);
        double largest = taps.Max(Math.Abs);
        while (spec.Shift is null && format.Shift > Limits.MinFirShift && largest * format.One >= format.Largest + 0.5)
        {
            format = format with { Shift = format.Shift - 1 };
        }

        return format;
    }

    /// <summary>Whether every tap is within one step of an integer that fits, as 1.0 is in Q15.</summary>
    public bool Holds(double[] taps) => taps.Max(Math.Abs) * One <= Largest + 1;

    public bool Holds(int[] taps) => taps.Max(Math.Abs) <= Largest;

    public double[] Values(int[] taps)
    {
        double one = One;
        return Array.ConvertAll(taps, tap => tap / one);
    }

    public int[] Round(double[] taps)
    {
        (double one, int largest) = (One, Largest);
        return Array.ConvertAll(taps, tap => (int)Math.Clamp(Math.Round(tap * one), -largest, largest));
    }

    /// <summary>The sum of the taps that comes nearest a gain at 0 Hz, if it can only change by a step.</summary>
    public long SumFor(double gain, int step) => (long)Math.Round(gain * One / step) * step;

    /// <summary>
    /// Rounds so that Σ copies × integer is exact, moving the taps that were nearest a tie. Null if it cannot.
    /// </summary>
    public int[]? RoundToSum(double[] taps, Func<int, int> copies, long sum)
    {
        int[] integers = Round(taps);
        long missing = sum - integers.Select((tap, k) => (long)copies(k) * tap).Sum();
        (double one, int largest, int step) = (One, Largest, Math.Sign(missing));
        foreach (int k in Enumerable.Range(0, taps.Length).OrderBy(k => step * (integers[k] - taps[k] * one)).ToArray())
        {
            // Only a middle tap, which has no twin, can make up an odd amount, and it must not leave one.
            bool helps = copies(k) <= Math.Abs(missing) && (copies(k) == copies(taps.Length - 1) || missing % 2 != 0);
            if (helps && taps[k] != 0 && Math.Abs(integers[k] + step) <= largest)
            {
                integers[k] += step;
                missing -= step * copies(k);
            }
        }

        return missing == 0 ? integers : null;
    }

    /// <summary>
    /// The stage with these taps. Unless the spec fixes the shift, bits that are zero in all of them are dropped.
    /// </summary>
    public FirStage Apply(FirStage stage, int[] taps, StageSpec spec)
    {
        int used = taps.Aggregate((a, b) => a | b);
        int spare = spec.Shift is null ? Math.Min(int.TrailingZeroCount(used), Shift - Limits.MinFirShift) : 0;
        return stage with { Taps = [.. taps.Select(tap => (short)(tap >> spare))], Shift = Shift - spare };
    }
}
