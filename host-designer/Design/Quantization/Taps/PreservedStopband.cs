using NanoFilter.Design.Analysis;
using NanoFilter.Design.Approximation;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Quantization;

/// <summary>Integers for taps with no limit on their stopbands, which keep the side lobes that the taps have.</summary>
/// <remarks>
/// Rounding spreads its error over all frequencies. A search moves it to where the gain is high, and it hardly shows.
/// </remarks>
internal sealed class PreservedStopband
{
    // A stopband counts as kept if it rises by less than the first of these, and as lost past the second.
    private const double KeptDb = 1,
        NoticeableDb = 3;

    // A search lowers the error of rounding by less than this factor.
    private const double MaxGain = 50;
    private const int MaxAsymmetricTried = 8,
        WeightPieces = 512;

    // How far the gain may move outside the stopbands, as a share of the highest. The least that is enough is taken.
    private static readonly double[] Shares = [2e-4, 1e-3, 4e-3];

    private readonly FirStage _rounded;
    private readonly StageSpec _spec;
    private readonly Response _ideal;
    private readonly double _peakGain;
    private readonly (double Low, double High, double Gain)[] _stopbands;

    private PreservedStopband(FirStage rounded, StageSpec spec)
    {
        (_rounded, _spec, _ideal) = (rounded, spec, FirResponse.Scanned([.. rounded.Ideal]));
        _peakGain = _ideal.Peak().Value;
        _stopbands = [.. Stopbands.Of(_ideal).Select(s => (s.Low, s.High, Stopbands.HighestGain(_ideal, s)))];
    }

    /// <summary>The nearest integers if they keep the stopbands, and otherwise those that come closest.</summary>
    /// <exception cref="RequirementException">As for <see cref="Checked(FirStage, Target)"/>.</exception>
    public static FirStage Keep(FirStage stage, Target target)
    {
        var own = new PreservedStopband(TapRounding.Round(stage, target.Spec), target.Spec);
        FirStage best = own.Raised(own._rounded, KeptDb) is { } raised ? own.Search(raised) : own._rounded;
        return own.Checked(best, target.SampleBits);
    }

    /// <summary>The stage, with a warning if its integers raise a stopband by over 3 dB.</summary>
    /// <exception cref="RequirementException">
    /// They are a user's taps, the loss would show in the samples, and the spec does not ask for this format.
    /// </exception>
    public static FirStage Checked(FirStage stage, Target target) =>
        new PreservedStopband(stage, target.Spec).Checked(stage, target.SampleBits);

    private FirStage Checked(FirStage stage, int sampleBits)
    {
        if (Raised(stage, NoticeableDb) is not var (before, after))
        {
            return stage;
        }

        string levels =
            $"best integers found have a stopband at {Decibels.LevelText(after)}, where floating point "
            + $"has {Decibels.LevelText(before)}.";

        // A leak shows if it adds more than a step to what a full-scale tone leaves.
        bool shows = after - before > Math.ScaleB(Math.Max(1, _peakGain), 1 - sampleBits);
        return shows && _spec is { Type: FilterType.Coefficients, Bits: null, Shift: null }
            ? throw new RequirementException(
                $"16-bit taps cannot keep this filter's stopband: the {levels}",
                "Write bits = 16 to accept that. Or give pass, stop, ripple_db and the attenuation_db that you need, "
                    + "which lets the search trade ripple for it."
            )
            : stage with
            {
                Warnings = stage.Warnings.Add($"the {levels} Pass, stop and tolerances can trade ripple for more."),
            };
    }

    /// <summary>The highest stopband that has risen by more than so much, before and after.</summary>
    private (double Before, double After)? Raised(FirStage stage, double byDb)
    {
        Response integers = FirResponse.Scanned(stage.Values());
        return _stopbands
            .Select(band => (Before: band.Gain, After: Stopbands.HighestGain(integers, (band.Low, band.High))))
            .Where(gains => gains.After > gains.Before * Decibels.ToGain(byDb))
            .OrderByDescending(gains => gains.After)
            .Select(gains => ((double, double)?)gains)
            .FirstOrDefault();
    }

    /// <summary>
    /// Aims at the taps' own levels, and failing that bisects for the lowest level that can be reached.
    /// </summary>
    private FirStage Search((double Before, double After) raised)
    {
        bool isLong = _rounded.Length > 2 * TapSearch.MostLatticeTerms;
        double own = _stopbands.Min(band => band.Gain) * Decibels.ToGain(KeptDb),
            low = Math.Max(own, raised.After / MaxGain),
            high = raised.After;
        FirStage? best = Shares
            .Skip(isLong ? Shares.Length - 1 : 0)
            .Select(share => Within(share, low))
            .FirstOrDefault(found => found is not null);
        for (int halvings = best is not null ? 0 : isLong ? 3 : 6; halvings > 0; halvings--)
        {
            double middle = Math.Sqrt(low * high);
            (low, high, best) = Within(Shares[^1], middle) is { } found ? (low, middle, found) : (middle, high, best);
        }

        if (best is null)
        {
            return _rounded;
        }

        double moved = FirResponse
            .Scanned(best.Values())
            .Scan.Gain.Zip(_ideal.Scan.Gain, (got, wanted) => Math.Abs(got - wanted))
            .Max();
        string note =
            $"The integers are searched to keep a stopband of {Decibels.LevelText(raised.Before)}, which rounding "
            + $"raises to {Decibels.LevelText(raised.After)}. No gain moves by more than "
            + $"{Wording.Number(100 * moved / _peakGain, 2)}% of the highest.";
        return best with { Notes = best.Notes.Add(note) };
    }

