namespace NanoFilter.Design;

/// <summary>How values become samples of so many bits: code = round((value − Offset) · Scale).</summary>
internal readonly record struct SampleMapping(double Offset, double Scale, int Bits = Limits.NarrowSampleBits)
{
    private const int FewestConverterCodes = 256;

    /// <summary>What the values are in. Empty if that is not known.</summary>
    public string Unit { get; init; } = "";

    /// <summary>The value of one code.</summary>
    public double Step => 1 / Scale;

    /// <summary>How far the ends of the scale lie from its middle, as a value.</summary>
    public double HalfSpan => FullScale / Scale;

    /// <summary>Whether no sample is below 0, as after a rectifier.</summary>
    public bool IsNeverNegative { get; init; }

    public int LowestSample => IsNeverNegative ? 0 : -(int)FullScale;

    public int HighestSample => (int)FullScale - 1;

    /// <summary>The code one step above the highest.</summary>
    private double FullScale => FullScaleOf(Bits);

    /// <summary>A full scale of 1, as audio and generated signals have.</summary>
    public static SampleMapping Unscaled(int bits) => new(0, FullScaleOf(bits), bits);

    /// <summary>Spreads a range over all the codes. With none, full scale is 1.</summary>
    public static SampleMapping Of(SignalRange? range, int bits = Limits.NarrowSampleBits)
    {
        if (range is null)
        {
            return Unscaled(bits);
        }

        // 0:4095 means a converter's 4,096 codes, which should land on exact steps as they do on the board.
        double width = range.High - range.Low;
        if (double.IsInteger(range.Low) && width + 1 >= FewestConverterCodes && double.IsPow2(width + 1))
        {
            width++;
        }

        return new SampleMapping(range.Low + width / 2, 2 * FullScaleOf(bits) / width, bits) { Unit = range.Unit };
    }

    public double ToValue(double code) => Offset + code * Step;

    /// <summary>A value with its unit, such as "0.25 mV".</summary>
    public string Text(double value, int digits = 4) => $"{Wording.Number(value, digits)} {Unit}".TrimEnd();

    /// <summary>What a sample stands for, in no more digits than its step is worth.</summary>
    public string SampleText(int code) =>
        Text(ToValue(code), digits: (int)Math.Ceiling(Math.Log10(Math.Max(Math.Abs(Offset * Scale + code), 2))));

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
        $"{Wording.Number(Offset - HalfSpan, digits: 12)}:{Text(Offset + HalfSpan, digits: 12)}";

    private static double FullScaleOf(int bits) => 1 << (bits - 1);
}
