namespace NanoFilter.Design.Quantization;

/// <summary>Rounds one section to a width, and lists the integer sections next to a rounded one.</summary>
/// <remarks>Zeros at ±1 and on the unit circle stay exactly there, and poles stay inside it.</remarks>
internal sealed class SectionRounding(Biquad ideal, int bits, int mostShift = Section.KernelShift)
{
    // Room above the largest numerator integer, so that the search can still raise the gain.
    private const double NumeratorRoom = 1.02;

    private readonly long _top = (1L << (bits - 1)) - 1;

    /// <summary>The whole-number multiples of B0 that make up the numerator, if its zeros are all at ±1 or 0.</summary>
    private readonly (int B1, int B2)? _pattern = (ideal.B1 / ideal.B0, ideal.B2 / ideal.B0)
        is
            (0 or 1 or -1, 0)
            or
            (2 or -2, 1)
            or
            (0, -1)
        ? ((int)(ideal.B1 / ideal.B0), (int)(ideal.B2 / ideal.B0))
        : null;

    /// <summary>The nearest stable denominator, under a numerator of 1.</summary>
    public Section Denominator()
    {
        // A one-pole smoother has a gain of exactly 1 only if B0 = 1 + A1, so A1 gets no larger a shift than B0 can
        // have.
        double smoother = ideal is { B1: 0, B2: 0, A2: 0, B0: > 0 and < 1 } ? ideal.B0 * NumeratorRoom : 0;
        int shift = ShiftFor(Math.Max(smoother, Math.Max(Math.Abs(ideal.A1), Math.Abs(ideal.A2))));
        int one = 1 << shift,
            a2 = Math.Clamp(Round(ideal.A2, shift), 1 - one, one - 1);

        // A pole keeps its place in the order even where it rounds to the origin.
        a2 = a2 == 0 ? Math.Sign(ideal.A2) : a2;

        // The poles' frequency rests on 1 ± a1 + a2, so a1 takes up the rounding of a2.
        double carried = Math.Abs(ideal.A1) > 1 ? Math.Sign(ideal.A1) * (Math.ScaleB(a2, -shift) - ideal.A2) : 0;
        int a1 = Math.Clamp(Round(ideal.A1 + carried, shift), 1 - one - a2, one + a2 - 1);
        return new Section(1, 0, 0, 0, a1 == 0 && a2 == 0 ? Math.Sign(ideal.A1) : a1, a2, shift);
    }

    /// <summary>The section with the ideal numerator times a gain, which is held to the kernel's range.</summary>
    public Section WithNumerator(Section section, double gain) => WithNumerator(section, ideal.Times(gain));

    /// <summary>The section with its own numerator times a gain.</summary>
    public Section Rescaled(Section section, double gain) => WithNumerator(section, section.ToBiquad().Times(gain));

    /// <summary>The section whose numerator adds up most nearly to a factor times its own, if that fits.</summary>
    public Section? WithSumTimes(Section s, double factor, bool keepsZeros)
    {
        double own = (double)s.B0 + s.B1 + s.B2,
            sum = Math.Round(own * factor);
        (int b0, int b2) = (Round(s.B0 * (sum / own), 0), Round(s.B2 * (sum / own), 0));
        Section moved =
            _pattern is not null && (keepsZeros || s.B1 == 0)
                ? Shaped(s, b0, ideal)
                : s with { B0 = b0, B1 = Round(sum - b0 - b2, 0), B2 = b2 };
        return double.IsNormal(sum) && Fits(moved) ? moved : null;
    }

    /// <summary>Valid sections within a step or two, in the denominator or in the numerator.</summary>
    public IEnumerable<Section> Neighbours(Section s)
    {
        (int First, int Second)[] steps =
        [
            (1, 0),
            (0, 1),
            (1, 1),
            (1, -1),
            (2, 1),
            (2, -1),
            (2, 2),
            (2, -2),
            (3, 3),
            (3, -3),
        ];
        steps = [.. steps, .. steps.Select(step => (-step.First, -step.Second))];
        IEnumerable<Section> poles = steps
            .Select(step => s with { A1 = s.A1 + step.First, A2 = s.A2 + step.Second })
            .Where(moved => moved.A2 == 0 == (s.A2 == 0) && (moved.A2 != 0 || moved.A1 == 0 == (s.A1 == 0)));
        return poles.Concat(NumeratorNeighbours(s)).Where(moved => moved.ToBiquad().IsStable && Fits(moved));
    }

    private IEnumerable<Section> NumeratorNeighbours(Section s)
    {
        foreach (int step in (int[])[1, -1, 4, -4, 16, -16, 64, -64, 256, -256])
        {
            int b0 = s.B0 + step;
            if (s.B0 != 0 && Math.Sign(b0) == Math.Sign(s.B0))
            {
                // Another gain rounds the zeros differently, which places them more finely than one step of B1 can.
                yield return Shaped(s, b0, ideal.Times(Math.ScaleB(b0, -s.BShift) / ideal.B0));
            }

            if (_pattern is null && Math.Abs(step) == 1)
            {
                yield return s with
                {
                    B1 = s.B1 + step,
                };
                yield return ideal.B0 == ideal.B2 || ideal.B2 == 0 ? s : s with { B2 = s.B2 + step };
            }
        }
    }

    private Section WithNumerator(Section section, Biquad wanted)
    {
        const double KernelLargest = 3.99,
            KernelSum = 11.99;
        double[] sizes = [Math.Abs(wanted.B0), Math.Abs(wanted.B1), Math.Abs(wanted.B2)];
        double cut = Math.Min(1, Math.Min(KernelLargest / sizes.Max(), KernelSum / sizes.Sum()));
        wanted = wanted.Times(cut);
        section = section with { BShift = ShiftFor(sizes.Max() * cut * NumeratorRoom) };
        int b0 = Round(wanted.B0, section.BShift);
        return Shaped(section, b0 == 0 && _pattern is not null ? Math.Sign(wanted.B0) : b0, wanted);
    }

    private Section Shaped(Section s, int b0, Biquad wanted)
    {
        if (_pattern is { } pattern)
        {
            return s with { B0 = b0, B1 = b0 * pattern.B1, B2 = b0 * pattern.B2 };
        }

        if (wanted.B0 == wanted.B2 && b0 != 0)
        {
            // Equal ends keep the zeros on the circle, and their ratio to the middle sets the frequency.
            return s with { B0 = b0, B1 = Round(b0 * (wanted.B1 / wanted.B0), 0), B2 = b0 };
        }

        int b2 = Round(wanted.B2, s.BShift);
        int b1 =
            ideal.B0 + ideal.B2 == -ideal.B1 ? -b0 - b2
            : ideal.B0 + ideal.B2 == ideal.B1 ? b0 + b2
            : Round(wanted.B1, s.BShift);
        return s with { B0 = b0, B1 = b1, B2 = b2 };
    }

    private bool Fits(Section s) => s.Bits <= bits && s.FitsKernel;

    private int ShiftFor(double largest) =>
        (int)Math.Clamp(Math.Floor(Math.Log2((_top + 1) / largest) - 1e-12), 0, mostShift);

    private int Round(double value, int shift) => (int)Math.Clamp(Math.Round(Math.ScaleB(value, shift)), -_top, _top);
}
