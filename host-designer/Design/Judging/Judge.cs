using NanoFilter.Design.Numerics;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Analysis;

/// <summary>The one place that says whether a stage meets its spec.</summary>
internal static class Judge
{
    public const double PeakLimitDb = 0.5;
    public const string PoleRadius = "pole radius",
        PeakBetweenBands = "peak between bands",
        Distance = "distance from floating point",
        DcGain = "gain at 0 Hz";

    // |H| / ω has a limit at 0, which is taken at this share of the band's upper edge.
    private const double NearlyZero = 1e-4;

    /// <summary>Judges the integers, or the floating-point design where there are none.</summary>
    public static Verdict Of(Target target, Stage stage)
    {
        if (stage is ParametricStage)
        {
            return stage.LinearModel is { } nominal ? Of(target, nominal) : new Verdict([], [], null);
        }

        Response response = ResponseOf(stage);
        Verdict bands = Of(target, response);
        Check[] own = stage.Match<Check[]>(fir => [], iir => [.. OfSections(target, iir, response)], other => []);
        IEnumerable<Check> time = target.Spec.IsTimed
            ? new TimeChecks(target, stage).Against(target.Spec.TimeLimits, target.IsStrict)
            : [];
        Check[] checks = [.. bands.Checks, .. time, .. own, .. DcLimit(target, stage)];

        // It may take a run of the kernel, so it comes last.
        IEnumerable<Check> tone = checks.All(check => check.Met) ? LimitCycle.Limit(target, stage) : [];
        return new Verdict(bands.Bands, [.. checks, .. tone], bands.PeakDb)
        {
            Figures = () => Figures(target, stage, response),
        };
    }

    /// <summary>Judges a response over the continuous bands, and between them.</summary>
    public static Verdict Of(Target target, Response response)
    {
        BandReading[] readings = [.. target.Bands.Select(band => Read(target, response, band))];
        Extremum? peakDb = PeakBetween(target, response, readings);
        List<Check> checks = [.. target.Type.CheckBands(target, readings), .. target.Type.CheckShape(target, response)];
        if (peakDb is { Value: var db } && target.LimitsPeak)
        {
            // Gains, not dB, keep a low transition band from hiding how the bands fare.
            double ratio = Math.Max(0, Decibels.ToGain(db) - 1) / (Decibels.ToGain(PeakLimitDb) - 1);
            checks.Add(new Check(PeakBetweenBands, PeakLimitDb, db < 1e-6 ? 0 : db, "dB", ratio));
        }

        return new Verdict([.. readings], [.. checks], peakDb);
    }

    private static Response ResponseOf(Stage stage) =>
        stage.Match(fir => FirResponse.Scanned(fir.Values()), Response.Of, Response.Of);

    private static IEnumerable<Check> OfSections(Target target, IirStage iir, Response response)
    {
        SearchScope.Work.Add(2e-5 * Math.Pow(iir.Values().Length + 3, 2));
        if (!target.Cutoffs.IsEmpty && !iir.Ideal.IsEmpty)
        {
            // The other transforms alias, so even their floating-point design may miss, and is then only warned of.
            bool isStrict =
                target is { IsForIntegers: true } or { IsStrict: true, Spec.Transform: null or Transform.Bilinear };
            foreach (Check check in CutoffChecks.Limits(target, response, Response.OfIdeal(iir)))
            {
                yield return isStrict || check.Met ? check : check.WithoutLimit();
            }
        }

        bool stable = iir.Values().All(section => section.IsStable);
        double radius = new IirResponse(iir.Values()).PoleRadius;
        yield return new Check(PoleRadius, stable ? null : 1, radius, "", stable ? 0 : double.MaxValue);
        if (FollowingOf(target, iir) is { } following)
        {
            yield return following.Limit();
        }
    }

    private static ResponseDeviation? FollowingOf(Target target, IirStage iir) =>
        iir is { IsQuantized: true, Ideal.IsEmpty: false } && ResponseDeviation.IsRequired(target)
            ? new ResponseDeviation(iir)
            : null;

