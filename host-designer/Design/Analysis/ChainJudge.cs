using NanoFilter.Design.Numerics;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Analysis;

/// <summary>A limit on a whole filter, and the frequency at which it comes nearest to failing, if it has one.</summary>
internal sealed record ChainFinding(Check Check, double? AtHz = null, TimeFigure? Figure = null);

/// <summary>Says whether linear stages in a row meet a requirement on them all.</summary>
internal static class ChainJudge
{
    // A max_db under this, with no min_db, is a stopband, and is compared as a linear gain. Other bounds are compared
    // in dB.
    private const double StopbandDb = -6;
    private const double MinRoomDb = 0.01;

    /// <summary>The verdict on a filter that may have come from a file.</summary>
    public static Verdict Of(ChainRequirement requirement, IReadOnlyList<Stage> stages) =>
        new([], [.. Findings(requirement, stages, isStrict: false).Select(finding => finding.Check)], null);

    public static IEnumerable<ChainFinding> Findings(
        ChainRequirement requirement,
        IReadOnlyList<Stage> stages,
        bool isStrict
    )
    {
        var run = new LinearRun(stages);
        double radiansPerHz = 2 * Math.PI / run.RateHz;
        foreach (RequiredBand band in requirement.Bands.Checkpointed())
        {
            var sweep = new BandSweep(
                run.Response,
                band.FromHz * radiansPerHz,
                Math.Min(Math.PI, band.ToHz * radiansPerHz)
            );
            foreach (bool isFloor in new[] { true, false })
            {
                if ((isFloor ? band.MinDb : band.MaxDb) is { } limitDb)
                {
                    Extremum worst = isFloor ? sweep.Lowest((_, gain) => gain) : sweep.Highest((_, gain) => gain);
                    yield return new(Against(band, limitDb, isFloor, worst.Value), worst.Omega / radiansPerHz);
                }
            }
        }

        if (requirement.TimeLimits.Limited.Any())
        {
            (double, double)[] passbands =
            [
                .. PassbandsHz(requirement, stages).Select(band => (band.From * radiansPerHz, band.To * radiansPerHz)),
            ];
            TimeLimits limits = requirement.TimeLimits;
            var time = new TimeChecks(stages, run.RateHz, passbands, limits.SettlingBandPercent);
            foreach ((TimeFigure figure, Check check) in limits.Limited.Zip(time.Against(limits, isStrict)))
            {
                yield return new(check, Figure: figure);
            }
        }
    }

    private static IEnumerable<(double From, double To)> PassbandsHz(
        ChainRequirement requirement,
        IReadOnlyList<Stage> stages
    ) =>
        requirement.Bands.Any(band => band.MinDb is not null)
            ? requirement.Bands.Where(band => band.MinDb is not null).Select(band => (band.FromHz, band.ToHz))
            : new FilterAnalysis(new Filter("", stages[0].RateHz, [.. stages])).Runs[0].PassbandsHz;

    private static Check Against(RequiredBand band, double limitDb, bool isFloor, double gain)
    {
        double db = Decibels.FromGain(gain),
            excessDb = isFloor ? limitDb - db : db - limitDb,
            roomDb = (band.MaxDb - band.MinDb) / 2 ?? Math.Max(Math.Abs(limitDb), MinRoomDb);
        double ratio =
            band.MinDb is null && limitDb < StopbandDb ? Decibels.ToGain(excessDb) : Math.Max(0, 1 + excessDb / roomDb);
        string place = band.ToHz > band.FromHz ? $"{band.FromHz:G7} to {band.ToHz:G7}" : $"{band.FromHz:G7}";
        return new Check($"{(isFloor ? "lowest" : "highest")} gain, {place} Hz", limitDb, db, "dB", ratio)
        {
            IsFloor = isFloor,
        };
    }
}