    /// <summary>Integers whose stopbands are kept or under a floor, and whose other gains move by a share.</summary>
    private FirStage? Within(double share, double floor)
    {
        SearchScope.Trying(SearchPhase.Integers, _rounded.Length);
        var mask = new Mask(this, share, floor);
        int mirror = Symmetry.Of([.. _rounded.Ideal], Symmetry.RoundingShare);
        return mirror == 0 ? Asymmetric(mask) : Mirrored(mask, new LinearPhase(_rounded.Length, mirror < 0));
    }

    private FirStage? Mirrored(Mask mask, LinearPhase phase)
    {
        double[] half = phase.Fold(_rounded.Ideal);
        var stops = new AmplitudeGoal(
            [.. _stopbands.Select(band => new Band(band.Low, band.High, 0, 0) { Weight = 1 / mask.Level(band.Gain) })],
            IsRelative: false
        );
        Band Followed(Band gap)
        {
            double room = mask.Room((gap.Low + gap.High) / 2);
            return new Band(gap.Low, gap.High, 1, 1)
            {
                Weight = 1 / room,
                CascadeGain = omega => room / mask.Room(omega),
            };
        }

        AmplitudeGoal goal = stops.Guarded(1).Select(band => band.IsGuard ? Followed(band) : band);
        var aim = new TapGoal(goal with { Followed = half }, phase, TapFormat.For(_spec, half), Level: 1)
        {
            StaysNear = true,
            DcGain = phase.IsAntisymmetric ? null : _spec.DcGain ?? _rounded.Ideal.Sum(),
        };
        SearchScope.Work.Add(TapSearch.Work(half.Length, TapSearcher.Quick));
        FoundTaps found = TapSearch.Run(aim.WithRoomAtDc(), half, TapSearcher.Quick, goodEnough: 1, mayRescale: false);
        return found.Error <= 1 ? found.Format.Apply(_rounded, phase.Unfold(found.Half), _spec) : null;
    }

    private FirStage? Asymmetric(Mask mask)
    {
        double dcGain = _spec.DcGain ?? _rounded.Ideal.Sum(),
            dcRoom = Math.Max(Math.Abs(_rounded.DcGain - dcGain), Math.Abs(dcGain) * DcGainKey.Tolerance / 2);
        Band[] weights =
        [
            .. from piece in Enumerable.Range(0, WeightPieces)
            let low = Math.PI * piece / WeightPieces
            let high = Math.PI * (piece + 1) / WeightPieces
            let weight = Math.Pow(Math.Min(mask.Room(low), mask.Room(high)), -2)
            select new Band(low, high, weight, weight),
        ];

        // The gain at 0 Hz is a weight on the errors' sum, which adds to every moment alike.
        double atZero = Math.Pow(Math.Max(dcRoom, Math.ScaleB(1, -_rounded.Shift - 1)), -2);
        return AsymmetricTaps
            .Candidates(_spec, _rounded, count => [.. IdealResponse.Moments(weights, count).Select(m => m + atZero)])
            .Where(stage => Math.Abs(stage.DcGain - dcGain) <= dcRoom)
            .Take(MaxAsymmetricTried)
            .FirstOrDefault(mask.Holds);
    }

    /// <summary>What a search may do to the gain at each frequency.</summary>
    private sealed record Mask(PreservedStopband Own, double Share, double Floor)
    {
        /// <summary>The ceiling of a stopband whose own highest gain is this.</summary>
        public double Level(double gain) => Math.Max(Floor, gain * Decibels.ToGain(KeptDb));

        /// <summary>How far the gain may move.</summary>
        public double Room(double omega)
        {
            double[] gains = Own._ideal.Scan.Gain;
            double place = omega / Math.PI * (gains.Length - 1),
                slope = double.MaxValue;
            int index = Math.Min((int)place, gains.Length - 2);
            foreach ((double low, double high, double gain) in Own._stopbands)
            {
                if (low <= omega && omega <= high)
                {
                    return Level(gain) - gain;
                }

                slope = Math.Min(slope, Level(gain));
            }

            // Down a slope the room shrinks more slowly than the gain, as that is where a search wins most.
            double wanted = double.Lerp(gains[index], gains[index + 1], place - index);
            return Share * Math.Sqrt(Own._peakGain * wanted) + slope;
        }

        public bool Holds(FirStage stage)
        {
            (double[] omegas, double[] wanted) = Own._ideal.Scan;
            double[] gains = FirResponse.Scanned(stage.Values()).Scan.Gain;
            return Enumerable
                .Range(0, omegas.Length)
                .All(i =>
                    Array.FindIndex(Own._stopbands, band => band.Low <= omegas[i] && omegas[i] <= band.High)
                        is >= 0 and var stop
                        ? gains[i] <= Level(Own._stopbands[stop].Gain)
                        : Math.Abs(gains[i] - wanted[i]) <= Room(omegas[i])
                );
        }
    }
}