    private static IEnumerable<Check> DcLimit(Target target, Stage stage)
    {
        if (DcGainKey.Stated(target.Spec).DcGain is { } gain)
        {
            var check = Check.Near(DcGain, gain, stage.DcGain, DcGainKey.Tolerance);
            yield return check.Met || target.IsStrict || target.Spec.DcGain is not null ? check : check.WithoutLimit();
        }
    }

    /// <summary>What a user wants to know of a stage, though nothing limits it.</summary>
    private static IEnumerable<Check> Figures(Target target, Stage stage, Response response)
    {
        if (target.Spec.Minimize is { } least && target.Spec.TimeLimits[least] is null)
        {
            yield return new TimeChecks(target, stage).Against(least, null);
        }

        if (stage.Match(fir => null, iir => FollowingOf(target, iir), other => null) is { } following)
        {
            yield return following.Figure();
        }

        if (DcGainKey.Stated(target.Spec).DcGain is null && !target.Type.IsAntisymmetric)
        {
            bool isNull = Decibels.FromGain(Math.Abs(stage.DcGain)) < -Decibels.DeepestShown;
            yield return Check.Near(DcGain, null, isNull ? 0 : stage.DcGain, 0);
        }

        bool hasIdeal = stage.Match(fir => !fir.Ideal.IsEmpty, iir => !iir.Ideal.IsEmpty, other => false);
        bool hasAttenuation = stage.Match(
            fir => false,
            iir => hasIdeal && target.Spec.StopGain is not null,
            other => false
        );
        IEnumerable<Check> attenuation = hasAttenuation || target.Cutoffs.IsEmpty
            ? []
            : CutoffChecks.Attenuation(target, response, hasIdeal ? ResponseOf(stage.WithoutIntegers()) : response);
        foreach (Check check in CutoffChecks.Gains(target, response).Concat(attenuation))
        {
            yield return check;
        }
    }

    private static (BandSweep Sweep, Func<double, double, double> Gain) Over(
        Target target,
        Response response,
        double low,
        double high
    )
    {
        SearchScope.Checkpoint();
        return target.IsRelative
            ? (new BandSweep(response, Math.Max(low, high * NearlyZero), high), (omega, gain) => gain / omega)
            : (new BandSweep(response, low, high), (_, gain) => gain);
    }

    public static BandReading Read(Target target, Response response, Band band)
    {
        (BandSweep sweep, Func<double, double, double> gainAt) = Over(target, response, band.Low, band.High);
        Extremum top = sweep.Highest(gainAt);
        if (band.IsStop)
        {
            return new BandReading(band, 0, top.Value, top);
        }

        SearchScope.Checkpoint();
        Extremum bottom = sweep.Lowest(gainAt);
        double wanted = Math.Abs(band.GainAtLow);
        Extremum error =
            band.GainAtLow != band.GainAtHigh
                ? sweep.Highest((omega, gain) => Math.Abs(gain - Math.Abs(band.Wanted(omega))))
            : top.Value - wanted > wanted - bottom.Value ? top with { Value = top.Value - wanted }
            : bottom with { Value = wanted - bottom.Value };
        return new BandReading(band, bottom.Value, top.Value, error);
    }

    private static Extremum? PeakBetween(Target target, Response response, BandReading[] readings)
    {
        double passGain = readings.Where(reading => !reading.Band.IsStop).Select(r => r.HighestGain).Append(0).Max();
        if (passGain == 0 || !target.Gaps.Any())
        {
            return null;
        }

        Extremum peak = target
            .Gaps.Select(gap => Over(target, response, gap.Low, gap.High))
            .Select(over => over.Sweep.Highest(over.Gain))
            .MaxBy(top => top.Value);
        return peak with { Value = Decibels.FromGain(peak.Value / passGain) };
    }
}
