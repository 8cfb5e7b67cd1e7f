using NanoFilter.Design.Numerics;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Analysis;

/// <summary>What a design by cutoff reached. It has no bands, so they are read off its floating-point design.</summary>
internal static class CutoffChecks
{
    // The prototype touches its tolerances at every ripple, so the integers need some room beyond them.
    private const double SlackDb = 0.1;

    /// <summary>The bands over which an IIR prototype keeps the tolerances that shaped it.</summary>
    public static IEnumerable<Band> Bands(Target target, Response ideal)
    {
        double level = target.Spec.DcGain ?? 1;
        foreach ((double low, double high) in target.Spec.PassShare is null ? [] : Sides(target, passes: true))
        {
            yield return new Band(low, high, level, level);
        }

        if (target.Spec.StopGain is not { } limit)
        {
            yield break;
        }

        // An elliptic filter's stop edge follows from its order: it is where the slope first reaches the limit.
        double Edge(double over, double under)
        {
            for (int step = 0; step < 60 && over is not (0 or Math.PI); step++)
            {
                double middle = (over + under) / 2;
                (over, under) = ideal.Gain(middle) > limit ? (middle, under) : (over, middle);
            }

            return over;
        }

        foreach ((double low, double high) in Sides(target, passes: false))
        {
            double[] stopped = [.. ideal.Scan.Omega.Where(x => x >= low && x <= high && ideal.Gain(x) <= limit)];
            if (stopped is [var first, ..])
            {
                yield return new Band(Edge(low, first), Edge(high, stopped[^1]), 0, 0);
            }
        }
    }

    /// <summary>The spec with the slack that the integers get.</summary>
    public static StageSpec WithRoundingSlack(StageSpec spec) =>
        spec with
        {
            RippleDb = spec.RippleDb + SlackDb,
            AttenuationDb = spec.AttenuationDb - SlackDb,
            PassTolerance = 1 - (1 - spec.PassTolerance) / Decibels.ToGain(SlackDb),
            StopTolerance = spec.StopTolerance * Decibels.ToGain(SlackDb),
        };

    /// <summary>The ripple and the attenuation of an IIR stage, against those that shaped its prototype.</summary>
    public static IEnumerable<Check> Limits(Target target, Response response, Response ideal) =>
        target.Type.CheckBands(
            target.With(WithRoundingSlack(target.Spec)),
            [.. Bands(target, ideal).Select(band => Judge.Read(target, response, band))]
        );

    public static IEnumerable<Check> Gains(Target target, Response response) =>
        target.Cutoffs.Select(omega =>
            Check.AtMost($"gain at {target.HzText(omega)} Hz", null, Decibels.FromGain(response.Gain(omega)), "dB")
        );

    /// <summary>The least gain on the side of a cutoff that is stopped least.</summary>
    public static Extremum WeakestStop(Target target, Response response) =>
        Sides(target, passes: false)
            .Select(side => new BandSweep(response, side.Low, side.High).Lowest((_, gain) => gain))
            .MaxBy(lowest => lowest.Value);

    /// <summary>At the highest side lobe; or, where the gain only falls, over a band that the figure names.</summary>
    public static IEnumerable<Check> Attenuation(Target target, Response response, Response ideal)
    {
        Check Over(string name, params IEnumerable<(double, double)> spans) =>
            Check.Loss(name, null, spans.Max(span => Stopbands.HighestGain(response, span)));

        (double Low, double High)[] sides = [.. Sides(target, passes: false)];
        (double, double)?[] lobes = [.. sides.Select(side => Stopbands.Lobes(ideal, side.Low, side.High))];
        return sides.Length > 0 && lobes.All(span => span is not null)
            ? [Over("attenuation", lobes.Select(span => span!.Value))]
            : sides
                .Select(WellInside)
                .Select(span => Over($"attenuation, {target.HzText(span.Low)} to {target.HzText(span.High)} Hz", span));
    }

    /// <summary>From an octave past the cutoff, as far as there is room; of a bandstop, the middle third.</summary>
    private static (double Low, double High) WellInside((double Low, double High) side) =>
        side switch
        {
            (0, var high) => (0, high / 2),
            (var low, Math.PI) => (Math.Min(2 * low, (low + Math.PI) / 2), Math.PI),
            var (low, high) => (double.Lerp(low, high, 1 / 3.0), double.Lerp(low, high, 2 / 3.0)),
        };

    private static IEnumerable<(double Low, double High)> Sides(Target target, bool passes) =>
        target
            .Cutoffs.Prepend(0)
            .Zip(target.Cutoffs.Append(Math.PI))
            .Where((_, i) => !target.Cutoffs.IsEmpty && target.Type.Shape!.Passes(i) == passes);
}
