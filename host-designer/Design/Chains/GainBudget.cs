using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Chains;

/// <summary>What a requirement's bands leave to one stage, once the gains of the others are taken off.</summary>
/// <param name="LowDb">The lowest gain that its passband may have.</param>
/// <param name="HighDb">The highest. It is under the lowest if the others leave no room.</param>
/// <param name="StopDb">The highest gain that its stopband may have.</param>
internal sealed record GainBudget(double LowDb, double HighDb, double StopDb)
{
    // Margins, since the gains are sampled at points.
    private const double SpareShare = 0.02,
        SpareDb = 0.05;

    // How far dc_gain may be moved inward from the edge of a window, while staying within its own tolerance.
    private const double MaxDcShift = 0.6 * DcGainKey.Tolerance;

    public double WidthDb => HighDb - LowDb;

    /// <summary>Whether a stage is of a classical band type, with edges, and a tolerance to tighten.</summary>
    public static bool Applies(Target target) => target is { Type.Shape: not null, HasTolerances: true };

    /// <summary>A stage behind a decimator meets a frequency where that folds to.</summary>
    public static double Folded(Target target, double hz) =>
        Math.Abs(Math.IEEERemainder(target.ToRadians(hz), Math.Tau));

    /// <summary>Null in a transition.</summary>
    public static Band? BandAt(Target target, double omega) =>
        target.Bands.FirstOrDefault(band => band.Low - 1e-9 <= omega && omega <= band.High + 1e-9);

    /// <summary>The part of the window that the stage's own spec allows too, as near its gain as may be.</summary>
    public GainBudget Inside(StageSpec written)
    {
        double gainDb = Decibels.FromGain(written.PassGain);
        (double low, double high) = (LowDb - gainDb, HighDb - gainDb);
        if (written.RippleDb is { } rippleDb)
        {
            high = Math.Min(Math.Min(high, rippleDb), rippleDb / 2 + Math.Max(0, low));
            low = Math.Max(low, Math.Max(high, 0) - rippleDb);
        }
        else
        {
            double tolerance = written.PassTolerance ?? 0.5;
            low = Math.Max(low, Decibels.FromGain(1 - tolerance));
            high = Math.Min(high, Decibels.FromGain(1 + tolerance));
        }

        return this with { LowDb = low + gainDb, HighDb = high + gainDb };
    }

    /// <summary>The spec with this stopband, or a share of the way to it, unless its own is deeper.</summary>
    public StageSpec WithStopband(StageSpec spec, double share = 1)
    {
        double ownDb = -Decibels.FromGain(spec.StopGain ?? 1),
            neededDb = double.Lerp(ownDb, SpareDb - StopDb, share);
        return neededDb > ownDb
            ? spec with { StopTolerance = null, AttenuationDb = Math.Ceiling(10 * neededDb) / 10 }
            : spec;
    }

    /// <summary>Specs that may keep the passband in the window, the likeliest to be cheap first.</summary>
    /// <param name="spec">The stage's spec, with its gain at 0 Hz written out.</param>
    /// <param name="mayMoveDc">Whether nothing depends on that gain.</param>
    public IEnumerable<StageSpec> WithPassband(StageSpec spec, bool mayMoveDc)
    {
        // A ripple may lie anywhere about the stage's gain, which is cheapest if it happens to lie in the window.
        double gainDb = Decibels.FromGain(spec.DcGain ?? 1),
            rippleDb = Math.Max(gainDb - LowDb, HighDb - gainDb);
        if (LowDb <= gainDb && gainDb <= HighDb)
        {
            yield return WithRipple(spec, (1 - SpareShare) * rippleDb);
        }

        (double low, double high) = (Decibels.ToGain(LowDb), Decibels.ToGain(HighDb));
        double centre = (low + high) / 2,
            shift = Math.Min(MaxDcShift * centre, (high - low) / 4);
        double? dcGain = spec.DcGain is { } held ? Math.Clamp(held, low + shift, high - shift) : null;
        if (!(Math.Abs(dcGain / spec.DcGain - 1 ?? 0) < 0.9 * DcGainKey.Tolerance))
        {
            if (!mayMoveDc)
            {
                yield break;
            }

            dcGain = centre;
        }

        // The parts of a decimator ripple evenly about its gain at 0 Hz.
        if (spec.Factor is not null)
        {
            dcGain = centre = mayMoveDc ? centre : dcGain ?? centre;
        }

        yield return spec with
        {
            RippleDb = null,
            PassTolerance = AdjustableLimit.Down((1 - SpareShare) * Math.Min(high / centre - 1, 1 - low / centre)),
            PassCentre = spec.Factor is null ? centre : null,
            DcGain = dcGain,
        };
    }

    public static StageSpec WithRipple(StageSpec spec, double rippleDb) =>
        spec with
        {
            RippleDb = AdjustableLimit.Down(rippleDb),
            PassTolerance = null,
            PassCentre = null,
        };

    /// <summary>Whether a design's gains lie in the window.</summary>
    public bool HoldsPassband(Verdict verdict) =>
        RippleWindow.Of(verdict.Bands) is var gains
        && Decibels.FromGain(gains.Lowest) >= LowDb
        && Decibels.FromGain(gains.Highest) <= HighDb;
}
