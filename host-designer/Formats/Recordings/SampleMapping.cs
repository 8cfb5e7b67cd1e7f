using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>How a channel's values become samples of so many bits: code = round((value − Offset) · Scale).</summary>
internal readonly record struct SampleMapping(double Offset, double Scale, int Bits = Limits.NarrowSampleBits)
{
    private const int FewestConverterCodes = 256;

    // What a highpass of 40 dB leaves of an offset.
    private const double NegligibleOffsetGain = 0.0101;

    private double FullScale => FullScaleOf(Bits);

    /// <summary>A full scale of 1, as audio and generated signals have.</summary>
    public static SampleMapping Unscaled(int bits) => new(0, FullScaleOf(bits), bits);

    /// <summary>Spreads a range over all the codes.</summary>
    public static SampleMapping OfRange(Extremes range, int bits = Limits.NarrowSampleBits)
    {
        // 0:4095 means a converter's 4,096 codes, which should land on exact steps as they do on the board.
        double width = range.Max - range.Min;
        if (double.IsInteger(range.Min) && width + 1 >= FewestConverterCodes && double.IsPow2(width + 1))
        {
            width++;
        }

        return new SampleMapping(range.Min + width / 2, 2 * FullScaleOf(bits) / width, bits);
    }

    /// <summary>The mapping at a filter's output: each stage passes the offset on, times its gain at 0 Hz.</summary>
    /// <exception cref="InputException">The offset reaches a stage that needs the true zero.</exception>
    public SampleMapping Through(Filter filter)
    {
        double gain = Offset == 0 ? 0 : 1;
        foreach ((int index, Stage stage) in filter.Stages.Index())
        {
            bool needsZero = stage.NeedsTrueZero;
            if (needsZero && Math.Abs(gain) > NegligibleOffsetGain)
            {
                string reach = Wording.Number(Math.Abs(Offset) + FullScale / Scale, digits: 12);
                throw new InputException(
                    $"Stage {filter.NumberOf(index)}, {stage.Kind}, needs the true zero, and {Control.Range} makes "
                        + $"{Wording.Number(Offset, digits: 12)} the samples' zero.",
                    $"Put a highpass before it, or centre the range, as in -{reach}:{reach}, or give no range."
                );
            }

            // An integrator's output never settles, so it has no offset.
            gain = needsZero || !double.IsFinite(stage.DcGain) ? 0 : gain * stage.DcGain;
        }

        return this with
        {
            Offset = Offset * gain,
        };
    }

    /// <summary>Rounds half up and saturates. Full scale itself, one step past the top code, is not counted.</summary>
    public int ToCode(double value, ref long clipped)
    {
        double code = Math.Floor((value - Offset) * Scale + 0.5),
            fullScale = FullScale;
        if (Math.Abs(code) >= fullScale)
        {
            clipped += Math.Abs(code) > fullScale ? 1 : 0;
            code = code < 0 ? -fullScale : fullScale - 1;
        }

        return double.ConvertToIntegerNative<int>(code);
    }

    /// <summary>The values at full scale, as a user gives a range.</summary>
    public override string ToString() =>
        $"{Wording.Number(Offset - FullScale / Scale, digits: 12)}:"
        + $"{Wording.Number(Offset + FullScale / Scale, digits: 12)}";

    private static double FullScaleOf(int bits) => 1 << (bits - 1);
}
