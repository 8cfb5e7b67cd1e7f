using System.Numerics;
using NanoFilter.Design.Analysis;

namespace NanoFilter.Design.Cascades;

/// <summary>
/// Orders and scales sections, so that the signal between them neither clips nor sinks into rounding noise.
/// </summary>
internal static class Cascade
{
    // The kernel takes coefficients under 4, and under 15 for a section's five; the rest is room for the integer
    // search.
    private const double LargestCoefficient = 3.75,
        LargestSum = 14;

    // The kernel's state holds four times full scale. Half of that is left for transients.
    private const double HighestInnerPeak = 2;

    private const int LastPlacesTried = 4;

    public static Biquad[] Of(PoleZeroSet roots)
    {
        Biquad[] sections = Paired(roots);
        Complex reached = new IirResponse(sections).At(roots.GainOmega);
        sections[0] = sections[0].Times(Math.CopySign(1 / reached.Magnitude, reached.Real) * roots.Gain);
        return Of(sections);
    }

    /// <summary>
    /// The same response, with the peak gain up to each section at 1 where the kernel's ranges allow.
    /// </summary>
    public static Biquad[] Of(Biquad[] sections)
    {
        // Other orders are tried if the first needs extra sections for its gain. Reversing it, or moving one section to
        // the end, keeps the inner gains about as even. Ordering by pole radius is the noisiest, and the last resort.
        Biquad[] even = Ordered(sections).Sections;
        IEnumerable<Biquad[]> orders =
        [
            even,
            [.. even.Reverse()],
            .. Enumerable.Range(1, Math.Min(LastPlacesTried, even.Length - 1)).Select(MovedToEnd),
            [.. sections.OrderBy(section => section.A2)],
        ];
        IEnumerable<Biquad[]> cascades = orders.Select(Scaled);
        return cascades.FirstOrDefault(cascade => cascade.Length == sections.Length) ?? cascades.MinBy(c => c.Length)!;

        Biquad[] MovedToEnd(int places) => [.. even[..^(places + 1)], .. even[^places..], even[^(places + 1)]];
    }

    /// <summary>
    /// Sections whose leading coefficients are 1, by whichever pairing keeps the inner gains most even.
    /// </summary>
    public static Biquad[] Paired(PoleZeroSet roots)
    {
        Biquad[] nearest = Pairing.Of(roots, straddle: false),
            straddled = Pairing.Of(roots, straddle: true);
        return nearest.SequenceEqual(straddled) || Ordered(nearest).Spread < Ordered(straddled).Spread
            ? nearest
            : straddled;
    }

    /// <summary>Whether the sections can run as they stand, with no inner gain far from the overall one.</summary>
    public static bool IsWellScaled(Biquad[] sections)
    {
        double[] peaks = PartialPeaks(sections);
        return sections.All(section => MaxNumeratorGain(section) >= 1)
            && peaks.All(peak => peak <= Math.Max(HighestInnerPeak, peaks[^1]) && peak >= Math.Min(1, peaks[^1]) / 16);
    }

    /// <summary>Takes next the section that keeps (peak gain so far) × (peak gain to come) least.</summary>
    private static (Biquad[] Sections, double Spread) Ordered(Biquad[] sections)
    {
        CirclePoint[] points = [.. new IirResponse(sections).Scan.Omega.Select(omega => new CirclePoint(omega))];
        var left = sections
            .Checkpointed()
            .Select(section =>
                (
                    Section: section,
                    Logs: Array.ConvertAll(points, point => Math.Log(Math.Max(point.Power(section), 1e-200)))
                )
            )
            .ToList();
        double[] before = new double[points.Length];
        double[] after = [.. Enumerable.Range(0, points.Length).Select(i => left.Sum(entry => entry.Logs[i]))];
        double SpreadWith(double[] logs)
        {
            double head = double.MinValue,
                tail = double.MinValue;
            for (int i = 0; i < logs.Length; i++)
            {
                (head, tail) = (Math.Max(head, before[i] + logs[i]), Math.Max(tail, after[i] - logs[i]));
            }

            return head + tail;
        }

        (List<Biquad> ordered, double spread) = ([], double.MinValue);
        while (left.Count > 0)
        {
            SearchScope.Checkpoint();

            // Among near equals the best damped goes first, so that ringing is not amplified later.
            var next = left.MinBy(entry => SpreadWith(entry.Logs) + 1e-6 * entry.Section.A2);
            spread = Math.Max(spread, SpreadWith(next.Logs));
            left.Remove(next);
            ordered.Add(next.Section);
            for (int i = 0; i < points.Length; i++)
            {
                (before[i], after[i]) = (before[i] + next.Logs[i], after[i] - next.Logs[i]);
            }
        }

        return ([.. ordered], spread);
    }

    private static Biquad[] Scaled(Biquad[] sections)
    {
        double[] peaks = PartialPeaks(sections);

        // What the cascade up to each section is multiplied by. A section that cannot take its gain passes some back.
        double[] factors = [.. peaks[..^1].Select(peak => 1 / peak), 1];
        for (int k = sections.Length - 1; k > 0; k--)
        {
            double highest = Math.Max(HighestInnerPeak, peaks[^1]) / peaks[k - 1];
            factors[k - 1] = Math.Clamp(factors[k] / MaxNumeratorGain(sections[k]), factors[k - 1], highest);
        }

        (List<Biquad> scaled, double applied) = ([], 1);
        foreach ((Biquad section, double factor) in sections.Zip(factors))
        {
            double gain = Math.Min(factor / applied, MaxNumeratorGain(section));
            scaled.Add(section.Times(gain));
            applied *= gain;
        }

        // Gain that no section has room for gets sections of its own.
        for (; applied < 1 - 1e-9; applied *= scaled[^1].B0)
        {
            scaled.Add(new Biquad(Math.Min(1 / applied, LargestCoefficient), 0, 0, 0, 0));
        }

        return [.. scaled];
    }

    private static double[] PartialPeaks(Biquad[] sections)
    {
        SearchScope.Work.Add(4e-6 * Math.Pow(sections.Length + 3, 3));
        return [.. sections.Checkpointed().Select((_, k) => new IirResponse(sections[..(k + 1)]).Peak().Value)];
    }

    /// <summary>The largest factor that the section's numerator can take.</summary>
    private static double MaxNumeratorGain(Biquad s)
    {
        double[] sizes = [Math.Abs(s.B0), Math.Abs(s.B1), Math.Abs(s.B2)];
        return Math.Min(LargestCoefficient / sizes.Max(), (LargestSum - Math.Abs(s.A1) - Math.Abs(s.A2)) / sizes.Sum());
    }
}
