using System.Numerics;
using NanoFilter.Design.Analysis;
using NanoFilter.Design.Cascades;
using NanoFilter.Design.Iir;
using NanoFilter.Design.Numerics;
using NanoFilter.Design.Quantization;

namespace NanoFilter.Design.Specs;

/// <summary>A frequency weighting of IEC 61672: zeros at 0 Hz, real poles, and a gain of 1 at 1 kHz.</summary>
/// <remarks>
/// The bilinear transform would bend the top of the curve down to nothing. Here the poles go to z = exp(sT), and
/// further zeros are fitted to what is then missing.
/// </remarks>
internal sealed class WeightingType(FilterType id, string summary, int zerosAtDc, double[] polesHz)
    : StageType(id, summary, [])
{
    private const double LowestHz = 10,
        ReferenceHz = 1000,
        LimitDb = 0.1,
        HighestOmega = Math.Tau / 3;

    // Above the limit's range the fit only has to stay near the curve.
    private const double WeightAbove = 0.04;
    private const int FitPoints = 240;

    private const double F1 = 20.598997,
        F2 = 107.65265,
        F3 = 737.86223,
        F4 = 12194.217;

    public static WeightingType[] All { get; } =
    [
        new(FilterType.AWeighting, "Follows the A curve of sound level meters.", 4, [F1, F1, F2, F3, F4, F4]),
        new(FilterType.CWeighting, "Follows the C curve of sound level meters.", 2, [F1, F1, F4, F4]),
    ];

    public override StageSpec Example(double rateHz) => new(Id);

    public override Method OwnMethod(StageSpec spec) => new FormulaIirMethod(Design);

    public override void Validate(StageSpec spec, double rateHz)
    {
        if (rateHz <= 3 * LowestHz)
        {
            throw SpecKey.Error(
                "type",
                $"The curve starts at {LowestHz} Hz, which a rate of {rateHz} Hz does not cover.",
                "Sample at three times the highest frequency of interest, or more."
            );
        }
    }

    public override IEnumerable<Check> CheckShape(Target target, Response response)
    {
        double OffDb(double low, double high) =>
            new BandSweep(response, low, high)
                .Highest((omega, gain) => Math.Abs(Decibels.FromGain(gain / Wanted(target.ToHz(omega)))))
                .Value;
        string topHz = Wording.Number(target.ToHz(HighestOmega), digits: 5);
        double withinDb = OffDb(target.ToRadians(LowestHz), HighestOmega);
        yield return Check.AtMost($"distance from the curve, {LowestHz} to {topHz} Hz", LimitDb, withinDb, "dB");
        yield return Check.AtMost($"the same above {topHz} Hz", null, OffDb(HighestOmega, Math.PI), "dB");
    }

    private double Wanted(double hz) => Unscaled(hz) / Unscaled(ReferenceHz);

    private double Unscaled(double hz) =>
        polesHz.Aggregate(Math.Pow(hz, zerosAtDc), (gain, poleHz) => gain / double.Hypot(hz, poleHz));

    private IirStage Design(Target target, DesignOptions options) =>
        IirSearch.Smallest(
            target,
            Name,
            from zeros in (int[])[2, 4, 6]
            select (Biquad[][])[Fitted(target, zeros)],
            "Lower the sample rate.",
            options
        );

    private Biquad[] Fitted(Target target, int count)
    {
        Complex[] poles = [.. polesHz.Select(hz => (Complex)Math.Exp(-target.ToRadians(hz)))],
            dcZeros = [.. Enumerable.Repeat(Complex.One, zerosAtDc)];
        double[] grid = [.. Enumerable.Range(1, FitPoints).Select(i => Math.PI * i / FitPoints)];
        double Missing(double omega, IEnumerable<Complex> zeros) =>
            Wanted(target.ToHz(omega)) * Distance(omega, poles) / Distance(omega, zeros);

        // The power of the further zeros is a sum of cosines. Its relative error is linear in their weights.
        double[] weights = [.. grid.Select(omega => omega <= HighestOmega + 1e-9 ? 1 : WeightAbove)],
            powers = [.. grid.Select(omega => Math.Pow(Missing(omega, dcZeros) / Missing(grid[0], dcZeros), 2))];
        double[] cosines = SmallMinimax.Solve(
            [.. weights.Select(weight => -weight)],
            [
                .. from k in Enumerable.Range(0, count + 1)
                select grid.Select((omega, i) => weights[i] * Math.Cos(k * omega) / powers[i]).ToArray(),
            ],
            regularization: 1e-7
        );

        // The roots come in pairs z and 1/z. Those inside the circle give the least delay, as the analog filter has.
        WideComplex[] power =
        [
            .. from k in Enumerable.Range(-count, 2 * count + 1)
            select (WideComplex)(k == 0 ? 2 * cosines[0] : cosines[Math.Abs(k)]),
        ];
        Complex[] zeros = [.. dcZeros, .. PolynomialRoots.Of(power).OrderBy(root => root.Magnitude).Take(count)];
        double[] gains = [.. grid.Where((_, i) => weights[i] == 1).Select(omega => Missing(omega, zeros))];
        Biquad[] sections = Cascade.Paired(
            new PoleZeroSet(zeros, [.. poles, .. new Complex[zeros.Length - poles.Length]], Gain: 1)
        );
        return Cascade.Of([sections[0].Times(Math.Sqrt(gains.Min() * gains.Max())), .. sections[1..]]);
    }

    private static double Distance(double omega, IEnumerable<Complex> roots) =>
        roots.Aggregate(1.0, (product, root) => product * (Complex.FromPolarCoordinates(1, omega) - root).Magnitude);
}
