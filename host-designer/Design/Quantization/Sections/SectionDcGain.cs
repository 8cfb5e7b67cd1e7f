using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Quantization;

/// <summary>Sets the gain at 0 Hz of rounded sections.</summary>
/// <remarks>
/// That gain is a product of ratios of sums, which in a narrow filter are small integers, so one numerator sets it only
/// coarsely. Trading gain between two numerators gives many products to choose from.
/// </remarks>
internal static class SectionDcGain
{
    private const int TradesEachWay = 100;
    private const double TradeStep = 0.0011;

    /// <summary>Sections near the given ones that have the gain, those that change least first.</summary>
    public static IEnumerable<Section[]> Holding(double gain, Section[] sections, SectionRounding[] roundings)
    {
        // Zeros at half the rate are moved only as a last resort.
        foreach (bool keepsZeros in (bool[])[true, false])
        {
            for (int turn = 0; turn <= (sections.Length > 1 ? 2 * TradesEachWay : 0); turn++)
            {
                SearchScope.Checkpoint();
                double trade = 1 + TradeStep * (turn % 2 == 0 ? -turn / 2 : (turn + 1) / 2);
                for (int k = 0; k < sections.Length; k++)
                {
                    Section[] moved = [.. sections];
                    int other = (k + 1) % moved.Length;
                    moved[other] = turn == 0 ? moved[other] : roundings[other].Rescaled(moved[other], trade);
                    if (roundings[k].WithSumTimes(moved[k], gain / GainOf(moved), keepsZeros) is { } section)
                    {
                        moved[k] = section;
                        if (Math.Abs(GainOf(moved) / gain - 1) < 0.9 * DcGainKey.Tolerance)
                        {
                            yield return moved;
                        }
                    }
                }
            }
        }
    }

    private static double GainOf(Section[] sections) => new IirStage { Sections = [.. sections] }.DcGain;
}
