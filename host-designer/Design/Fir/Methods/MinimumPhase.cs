using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using NanoFilter.Design.Analysis;
using NanoFilter.Design.Approximation;
using NanoFilter.Design.Quantization;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Fir;

/// <summary>An equiripple design for |H|², lifted to be positive and then factored through the cepstrum.</summary>
internal sealed class MinimumPhase()
    : Method(
        DesignMethod.Equiripple,
        "The equiripple FIR of least delay.",
        [CommonKeys.Taps, CommonKeys.Bits, CommonKeys.Shift, CommonKeys.Phase]
    )
{
    /// <summary>The design for |H|² is twice as long.</summary>
    private const int MaxTaps = (Limits.MaxTaps + 1) / 2;

    // Lifting by this much more moves the zeros off the unit circle, so the cepstrum dies out within so many points.
    private const double SpareLift = 0.01;
    private const int PointsPerTap = 256;

    // A share of the tolerances that leaves the integers some room.
    private const double RatioWithRoundingRoom = 0.8;

    public static MinimumPhase Method { get; } =
        new()
        {
            TakesCutoff = false,
            Designs = type => type.Shape is not null || type.Id == FilterType.Multiband,
            Objection = Unsuitable,
        };

    public override string Name => "minimum-phase";

    public override bool IsFir => true;

    public override int LeastSize(Target target) => Math.Max(1, LengthEstimate.Taps(target) / 2 - 4);

    public override IEnumerable<(string Label, string Text)> Explain(Target target) =>
        [
            .. LengthEstimate.Explain(target, isEquiripple: true),
            ("Squared gain", "an equiripple filter of 2N - 1 taps is designed for |H|^2, and lifted to stay above 0"),
            ("Factoring", "its cepstrum picks the N - 1 zeros that are not outside the unit circle"),
        ];

    protected override Stage Design(Target target, DesignOptions options)
    {
        var work = new WorkBudget();
        var ideals = new Dictionary<int, Attempt>();
        Attempt Ideal(int taps) => ideals.TryGetValue(taps, out Attempt? known) ? known : ideals[taps] = Draft(taps);
        Attempt Draft(int taps) => Floating(target, taps, work);
        Attempt Integers(int taps) => Ideal(taps) is { Met: true } ideal ? Rounded(target, ideal, work) : Ideal(taps);

        // Each tap counts twice in |H|², whose error is the square.
        double gainPerTap = LengthEstimate.GainPerTap(target);
        (int least, int most) = (target.Spec.Taps ?? 1, target.Spec.Taps ?? MaxTaps);
        int guess = LengthEstimate.Taps(target) * 4 / 5;
        (least, Attempt best) = SizeSearch.Least(Ideal, gainPerTap, guess, (least, most), () => work.IsSpent);
        if (best.Met && !options.Ideal)
        {
            // Integers that miss with half as many taps again are short of bits.
            (work.HasResult, most) = (true, Math.Min(most, least * 3 / 2 + 8));
            best = SizeSearch.Least(Integers, gainPerTap, least, (least, most), () => work.IsSpent).Taps;
        }

        string longer = $"Floating point meets the spec with {least} taps; the integers need {best.Stage.Length}.";
        return best.Met
            ? best.Stage with { Method = Name, Notes = best.Stage.Length > least ? [longer] : [] }
            : throw best.Verdict.Shortfall(
                $"{best.Stage.SizeText} of minimum phase",
                (target.Spec.Taps is null ? "Widen the transition" : "Raise or remove taps")
                    + ", loosen the tolerances, or remove phase: symmetric taps reach deeper."
            );
    }

    private static InputException? Unsuitable(StageSpec spec) =>
        spec.Taps > MaxTaps
            ? SpecKey.Error("taps", $"taps = {spec.Taps} is too many for minimum phase.", $"The limit is {MaxTaps}.")
        : spec.Bands.Any(band => band.StartGain != band.EndGain || band.StartGain < 0)
            ? SpecKey.Error("bands", "Minimum phase takes no sloped or negative gain.", "Remove phase, or change it.")
        : null;

    private static Attempt Rounded(Target target, Attempt ideal, WorkBudget work)
    {
        SearchScope.Trying(SearchPhase.Integers, ideal.Stage.Length);
        work.Add(0.3);
        FirStage stage = target.HasTolerances
            ? AsymmetricTaps.Search(target, ideal.Stage)
            : PreservedStopband.Keep(ideal.Stage, target);
        return new Attempt(stage, Judge.Of(target, stage));
    }

    private static Attempt Floating(Target target, int length, WorkBudget work)
    {
        SearchScope.Trying(SearchPhase.FloatingPoint, length);
        var phase = new LinearPhase(2 * length - 1, IsAntisymmetric: false);
        MinimaxTaps Squared(double free, bool isNarrowed)
        {
            AmplitudeGoal goal = SquaredGoal(target, free);
            MinimaxTaps found = MinimaxTaps.Of((isNarrowed ? GapPeaks.Narrowed(goal) : null) ?? goal, phase);
            work.Add(found.Work + 2e-4 * length);
            return found;
        }

        // A band with no tolerance gets the least that the length allows.
        (double low, double high) = (1e-7, 0.5);
        while (target.Bands.Any(band => band.Tolerance is null) && high > 1.01 * low)
        {
            double middle = Math.Sqrt(low * high);
            bool holds = Squared(middle, isNarrowed: true).Error <= (target.HasTolerances ? RatioWithRoundingRoom : 1);
            (low, high) = holds ? (low, middle) : (middle, high);
        }

        // A transition wider than the others can peak, or dip below 0 and so lift the stopband.
        Attempt attempt = Scaled(target, Factor(phase.Unfold(Squared(high, isNarrowed: true).Half)));
        return attempt.Met || target.Bands.Length < 3
            ? attempt
            : new[] { attempt, Scaled(target, Factor(phase.Unfold(Squared(high, isNarrowed: false).Half))) }.MinBy(
                one => one.ErrorRatio
            )!;
    }

    /// <summary>A gain of g ± δ is a square of g² + δ² ± 2gδ. A stopband swings about 0, and is lifted later.</summary>
    private static AmplitudeGoal SquaredGoal(Target target, double freeTolerance) =>
        new(
            [
                .. from band in target.Bands
                let error = band.Tolerance ?? freeTolerance * target.Bands.Min(other => other.Weight) / band.Weight
                let gain = band.IsStop ? 0 : band.Size * band.Size + error * error
                let room = band.IsStop ? error * error / (2 + SpareLift) : 2 * band.Size * error
                select new Band(band.Low, band.High, gain, gain) { Tolerance = room, Weight = 1 / room },
            ],
            IsRelative: false
        );

    /// <summary>The taps of least delay whose squared gain is these symmetric taps' amplitude.</summary>
    /// <remarks>The homomorphic method, as in SciPy's <c>signal.minimum_phase</c>.</remarks>
    private static double[] Factor(double[] squared)
    {
        int length = (squared.Length + 1) / 2,
            size = (int)BitOperations.RoundUpToPowerOf2((uint)(PointsPerTap * length));
        var bins = new Complex[size];
        for (int n = 0; n < squared.Length; n++)
        {
            bins[(n - length + 1 + size) % size] = squared[n];
        }

        Transform(bins, isInverse: false);
        double lift = Math.Max(0, -bins.Min(bin => bin.Real)) * (1 + SpareLift) + 1e-18;
        bins = Array.ConvertAll(bins, bin => new Complex(Math.Log(bin.Real + lift) / 2, 0));
        Transform(bins, isInverse: true);

        // The cepstrum of minimum phase is causal, so its past is folded onto its future.
        bins = [.. bins.Select((bin, n) => n % (size / 2) == 0 ? bin : n < size / 2 ? 2 * bin : 0)];
        Transform(bins, isInverse: false);
        bins = Array.ConvertAll(bins, Complex.Exp);
        Transform(bins, isInverse: true);
        return [.. bins.Take(length).Select(bin => bin.Real)];
    }

    private static void Transform(Complex[] bins, bool isInverse)
    {
        SearchScope.Checkpoint();
        (isInverse ? Fourier.Inverse : (Action<Complex[], FourierOptions>)Fourier.Forward)(bins, FourierOptions.Matlab);
    }

    /// <summary>
    /// Scales the taps to dc_gain if that is set. Otherwise the passband is centred on 1 or, if that misses, has its
    /// top at 1.
    /// </summary>
    private static Attempt Scaled(Target target, double[] taps)
    {
        Attempt By(double factor)
        {
            var stage = new FirStage { Ideal = [.. taps.Select(tap => tap * factor)] };
            return new Attempt(stage, Judge.Of(target, stage));
        }

        Attempt plain = By(DcGainKey.Factor(target.Spec, taps.Sum()));
        return plain.Met || target.Spec is not { DcGain: null, RippleDb: not null }
            ? plain
            : By((1 + 1e-9) / RippleWindow.Of(plain.Verdict.Bands).Highest);
    }

    private sealed record Attempt(FirStage Stage, Verdict Verdict) : ISizeAttempt
    {
        public double ErrorRatio => Verdict.ErrorRatio;

        public bool Met => Verdict.Met;
    }
}
