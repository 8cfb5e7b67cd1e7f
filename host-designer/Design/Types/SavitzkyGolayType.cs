using NanoFilter.Design.Analysis;
using NanoFilter.Design.Fir;

namespace NanoFilter.Design.Specs;

/// <summary>The value, in the middle of the window, of the polynomial that fits it by least squares.</summary>
internal sealed class SavitzkyGolayType()
    : StageType(
        FilterType.SavitzkyGolay,
        "Smooths, and keeps the height of peaks, by fitting a polynomial to the latest samples.",
        [KeyUse.Required(CommonKeys.Taps), KeyUse.Required(Degree)]
    )
{
    private static readonly SpecKey Degree = new(
        "degree", ValueKind.Integer, "The degree of the fitted polynomial.",
        s => s.Degree, (s, v) => s with { Degree = (int?)v })
    {
        Range = new(0, 32),
    };

    public override StageSpec Example(double rateHz) => new(Id) { Taps = 11, Degree = 2 };

    public override Method OwnMethod(StageSpec spec) =>
        new FormulaFirMethod(_ => Taps(spec.Taps!.Value, spec.Degree!.Value));

    public override void Validate(StageSpec spec, double rateHz)
    {
        if (spec.Degree >= spec.Taps)
        {
            throw SpecKey.Error(
                Degree.Name,
                $"A polynomial of degree {spec.Degree} cannot be fitted to {spec.Taps} samples.",
                "Give more taps than the degree."
            );
        }
    }

    public override IEnumerable<Check> CheckShape(Target target, Response response) =>
        from span in response.SpansAbove(Math.Sqrt(0.5)).Take(1)
        where span.High < Math.PI
        select Check.AtMost("-3 dB at", null, target.ToHz(span.High), "Hz");

    /// <summary>The sum of p(0)·p(x) over the orthonormal polynomials of the window. Odd ones vanish at 0.</summary>
    /// <remarks>Normal equations in powers of x would lose every digit by a degree of about 10.</remarks>
    private static double[] Taps(int count, int degree)
    {
        // One point more, which has no weight, carries each polynomial's value at 0.
        double[] squares = [.. Enumerable.Range(0, count).Select(n => Math.Pow((2.0 * n + 1 - count) / count, 2)), 0];
        double Dot(double[] p, double[] q) => p.Take(count).Zip(q, (a, b) => a * b).Sum();
        List<double[]> basis = [];
        for (double[] next = [.. squares.Select(_ => 1.0)]; basis.Count <= degree / 2;)
        {
            foreach (double[] earlier in basis.Concat(basis))
            {
                double share = Dot(next, earlier);
                next = [.. next.Zip(earlier, (a, b) => a - share * b)];
            }

            double length = Math.Sqrt(Dot(next, next));
            basis.Add([.. next.Select(value => value / length)]);
            next = [.. basis[^1].Zip(squares, (a, b) => a * b)];
        }

        return [.. Enumerable.Range(0, count).Select(n => basis.Sum(p => p[n] * p[count]))];
    }
}
