using System.Collections.Immutable;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Analysis;

/// <summary>A stretch of frequency that every stage passes, and the whole chain's gain over it.</summary>
internal sealed record ChainPassband(double FromHz, double ToHz, double LeastDb, double MostDb);

/// <summary>What linear stages in a row do to each other, which the verdict on each cannot show.</summary>
internal sealed class ChainBands
{
    /// <summary>A loss or a gain of less than this is taken for ripple.</summary>
    private const double NoticeableDb = 1;

    /// <summary>Stages that together pass no more than this have no passband in common.</summary>
    private const double BlockedDb = -30;

    private readonly Filter _filter;
    private readonly RunAnalysis _run;

    public ChainBands(Filter filter, RunAnalysis run)
    {
        (_filter, _run) = (filter, run);
        Passbands = [.. run.Stages.Select(PassedBy).Aggregate(Overlap).Select(span => Measure(span.Low, span.High))];
    }

    /// <summary>A stage passes its spec's passbands, or without any, where it is within 3 dB of its peak.</summary>
    public ImmutableArray<ChainPassband> Passbands { get; }

    public IEnumerable<string> Warnings => (IsPassbandRequired ? [] : LostEdges()).Concat(Clipping());

    /// <summary>Whether the user has said what the whole filter must pass, which is then judged.</summary>
    private bool IsPassbandRequired => _filter.Requirement?.Bands.Any(band => band.MinDb is not null) ?? false;

    /// <summary>Says which stages of the classical band types leave each other nothing to pass, if any do.</summary>
    public static string? Blocked(Filter filter) =>
        (
            from run in new FilterAnalysis(filter).Runs
            let selective = run.Stages.Where(stage => stage.Target?.Type.Shape is not null).ToArray()
            where selective.Length > 1
            let peakDb = Decibels.FromGain(
                new LinearRun([.. selective.SelectMany(stage => stage.Parts)]).Response.Peak().Value
                    / selective.Aggregate(1.0, (gain, stage) => gain * stage.Target!.Spec.PassGain)
            )
            where peakDb < BlockedDb
            select $"Stages {Wording.List([.. selective.Select(stage => $"{stage.Number}")])} have no passband in "
                + $"common: together they take at least {-peakDb:F0} dB off every frequency."
        ).FirstOrDefault();

    /// <summary>Whether the type is there to lift and cut parts of a signal, all of which it passes.</summary>
    private static bool Shapes(StageAnalysis stage) => stage.Target?.Type is EqualizerType;

    /// <summary>Whether the stage is a notch that was put there, as for hum at the very edge of a band.</summary>
    private static bool Notches(StageAnalysis stage, double omega) =>
        stage.Target is { Type: NotchType } notch && notch.Bands.Any(band => Math.Abs(band.Low / omega - 1) < 0.01);

    private static (double Low, double High)[] Overlap((double Low, double High)[] a, (double Low, double High)[] b) =>
        [
            .. from first in a
            from second in b
            let both = (Low: Math.Max(first.Low, second.Low), High: Math.Min(first.High, second.High))
            where both.Low <= both.High
            select both,
        ];

    private static (double Low, double High)[] StatedBy(StageAnalysis stage) => stage.Target?.Passbands ?? [];

    /// <summary>How far a stage is under 0 dB, or under a lower peak, unless its spec passes the frequency.</summary>
    /// <remarks>A frequency that a decimator ahead has folded is that decimator's loss, not this stage's.</remarks>
    private static double LossDb(StageAnalysis stage, double omega) =>
        omega > Math.PI || Shapes(stage) || StatedBy(stage).Any(band => band.Low <= omega && omega <= band.High)
            ? 0
            : Decibels.FromGain(Math.Min(1, stage.Linear!.Response.Peak().Value))
                - Decibels.FromGain(stage.Linear.Response.Gain(omega));

    /// <summary>In radians a sample of the run's input.</summary>
    private (double Low, double High)[] PassedBy(StageAnalysis stage) =>
        [
            .. (
                StatedBy(stage) is [_, ..] stated ? stated
                : Shapes(stage) ? [(0, Math.PI)]
                : stage.Linear!.Response.HalfPowerSpans()
            ).Select(span => (span.Low / Spacing(stage), span.High / Spacing(stage))),
        ];

    private ChainPassband Measure(double low, double high)
    {
        var sweep = new BandSweep(_run.Linear.Response, low, high);
        return new ChainPassband(
            Hz(low),
            Hz(high),
            Decibels.FromGain(sweep.Lowest((_, gain) => gain).Value),
            Decibels.FromGain(sweep.Highest((_, gain) => gain).Value)
        );
    }

    /// <summary>
    /// Warns where one stage attenuates at a passband edge that another states. Losses inside a passband are taken as
    /// intended, as with a notch. A decimator's edge is left out, since it only says how far aliases are kept away.
    /// </summary>
    private IEnumerable<string> LostEdges() =>
        from own in _run.Stages
        where own is { Target: not null, Decimation: 1 }
        from edge in StatedBy(own)
            .SelectMany(band => new[] { band.Low, band.High })
            .Concat(own.Target!.Cutoffs)
            .Distinct()
        where edge is > 0 and < Math.PI
        from other in _run.Stages
        let omega = edge * (Spacing(other) / Spacing(own))
        where other != own && !Notches(other, omega)
        let lossDb = LossDb(other, omega)
        where lossDb > NoticeableDb
        select $"stage {other.Number} takes {(lossDb > 100 ? "over 100" : $"{lossDb:F1}")} dB off at "
            + $"{Hz(edge / Spacing(own)):G6} Hz, an edge of stage {own.Number}'s passband.";

    private IEnumerable<string> Clipping()
    {
        // Only outputs that feed another stage count here. Clipping at the filter's output is in the headroom figures.
        int first = _run.Stages[0].Group.First;
        double[] peaks = [.. _run.Linear.PeakGains.Take(_filter.Stages.Length - 1 - first)];
        // What would clip at the output anyway is no fault of the stages' order.
        double output = peaks.Length < _run.Linear.PeakGains.Length ? Math.Max(1, _run.Linear.PeakGains[^1]) : 1;
        if (Array.FindIndex(peaks, peak => Decibels.FromGain(peak / output) > NoticeableDb) is >= 0 and var index)
        {
            string input = first == 0 ? "input" : $"input to stage {_run.Stages[0].Number}";
            bool mayMove = index < _run.Linear.PeakGains.Length - 1 || _run.Stages[^1].Stage is FirStage { Length: 1 };
            double percent = Math.Floor(1000 / peaks.Max()) / 10;
            SampleMapping scale = _run.InputMapping;
            string inUnit =
                _filter.Range is null ? "" : $", an amplitude of {scale.Text(percent / 100 * scale.HalfSpan)}";
            yield return $"a full-scale {input} clips between stages {_filter.NumberOf(first + index)} and "
                + $"{_filter.NumberOf(first + index + 1)}: inside the chain the gain "
                + $"reaches {Decibels.FromGain(peaks.Max()):F1} dB. "
                + $"{(mayMove ? "Put the gain last, or keep" : "Keep")} a sine under "
                + $"{percent}% of full scale{inUnit}. Other signals need more room.";
        }
    }

    private double Spacing(StageAnalysis stage) => Math.Round(_run.RateHz / stage.Stage.RateHz);

    private double Hz(double omega) => omega * _run.RateHz / (2 * Math.PI);
}
