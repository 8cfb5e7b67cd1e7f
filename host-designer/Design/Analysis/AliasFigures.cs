using NanoFilter.Design.Numerics;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Analysis;

/// <summary>What a decimator folds into its passband. The figures are gains in dB, so lower is better.</summary>
public sealed class AliasFigures
{
    private const int PointsPerLobe = 32,
        MinPoints = 128,
        MaxPoints = 1 << 14,
        GoldenSteps = 12;

    private readonly Folding _folding;

    internal AliasFigures(LinearRun run, Target? target)
    {
        _folding = new Folding(run);
        double topHz = run.RateHz / run.Decimation / 2,
            passOmega =
                target?.Bands.FirstOrDefault(band => !band.IsStop)?.High
                ?? run.Response.HalfPowerSpans().DefaultIfEmpty((0, Math.PI)).First().High;
        PassHz = Math.Min(topHz, passOmega / Math.Tau * run.RateHz);
        int steps = (int)Math.Clamp(PointsPerLobe * run.TapSpan / run.Decimation / 2, MinPoints, MaxPoints);
        Hz = [.. Enumerable.Range(0, steps + 1).Select(k => topHz * k / steps).Append(PassHz).Distinct().Order()];
        Curve = Array.ConvertAll(Hz, _folding.At);

        (WorstAtHz, WorstDb) = Highest(folded => folded.Worst, PassHz);
        WorstFromHz = _folding.At(WorstAtHz).WorstFromHz;
        (SummedAtHz, SummedDb) = Highest(folded => folded.Summed, PassHz);
        WorstAnywhereDb = Highest(folded => folded.Worst, topHz).Db;
    }

    /// <summary>Where the passband ends: as the spec says, or else at the first fall to 3 dB under the peak.</summary>
    public double PassHz { get; }

    /// <summary>The highest gain of any one tone that folds into the passband.</summary>
    public double WorstDb { get; }

    /// <summary>That tone's frequency at the input.</summary>
    public double WorstFromHz { get; }

    /// <summary>Its frequency at the output.</summary>
    public double WorstAtHz { get; }

    /// <summary>
    /// The highest sum of the power gains of all that folds onto one frequency of the passband: what white noise does.
    /// </summary>
    public double SummedDb { get; }

    /// <summary>That frequency.</summary>
    public double SummedAtHz { get; }

    /// <summary>As <see cref="WorstDb"/>, but up to half the output rate.</summary>
    public double WorstAnywhereDb { get; }

    /// <summary>From 0 to half the output rate, close enough to show every lobe.</summary>
    internal double[] Hz { get; }

    internal Folded[] Curve { get; }

    private (double Hz, double Db) Highest(Func<Folded, double> gainOf, double upToHz)
    {
        int last = Array.FindLastIndex(Hz, hz => hz <= upToHz),
            best = Enumerable.Range(0, last + 1).MaxBy(k => gainOf(Curve[k]));
        (double atHz, double gain) = GoldenSection.Maximize(
            hz => gainOf(_folding.At(hz)),
            Hz[Math.Max(0, best - 1)],
            Hz[Math.Min(last, best + 1)],
            GoldenSteps
        );
        return gain > gainOf(Curve[best])
            ? (atHz, Decibels.FromGain(gain))
            : (Hz[best], Decibels.FromGain(gainOf(Curve[best])));
    }
}
