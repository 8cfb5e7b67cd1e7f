using System.Numerics;

namespace NanoFilter.Tests.Design;

/// <summary>Responses and the rule for meeting a spec by brute force, sharing no code with the judge.</summary>
internal static class DenseReference
{
    private const int Points = 3000;

    public static Complex Response(Stage stage, double omega)
    {
        Complex Sum(IEnumerable<double> c) =>
            c.Index()
                .Aggregate(Complex.Zero, (sum, term) =>
                    sum + Complex.FromPolarCoordinates(term.Item, -omega * term.Index)
                );
        Complex z = Complex.FromPolarCoordinates(1, -omega);
        return stage is FirStage fir
            ? Sum(fir.Values())
            : ((IirStage)stage)
                .Values()
                .Aggregate(Complex.One, (h, s) => h * (s.B0 + z * (s.B1 + z * s.B2)) / (1 + z * (s.A1 + z * s.A2)));
    }

    public static double Gain(Stage stage, double hz, double rateHz) =>
        Response(stage, 2 * Math.PI * hz / rateHz).Magnitude;

    public static double[] Gains(Stage stage, double fromHz, double toHz, double rateHz) =>
        [
            .. Enumerable
                .Range(0, Points + 1)
                .Select(i => Gain(stage, fromHz + (toHz - fromHz) * (1 - Math.Cos(Math.PI * i / Points)) / 2, rateHz)),
        ];

    /// <summary>
    /// The ripple, the attenuation and the peak between the bands, in dB, of a stage with pass and stop edges.
    /// </summary>
    public static (double RippleDb, double AttenuationDb, double PeakDb) Figures(
        Stage stage,
        StageSpec spec,
        double rateHz
    )
    {
        double[] edges = [0, .. spec.PassHz.Concat(spec.StopHz).Order(), rateHz / 2];
        double[][] spans = [.. edges.Zip(edges.Skip(1), (from, to) => Gains(stage, from, to, rateHz))];
        double[] Db(int phase) =>
            [.. spans.Where((_, i) => i % 4 == phase).SelectMany(gains => gains).Select(g => 20 * Math.Log10(g))];
        bool passesFirst = spec.Type is FilterType.Lowpass or FilterType.Bandstop;
        double[] pass = Db(passesFirst ? 0 : 2),
            stop = Db(passesFirst ? 2 : 0);
        return (
            Math.Max(pass.Max() - pass.Min(), pass.Max(Math.Abs)),
            -stop.Max(),
            Db(1).Concat(Db(3)).Max() - pass.Max()
        );
    }

    public static bool Meets(Stage stage, StageSpec spec, double rateHz) =>
        Figures(stage, spec, rateHz) is var (rippleDb, attenuationDb, peakDb)
        && rippleDb <= spec.RippleDb + 1e-6
        && attenuationDb >= spec.AttenuationDb - 1e-6
        && peakDb <= 0.5;
}
