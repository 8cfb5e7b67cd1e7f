using NanoFilter.Design.Analysis;
using NanoFilter.Design.Fir;
using NanoFilter.Design.Numerics;

namespace NanoFilter.Design.Specs;

/// <summary>The pulse which, met by its like in the receiver, leaves each symbol free of its neighbours.</summary>
internal sealed class RootRaisedCosineType()
    : StageType(
        FilterType.RootRaisedCosine,
        "Shapes the pulses of a data signal, with a gain of 1 at 0 Hz.",
        [KeyUse.Required(SymbolRate), KeyUse.Required(Rolloff), KeyUse.Required(CommonKeys.Taps)]
    )
{
    private static readonly SpecKey SymbolRate = new(
        "symbol_rate", ValueKind.Frequency, "The symbols a second.",
        s => s.SymbolRateHz, (s, v) => s with { SymbolRateHz = (double?)v });

    private static readonly SpecKey Rolloff = new(
        "rolloff", ValueKind.Number, "The bandwidth beyond half the symbol rate, as a share of that.",
        s => s.Rolloff, (s, v) => s with { Rolloff = (double?)v })
    {
        Range = new(0, 1),
    };

    public override StageSpec Example(double rateHz) =>
        new(Id) { SymbolRateHz = rateHz / 4, Rolloff = 0.35, Taps = 33 };

    public override Method OwnMethod(StageSpec spec) => new FormulaFirMethod(Taps);

    public override void Validate(StageSpec spec, double rateHz)
    {
        double highestHz = rateHz / (1 + spec.Rolloff!.Value);
        if (!(spec.SymbolRateHz > 0 && spec.SymbolRateHz <= highestHz))
        {
            throw SpecKey.Error(
                SymbolRate.Name,
                $"symbol_rate = {spec.SymbolRateHz} is out of range.",
                $"With this rolloff the pulse fits under half the sample rate up to {Wording.Number(highestHz)} Hz."
            );
        }
    }

    public override IEnumerable<Check> CheckShape(Target target, Response response)
    {
        double edgeHz = target.Spec.SymbolRateHz!.Value * (1 + target.Spec.Rolloff!.Value) / 2;
        Extremum leak = new BandSweep(response, target.ToRadians(edgeHz), Math.PI).Highest((_, gain) => gain);
        yield return Check.Loss($"attenuation from {edgeHz:G6} Hz", null, leak.Value);
    }

    private static IEnumerable<double> Taps(Target target)
    {
        (int count, double symbolsASample) = (target.Spec.Taps!.Value, target.Spec.SymbolRateHz!.Value / target.RateHz);
        double[] pulse =
        [
            .. from n in Enumerable.Range(0, count)
            select Pulse(Math.Abs(n - (count - 1) / 2.0) * symbolsASample, target.Spec.Rolloff!.Value),
        ];
        double sum = pulse.Sum();
        return pulse.Select(value => value / sum);
    }

    /// <summary>At a time in symbols. As three sincs it has none of the usual quotient's points of 0 / 0.</summary>
    private static double Pulse(double time, double rolloff) =>
        (1 - rolloff) * Sinc((1 - rolloff) * time)
        + rolloff * double.CosPi(time + 0.25) * Sinc(rolloff * time + 0.25)
        + rolloff * double.CosPi(time - 0.25) * Sinc(rolloff * time - 0.25);

    private static double Sinc(double x) => x == 0 ? 1 : double.SinPi(x) / (Math.PI * x);
}
