using System.Collections.Immutable;
using System.Numerics;
using NanoFilter.Design.Analysis;
using NanoFilter.Design.Cascades;
using NanoFilter.Design.Numerics;
using NanoFilter.Design.Quantization;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Iir;

/// <summary>A user's own b and a, or sections, made ready for the kernel with their response unchanged.</summary>
internal static class GivenIir
{
    private const double MinPeakGain = 1e-9,
        MaxPeakGain = 1e6;

    public static IirStage Design(Target target, DesignOptions options)
    {
        StageSpec spec = target.Spec;
        int order = spec.Sos.IsEmpty ? spec.A.Length - 1 : new IirStage { Ideal = spec.Sos }.Order;
        SearchScope.Trying(SearchPhase.FloatingPoint, order);
        string key = spec.Sos.IsEmpty ? "a" : "sos";
        Biquad[] given = spec.Sos.IsEmpty ? AsSection(spec.B, spec.A) : [.. spec.Sos];
        bool isReduced = false;
        if (given is [] || new IirResponse(given).Poles.Any(CancelledPoles.IsOnCircle))
        {
            PoleZeroSet all = Roots(spec),
                left = CancelledPoles.Without(all);
            given = left.Poles.All(pole => pole.Magnitude < 1) ? Cascade.Paired(left) : throw Unstable(key, left.Poles);
            given = [given.FirstOrDefault(new Biquad(1, 0, 0, 0, 0)).Times(left.Gain), .. given.Skip(1)];
            isReduced = left.Poles.Length < all.Poles.Length;
        }

        if (!given.All(section => section.IsStable))
        {
            throw Unstable(key, new IirResponse(given).Poles);
        }

        double peak = new IirResponse(given).Peak().Value;
        if (peak is not (>= MinPeakGain and <= MaxPeakGain))
        {
            throw SpecKey.Error(
                key,
                $"The filter's peak gain is {peak:G3}.",
                $"Scale the numerator so that it is from {MinPeakGain:G1} to {MaxPeakGain:G1}."
            );
        }

        given[0] = given[0].Times(DcGainKey.FactorForGiven(spec, new IirStage { Ideal = [.. given] }.DcGain, peak));
        bool isKept = Cascade.IsWellScaled(given);
        Biquad[] sections = isKept ? given : Cascade.Of(given);
        IirStage stage = IirSearch.Only(target, target.Type.Name, sections, Method.GivenCoefficientsFix, options);
        string? note =
            isReduced ? CancelledPoles.Note
            : isKept || spec.Sos.IsEmpty ? null
            : "The sections were reordered and rescaled for fixed point; the response is the same.";
        return note is null ? stage : stage with { Notes = stage.Notes.Add(note) };
    }

    /// <summary>Polynomials as the one section that they are; none if they are longer.</summary>
    private static Biquad[] AsSection(ImmutableArray<double> b, ImmutableArray<double> a)
    {
        double[] top = [.. b, 0, 0],
            bottom = [.. a, 0, 0];
        return Math.Max(b.Length, a.Length) > 3
            ? []
            : [new Biquad(top[0], top[1], top[2], bottom[1] / a[0], bottom[2] / a[0]).Times(1 / a[0])];
    }

    /// <summary>The roots. The gain is that on sections whose leading coefficients are 1.</summary>
    private static PoleZeroSet Roots(StageSpec spec)
    {
        (double[] B, double[] A)[] parts = spec.Sos.IsEmpty
            ? [([.. spec.B], [.. spec.A])]
            : [.. spec.Sos.Select(s => (new[] { s.B0, s.B1, s.B2 }, new[] { 1, s.A1, s.A2 }))];
        static Complex[] Of(double[] c, int length) =>
            PolynomialRoots.Of([.. c.Concat(new double[Math.Max(0, length - c.Length)]).Select(x => (WideComplex)x)]);
        return new PoleZeroSet(
            [.. parts.SelectMany(part => Of(part.B, part.A.Length))],
            [.. parts.SelectMany(part => Of(part.A, part.B.Length))],
            parts.Aggregate(1.0, (gain, part) => gain * part.B.First(value => value != 0) / part.A[0])
        );
    }

    private static InputException Unstable(string key, IEnumerable<Complex> poles) =>
        SpecKey.Error(
            key,
            $"The filter is unstable: a pole lies at radius {poles.Max(pole => pole.Magnitude):G6}, not "
                + "inside the unit circle.",
            "Feedback terms are subtracted, as in SciPy and MATLAB: check the signs, and give sos with all its digits."
        );
}
