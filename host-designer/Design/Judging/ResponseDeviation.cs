using NanoFilter.Design.Numerics;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Analysis;

/// <summary>How closely an IIR stage's integers follow its floating-point design.</summary>
internal sealed class ResponseDeviation(IirStage stage)
{
    public const double LimitDb = 0.1;

    private const double LimitedAboveDb = -3,
        ReportedAboveDb = -60;

    // A close copy is within this share of the gain, plus about a step of Q15 at the peak's scale.
    private const double GainTolerance = 0.012,
        PeakTolerance = 3e-5;

    private readonly Response _integers = Response.Of(stage),
        _ideal = Response.OfIdeal(stage);

    /// <summary>Whether a stage has nothing else to hold its shape: no tolerances, or only spot checks.</summary>
    public static bool IsRequired(Target target) => !target.HasTolerances || target.Type.BandsAreSpotChecks;

    /// <summary>The gain above which a design must be followed: −3 dB, or as far under a peak below 0 dB.</summary>
    public static double LimitedAbove(Response ideal) => Level(ideal, LimitedAboveDb);

    /// <summary>The error that decides whether the stage is met.</summary>
    public Check Limit() =>
        Check
            .AtMost(Judge.Distance, LimitDb, ErrorAbove(LimitedAboveDb), "dB")
            .Qualified($" where the gain is over {LimitedAboveDb} dB");

    /// <summary>The error down the skirts too, where rounding does the most harm.</summary>
    public Check Figure() =>
        Check.AtMost($"distance down to {ReportedAboveDb} dB", null, ErrorAbove(ReportedAboveDb), "dB");

    /// <summary>The worst error at any frequency, as a share of what a close copy may have.</summary>
    public Extremum Worst()
    {
        double floor = PeakTolerance * _ideal.Peak().Value;
        double Share(double got, double wanted) => Math.Abs(got - wanted) / (GainTolerance * wanted + floor);

        // Each scan crowds about its own poles and zeros, which rounding has moved.
        Extremum[] tops =
        [
            new BandSweep(_ideal, 0, Math.PI).Highest((omega, gain) => Share(_integers.Gain(omega), gain)),
            new BandSweep(_integers, 0, Math.PI).Highest((omega, gain) => Share(gain, _ideal.Gain(omega))),
        ];
        return tops.MaxBy(top => top.Value);
    }

    /// <summary>Both gains at one frequency, in words.</summary>
    public string Describe(Target target, double omega)
    {
        (double got, double wanted) = (_integers.Gain(omega), _ideal.Gain(omega));
        double offDb = Decibels.FromGain(got) - Decibels.FromGain(wanted);
        string at = $"at {target.HzText(omega)} Hz the gain is";
        return Decibels.FromGain(Math.Min(got, wanted)) < -Decibels.DeepestShown
            ? $"{at} {Decibels.LevelText(got)}, where floating point has {Decibels.LevelText(wanted)}"
            : $"{at} {Math.Abs(offDb):F2} dB {(offDb < 0 ? "under" : "over")} the {Decibels.LevelText(wanted)} "
                + "of floating point";
    }

    private static double Level(Response ideal, double db) => Decibels.ToGain(db) * Math.Min(1, ideal.Peak().Value);

    private double ErrorAbove(double levelDb)
    {
        double Off(double omega, double gain) =>
            Math.Abs(Decibels.FromGain(_integers.Gain(omega)) - Decibels.FromGain(gain));
        return _ideal
            .SpansAbove(Level(_ideal, levelDb))
            .Checkpointed()
            .Select(span => new BandSweep(_ideal, span.Low, span.High).Highest(Off).Value)
            .Append(0)
            .Max();
    }
}
