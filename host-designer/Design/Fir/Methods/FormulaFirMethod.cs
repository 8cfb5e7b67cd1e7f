using NanoFilter.Design.Analysis;
using NanoFilter.Design.Quantization;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Fir;

/// <summary>The method of a type whose keys give its taps, which then only need integers.</summary>
internal sealed class FormulaFirMethod(Func<Target, IEnumerable<double>> taps)
    : Method(DesignMethod.Auto, "Taps from the keys.", [CommonKeys.Bits, CommonKeys.Shift, CommonKeys.LinearPhase])
{
    public override bool IsFir => true;

    /// <summary>What the user should know of how the taps came about.</summary>
    public string? Note { get; init; }

    protected override Stage Design(Target target, DesignOptions options)
    {
        double[] given = [.. taps(target)];
        double factor = DcGainKey.FactorForGiven(target.Spec, given.Sum(), given.Sum(Math.Abs));
        var stage = new FirStage
        {
            Method = target.Type.Name,
            Ideal = [.. given.Select(tap => tap * factor)],
            Notes = Note is null ? [] : [Note],
        };
        SearchScope.Trying(options.Ideal ? SearchPhase.FloatingPoint : SearchPhase.Integers, stage.Length);
        if (!target.HasTolerances)
        {
            return options.Ideal ? stage : PreservedStopband.Keep(stage, target);
        }

        if (Judge.Of(target, stage) is { Met: false } ideal)
        {
            throw ideal.Shortfall($"{stage.SizeText} as given, even in floating point", GivenCoefficientsFix);
        }

        FirStage found = options.Ideal ? stage : GivenTaps.Search(target, stage);
        return Judge.Of(target, found) is { Met: false } verdict
            ? throw verdict.Shortfall(
                $"{stage.SizeText} of {target.Spec.Bits ?? TapFormat.WidestBits} bits, though it is in floating point",
                "Ask for no more than was reached."
            )
            : found;
    }
}
