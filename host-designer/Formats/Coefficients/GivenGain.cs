using System.Numerics;
using NanoFilter.Design;
using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Formats.Coefficients;

/// <summary>The gain of coefficients that have not been checked yet, closely enough to judge their scale.</summary>
internal sealed record GivenGain(double Peak, double AtZero, double AtHalfRate)
{
    private const int PolynomialPoints = 4096;

    /// <summary>Null for a filter that is unstable or past the limits, which the designer will refuse.</summary>
    public static GivenGain? Of(StageSpec spec)
    {
        double[] b = [.. spec.B],
            a = [.. spec.A.DefaultIfEmpty(1)];
        double[] all = [.. b, .. a, .. spec.Sos.SelectMany(s => new[] { s.B0, s.B1, s.B2 })];
        if (
            !all.All(value => Math.Abs(value) <= 1e30)
            || a[0] == 0
            || b.Length > Limits.MaxTaps
            || a.Length + 2 * spec.Sos.Length > Limits.MaxOrder + 1
        )
        {
            return null;
        }

        double[]? taps =
            spec.Sos.IsEmpty && a is [var a0] ? [.. b.Select(tap => tap / a0)] : CoefficientsType.TapsOfRecursive(spec);
        GivenGain? gain =
            taps is [_, ..] ? Of(new FirResponse(taps))
            : !spec.Sos.IsEmpty ? spec.Sos.All(section => section.IsStable) ? Of(new IirResponse([.. spec.Sos])) : null
            : b.Length > 0 && IsStable(a) ? OfPolynomials(new FirResponse(b), new FirResponse(a))
            : null;
        return gain is { Peak: > 0 } ? gain : null;
    }

    private static GivenGain Of(Response response) =>
        new(response.Peak().Value, response.At(0).Magnitude, response.At(Math.PI).Magnitude);

    /// <summary>The points crowd toward both ends, where the narrow passbands are.</summary>
    private static GivenGain OfPolynomials(FirResponse b, FirResponse a)
    {
        double[] gains =
        [
            .. from n in Enumerable.Range(0, PolynomialPoints + 1)
            let omega = Math.PI / 2 * (1 - Math.Cos(Math.PI * n / PolynomialPoints))
            select Complex.Abs(b.At(omega) / a.At(omega)),
        ];
        return new GivenGain(gains.Max(), gains[0], gains[^1]);
    }

    /// <summary>Schur and Cohn's test: each reflection coefficient is below 1 in size.</summary>
    private static bool IsStable(double[] a)
    {
        double reflection = a[^1] / a[0];
        return a.Length == 1
            || (Math.Abs(reflection) < 1 && IsStable([.. a[..^1].Select((c, i) => c - reflection * a[^(i + 1)])]));
    }
}
