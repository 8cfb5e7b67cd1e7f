using NanoFilter.Design.Analysis;
using NanoFilter.Design.Approximation;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Quantization;

/// <summary>Searches the integers of taps that no method designed, for the tolerances given with them.</summary>
internal static class GivenTaps
{
    /// <summary>Integers that meet the target, or else the nearest miss.</summary>
    public static FirStage Search(Target target, FirStage stage)
    {
        double[] taps = [.. stage.Ideal];
        TapRounding.Fitting(target.Spec, taps);
        // Where the spec leaves the stopband open, the taps' own is the one to keep.
        FirStage? own = target.Spec.StopGain is null ? PreservedStopband.Keep(stage, target) : null;
        if (own is not null && Judge.Of(target, own).Met)
        {
            return own;
        }

        int mirror = Symmetry.Of(taps, Symmetry.RoundingShare);
        FirStage found = mirror == 0 ? AsymmetricTaps.Search(target, stage) : Mirrored(target, stage, mirror);
        return own is null ? found : PreservedStopband.Checked(found, target);
    }

    private static FirStage Mirrored(Target target, FirStage stage, int mirror)
    {
        // The judge reads magnitudes, but the amplitude that a search fits may be negative over a passband.
        var phase = new LinearPhase(stage.Length, IsAntisymmetric: mirror < 0);
        double[] half = phase.Fold(stage.Ideal);
        Response response = FirResponse.Scanned([.. stage.Ideal]);
        AmplitudeGoal goal = PassbandShift
            .About(target, stage)
            .Select(band => band.Tolerance is null ? AsItIs(Judge.Read(target, response, band)) : band)
            .Select(band =>
            {
                double omega = (band.Low + band.High) / 2;
                bool isInverted = phase.Factor(omega) * phase.Polynomial(half, [omega])[0] < 0;
                return isInverted ? band with { GainAtLow = -band.GainAtLow, GainAtHigh = -band.GainAtHigh } : band;
            });

        // Integers that stay near the taps are preferred to those that go wherever there is most room.
        var searcher = new TapSearcher(target, new WorkBudget());
        var near = new FirDraft(phase, half, goal);
        FirAttempt found = FirAttempt.FirstMet(
            from effort in (double[])[TapSearcher.Quick, 2 * TapSearcher.Thorough]
            from draft in (FirDraft[])[near, near with { IsEquiripple = true }]
            select FirQuantizer.Meet(searcher, draft, effort)
        );
        found = found.Met ? ExactDc.Keep(searcher, found) : NearestMiss.From(searcher, found);
        return stage with { Taps = found.Stage.Taps, Shift = found.Stage.Shift };
    }

    /// <summary>A band with no tolerance stays about where the given taps have it.</summary>
    private static Band AsItIs(BandReading reading)
    {
        const double PassShare = 0.005,
            MinStopGain = 1e-3;
        double gain = reading.Band.IsStop ? 0 : (reading.HighestGain + reading.LowestGain) / 2;
        double room = reading.Band.IsStop
            ? Math.Max(2 * reading.HighestGain, MinStopGain)
            : reading.HighestGain - gain + PassShare * gain;
        return reading.Band with { GainAtLow = gain, GainAtHigh = gain, Weight = 1 / room };
    }
}
