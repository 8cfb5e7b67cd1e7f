using System.Numerics;
using NanoFilter.Design;
using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Workbench;

/// <summary>How a stage came about, step by step. The numbers are those of the stage itself.</summary>
internal sealed class Explanation(StageAnalysis stage)
{
    public IEnumerable<(string Label, string Text)> Steps =>
        stage.Target is not { } target
            ? []
            :
            [
                .. Tolerances(target),
                .. stage.Stage.Match(
                    _ => OfFir(target),
                    iir => OfIir(target, iir),
                    _ => [("Type", target.Spec.Definition.Summary)]
                ),
            ];

    /// <summary>For each part with coefficients, their values beside their integers.</summary>
    public IEnumerable<TextTable> Coefficients =>
        stage.Parts.Select(part => part.Match<TextTable?>(Taps, Sections, _ => null)).OfType<TextTable>();

    private static IEnumerable<(string, string)> Tolerances(Target target)
    {
        if (target.Spec is { RippleDb: { } ripple, CutoffHz.IsEmpty: true })
        {
            yield return (
                "Passband",
                $"dp = (10^({ripple}/20) - 1) / (10^({ripple}/20) + 1) = {target.Spec.PassShare:G5}"
            );
        }

        if (target.Spec is { AttenuationDb: { } loss, CutoffHz.IsEmpty: true })
        {
            yield return ("Stopband", $"ds = 10^(-{loss}/20) = {target.Spec.StopGain:G5}");
        }
    }

    private static string Roots(IEnumerable<Complex> roots) =>
        string.Join(
            ", ",
            from root in roots.OrderBy(root => Math.Abs(root.Imaginary))
            let isReal = Math.Abs(root.Imaginary) <= 1e-6 * root.Magnitude
            let real = Math.Abs(root.Real) <= 1e-6 * root.Magnitude ? 0 : root.Real
            where isReal || root.Imaginary > 0
            select isReal ? $"{real:G6}" : $"{real:G6} +/- {root.Imaginary:G6}j"
        );

    private static TextTable Taps(FirStage fir) =>
        new(
            ["n", "h[n]", fir.IsQuantized ? $"integer, over 2^{fir.Shift}" : ""],
            [.. fir.Ideal.Select((tap, n) => new[] { $"{n}", $"{tap:G9}", fir.IsQuantized ? $"{fir.Taps[n]}" : "" })]
        );

    private static TextTable Sections(IirStage iir) =>
        new(
            ["section", "b0", "b1", "b2", "a1", "a2", ""],
            [
                .. iir.Ideal.Select(
                    (s, k) =>
                        new[] { $"{k + 1}", $"{s.B0:G9}", $"{s.B1:G9}", $"{s.B2:G9}", $"{s.A1:G9}", $"{s.A2:G9}", "" }
                ),
                .. iir.Sections.Select(
                    (s, k) =>
                        new[]
                        {
                            $"{k + 1}, integers", $"{s.B0}", $"{s.B1}", $"{s.B2}", $"{s.A1}", $"{s.A2}",
                            $"b over 2^{s.BShift}, a over 2^{s.AShift}",
                        }
                ),
            ]
        );

    private IEnumerable<(string, string)> OfMethod(Target target)
    {
        StageSpec spec = DcGainKey.Stated(target.Spec);
        return Methods.Named(stage.Stage.Method, spec) is not { } method
            ? [("Type", target.Spec.Definition.Summary)]
            : [("Method", $"{method.Name}. {method.Summary}"), .. method.Explain(target.With(spec))];
    }

    private IEnumerable<(string, string)> OfFir(Target target) =>
        [
            .. OfMethod(target),
            .. target.HasTolerances && target.Spec.Taps is null
                ? [("Search", $"lengths are tried until the judge passes one: {StageFacts.Describe(stage.Group)}")]
                : Array.Empty<(string, string)>(),
            .. StageText.Certificate(stage.Stage),
        ];

    private IEnumerable<(string, string)> OfIir(Target target, IirStage iir)
    {
        double rateHz = target.RateHz;
        bool isBilinear = target.Spec.Transform is null or Transform.Bilinear,
            hasPrototype = target.Type.Shape is not null && iir.Method != Names.Of(DesignMethod.SinglePole);
        double[] edgesHz = [.. target.Spec.PassHz, .. target.Spec.StopHz, .. target.Spec.CutoffHz];
        if (hasPrototype && isBilinear)
        {
            IEnumerable<string> warped = edgesHz
                .Order()
                .Select(hz => $"{hz:G7} Hz -> {2 * rateHz * double.TanPi(hz / rateHz):G6}");
            yield return ("Prewarping", $"W = 2 fs tan(pi f / fs), in rad/s: {string.Join(", ", warped)}");
        }

        foreach ((string, string) step in OfMethod(target))
        {
            yield return step;
        }

        var roots = new IirResponse([.. iir.Ideal]);
        if (hasPrototype && (isBilinear || target.Type.Shape!.IsLowpass))
        {
            Complex Analog(Complex z) => isBilinear ? 2 * rateHz * (z - 1) / (z + 1) : rateHz * Complex.Log(z);
            yield return ("Analog poles", $"s = {Roots(roots.Poles.Select(Analog))} rad/s");
            yield return ("Transform", isBilinear ? "bilinear, z = (2 fs + s) / (2 fs - s)" : "z = exp(s / fs)");
        }

        yield return ("Poles", $"z = {Roots(roots.Poles)}");
        yield return ("Pole radius", $"{1 - stage.StabilityMargin:G7}{(iir.IsQuantized ? ", of the integers" : "")}");
        yield return ("Zeros", roots.Zeros.Any() ? $"z = {Roots(roots.Zeros)}" : "only at the origin");
        yield return ("Sections", "H(z) is the product of (b0 + b1/z + b2/z^2) / (1 + a1/z + a2/z^2)");
    }
}
