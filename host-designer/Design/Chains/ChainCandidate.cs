using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Chains;

/// <summary>A design for each stage, and how they fare together against a requirement.</summary>
internal sealed class ChainCandidate
{
    // The scan has at least 16 points to a lobe, so budgets are worked out on only every second one.
    private const int Stride = 2;

    private readonly ChainRequirement _requirement;

    public ChainCandidate(ChainRequirement requirement, StageCandidate[] choices)
    {
        (_requirement, Choices) = (requirement, choices);
        Findings = [.. ChainJudge.Findings(requirement, Parts, isStrict: true)];
        SearchScope.Work.Add(2e-3 + 1e-5 * Math.Min(new LinearRun(Parts).TapSpan, 20_000));
    }

    public StageCandidate[] Choices { get; }

    public ChainFinding[] Findings { get; }

    public double Cost => Choices.Sum(choice => choice.Cost);

    /// <summary>How far it is from the requirement: 0 if that is met.</summary>
    public double Excess => ExcessOf(Findings);

    /// <summary>The part of that which the stages' ripples and attenuations could make up.</summary>
    public double BandExcess =>
        ExcessOf(Findings.Where(finding => finding.AtHz is { } hz && IsInBands(hz, finding.Check.IsFloor)));

    /// <summary>Whether some required gain is beyond all that the stages' own specs allow.</summary>
    public bool IsHopeless =>
        Choices.All(choice => choice.Spec.Bands.IsEmpty)
        && Points.Any(point =>
        {
            (double Low, double High)[] ranges = [.. Choices.Select((choice, k) => RangeDb(choice, point, k))];
            return ranges.Sum(range => range.High) < point.Band.MinDb
                || ranges.Sum(range => range.Low) > point.Band.MaxDb;
        });

    private Stage[] Parts => [.. Choices.SelectMany(choice => choice.Group.Parts)];

    private Point[] Points => field ??= [.. Sample()];

    public ChainCandidate With(int index, StageCandidate choice) =>
        choice == Choices[index] ? this : new(_requirement, [.. Choices[..index], choice, .. Choices[(index + 1)..]]);

    /// <summary>What the required bands leave to one stage, given the gains of the others.</summary>
    /// <param name="index">The stage.</param>
    /// <param name="amongIdeal">Whether the others that can be tightened count as flat, and not as they are.</param>
    public GainBudget ShareOf(int index, bool amongIdeal = false)
    {
        (double low, double high, double stop) = (double.MinValue, double.MaxValue, double.MaxValue);
        foreach ((RequiredBand required, double hz, double[] gainsDb, Band?[] bands) in Points)
        {
            double othersDb = gainsDb
                .Select((db, k) =>
                    k == index ? 0
                    : amongIdeal && bands[k] is { IsStop: false } pass ? Decibels.FromGain(pass.Size)
                    : db
                )
                .Sum();
            if (bands[index] is { IsStop: true })
            {
                stop = Math.Min(stop, required.MaxDb - othersDb ?? stop);
            }
            else if (bands[index] is not null && IsInBands(hz, isFloor: true))
            {
                // A ceiling in another stage's stopband is that one's to meet.
                double? maxDb = bands.Any(band => band is { IsStop: true }) ? null : required.MaxDb;
                low = Math.Max(low, required.MinDb - othersDb ?? low);
                high = Math.Min(high, maxDb - othersDb ?? high);
            }
        }

        return new GainBudget(low, high, stop);
    }

    private static double ExcessOf(IEnumerable<ChainFinding> findings) =>
        findings
            .Where(finding => !finding.Check.Met)
            .Sum(finding => Math.Log(Math.Min(finding.Check.ErrorRatio, 1e30)));

    private static (double Low, double High) RangeDb(StageCandidate choice, Point point, int index)
    {
        StageSpec spec = choice.Spec;
        double gainDb = Decibels.FromGain(spec.PassGain),
            rippleDb = spec.RippleDb ?? -Decibels.FromGain(1 - spec.PassTolerance ?? 0.01);
        return !GainBudget.Applies(choice.Target) ? (point.GainsDb[index], point.GainsDb[index])
            : point.Bands[index] is { IsStop: false } ? (gainDb - rippleDb, gainDb + rippleDb)
            : point.Bands[index] is { Tolerance: { } stop } ? (double.NegativeInfinity, Decibels.FromGain(stop))
            : (double.NegativeInfinity, gainDb + rippleDb + Judge.PeakLimitDb);
    }

    /// <summary>
    /// Whether a bound at this frequency can be met by tightening tolerances, as opposed to moving a transition.
    /// </summary>
    private bool IsInBands(double hz, bool isFloor) =>
        Choices.Any(choice => choice.BandAt(hz) is not null)
        && (
            !Choices.Any(choice => choice.IsInTransition(hz))
            || (!isFloor && Choices.Any(choice => choice.BandAt(hz) is { IsStop: true }))
        );

    private IEnumerable<Point> Sample()
    {
        var run = new LinearRun(Parts);
        double radiansPerHz = 2 * Math.PI / run.RateHz,
            work = 4e-9 * run.Stages.Sum(stage => 60 + stage.Taps.Length + 3 * stage.Sections.Length);
        double[] marksHz =
        [
            .. Choices.SelectMany(choice => choice.Spec.PassHz.Concat(choice.Spec.StopHz)),
            .. Findings.Select(finding => finding.AtHz).OfType<double>(),
        ];
        foreach (RequiredBand band in _requirement.Bands)
        {
            IEnumerable<double> sampled = new BandSweep(
                run.Response,
                band.FromHz * radiansPerHz,
                Math.Min(Math.PI, band.ToHz * radiansPerHz)
            )
                .Omegas.Where((_, i) => i % Stride == 0)
                .Select(omega => omega / radiansPerHz)
                .Concat(marksHz.Where(hz => band.FromHz <= hz && hz <= band.ToHz))
                .Append(band.ToHz);
            foreach (double hz in sampled.Checkpointed())
            {
                SearchScope.Work.Add(work);
                yield return new Point(
                    band,
                    hz,
                    Array.ConvertAll(Choices, choice => choice.GainDb(hz)),
                    Array.ConvertAll(Choices, choice => choice.BandAt(hz))
                );
            }
        }
    }

    /// <summary>A frequency of a required band, with each stage's gain and own band there.</summary>
    private sealed record Point(RequiredBand Band, double Hz, double[] GainsDb, Band?[] Bands);
}
