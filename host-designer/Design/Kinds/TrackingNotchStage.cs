using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using NanoFilter.Design.Specs;
using static NanoFilter.Design.Portable.TrackingNotchParameters;

namespace NanoFilter.Design;

/// <summary>A notch, with its harmonics, that follows a tone. At any one tuning it is the plain notch.</summary>
internal sealed record TrackingNotchStage : ParametricStage
{
    public static readonly ParametricKind Description = new(
        "tracking-notch",
        Portable.TrackingNotchParameters.Kind,
        p => new TrackingNotchStage(p)
    )
    {
        Fields = ["damping", "lowest", "centre", "highest", "block", "block_shift", "loop_gain", "error_weight"],
        ListField = "weights",
        Rule = "a damping under 2^28, three rising frequencies under 2^30 and a shift under 31, all above 0, "
            + $"a block of 2 or more, and 1 to {MaxHarmonics} weights",
    };

    public static readonly SpecKey Track = new(
        "track", ValueKind.Frequency, "How far from the centre the notch follows a tone.",
        s => s.TrackHz, (s, v) => s with { TrackHz = (double?)v })
    {
        Excludes = [(CommonKeys.Bits, "A notch that tracks always has 32 bits: remove bits.")],
    };

    private const int One = 1 << 29;

    // Further off than this, too little of a tone gets through the resonators to pull them to it.
    private const double MostTrackOverWidth = 4;

    // Nearer to half the rate, a resonator's quadrature outgrows its 64 bits.
    private const double HighestShareOfRate = 0.49;

    // The share of a tuning error that the loop removes in one time constant of the resonators.
    private const double LoopSpeed = 0.3;

    private TrackingNotchStage(ImmutableArray<int> parameters)
        : base(Description, parameters) { }

    public int Harmonics => Parameters.Length - Weights;

    public override int Span => (int)Math.Min(int.MaxValue, 4L * One / Parameters[Damping]);

    public override int NativeStateWords => 11 + 12 * Harmonics;

    public override (string, string)? Readout => ("Followed frequency", "Hz");

    public override string Summary =>
        $"notch that follows {Hz(ToHz(Parameters[Lowest]))} to {Hz(ToHz(Parameters[Highest]))}, {SizeText}";

    internal override string SizeText => $"order {2 * Harmonics}";

    internal override bool IsAdaptive => true;

    internal override double DcGain => 1;

    protected override Stage Nominal
    {
        get
        {
            int gain = One - Parameters[Damping];
            Section[] sections =
            [
                .. from k in Enumerable.Range(1, Harmonics)
                let cosine = Math.Cos(k * Omega(Parameters[Centre]))
                let middle = (int)Math.Clamp(Math.Round(-2 * gain * cosine), 1 - 2 * gain, 2 * gain - 1)
                select new Section(gain, middle, gain, 29, middle, 2 * gain - One, 29),
            ];
            return new IirStage
            {
                Method = "notch",
                Sections = [.. sections],
                Ideal = [.. sections.Select(s => s.ToBiquad())],
            };
        }
    }

    /// <summary>Refuses a range that the loop cannot cover.</summary>
    public static void Validate(StageSpec spec, double widthHz, double rateHz)
    {
        (double atHz, double trackHz, int harmonics) = (spec.CentresHz[0], spec.TrackHz!.Value, spec.Harmonics ?? 1);
        double topHz = Math.Min(HighestShareOfRate * rateHz, (rateHz - widthHz) / 2),
            apartHz = atHz / (2 * harmonics - 1);
        (string Problem, string Fix)? fault =
            spec.CentresHz.Length > 1 ? ("follows one tone, and at lists several", "Give each its own stage.")
            : !(trackHz > 0) ? ("is out of range", "Give more than 0 Hz, or remove it for a fixed notch.")
            : widthHz > rateHz / 8 ? ("needs a narrower notch", $"Give a width of at most {Hz(rateHz / 8)}.")
            : atHz - trackHz < widthHz
                ? ("takes the notch too near 0 Hz", $"at less track must be at least the width, {Hz(widthHz)}.")
            : harmonics * (atHz + trackHz) > topHz
                ? (
                    $"takes {(harmonics > 1 ? "the last harmonic" : "the notch")} "
                        + $"to {Hz(harmonics * (atHz + trackHz))}, "
                        + $"and at this rate a tone can be followed up to {Hz(topHz)}",
                    harmonics > 1 ? "Use fewer harmonics, or sample faster." : "Follow it less far, or sample faster."
                )
            : trackHz >= apartHz
                ? ("lets one harmonic be taken for the next", $"Give less than {Hz(apartHz)}, or fewer harmonics.")
            : trackHz > MostTrackOverWidth * widthHz
                ? (
                    $"is further than a notch {Hz(widthHz)} wide can find a tone",
                    $"Give at most {Hz(MostTrackOverWidth * widthHz)}, "
                        + $"or a width of {Hz(trackHz / MostTrackOverWidth)}."
                )
            : null;
        if (fault is var (problem, fix))
        {
            throw SpecKey.Error(Track.Name, $"track = {trackHz} {problem}.", fix);
        }
    }

    /// <summary>The stage for frequencies in radians a sample, which <see cref="Validate"/> has accepted.</summary>
    public static TrackingNotchStage Of(double centre, double track, double width, int harmonics)
    {
        // Sixteen blocks in 1 / width seconds are many enough for the loop to act as a continuous one.
        double damping = 1 - 1 / (1 + Math.Tan(width / 2)),
            block = Math.Max(2, Math.Round(Math.Tau / width / 16)),
            loopGain = LoopSpeed * Math.Min(0.5, block * width / 2) * damping * Math.Sin(centre) * (16.0 * One);
        if (loopGain < 16)
        {
            throw new RequirementException(
                "At this rate the integers are too coarse to tune so narrow a notch.",
                "Widen the notch, or lower the sample rate."
            );
        }

        double[] words =
        [
            damping * One,
            .. ((double[])[centre - track, centre, centre + track]).Select(omega => (1 - Math.Cos(omega)) * One),
            block,
            Math.Ceiling(Math.Log2(block)) + 1,
            loopGain,

            // Weighting the error slows the loop in noise, but also when the tone is far off.
            Math.Clamp(2 * width / track, 1, 8),
            .. Enumerable
                .Range(1, harmonics)
                .Select(k => Math.Min(Weight(k, centre - track), Weight(k, centre + track))),
        ];
        return new([.. words.Select(word => (int)Math.Round(word))]);

        // Turns an error in a harmonic's versine into one in the first's.
        double Weight(int k, double omega) => 65536 * Math.Sin(omega) / (k * Math.Sin(k * omega) * Math.Sin(centre));
    }

    public override StageWork Work(int idleTicks) => new(Step: 272 + 168 * Harmonics, Native: 135 + 310 * Harmonics);

    public override IEnumerable<(string, string)> Describe(Func<double, string> duration) =>
        [("Figures", $"are for the notch at {Hz(ToHz(Parameters[Centre]))}")];

    public override FloatKernel CreateFloatKernel() => new Kernel(this);

    private static string Hz(double hz) => $"{Wording.Number(hz, 4)} Hz";

    private static double Omega(double versineQ29) => 2 * Math.Asin(Math.Sqrt(versineQ29 / One / 2));

    private double ToHz(double versineQ29) => Omega(versineQ29) * RateHz / Math.Tau;

    /// <summary>The firmware's steps, with nothing rounded. So a tone of any size is followed.</summary>
    private sealed class Kernel(TrackingNotchStage stage) : FloatKernel
    {
        private readonly ImmutableArray<int> _words = stage.Parameters;
        private readonly double _damping = (double)stage.Parameters[Damping] / One;
        private readonly (double Versine, double Scale, Resonator Cancels, Resonator Listens)[] _harmonics =
            new (double, double, Resonator, Resonator)[stage.Harmonics];
        private double _versineQ29 = stage.Parameters[Centre];
        private double _correlation, _power, _heldPower, _slope;
        private int _count;

        public override double Reading => stage.ToHz(_versineQ29);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override int Process(Span<double> samples)
        {
            foreach (ref double sample in samples)
            {
                if (_count == 0)
                {
                    Tune();
                }

                foreach (ref var h in _harmonics.AsSpan())
                {
                    double band = h.Cancels.Step(_damping * (sample - h.Cancels.Tone), h.Versine),
                        error = band - h.Listens.Tone;
                    sample -= band;
                    _correlation += error * h.Listens.Quadrature * h.Scale;
                    _power += h.Listens.Tone * h.Listens.Tone + _words[ErrorWeight] * error * error;
                    h.Listens.Step(_damping * error, h.Versine);
                }

                _count = (_count + 1) % _words[Block];
                if (_count == _words[Block] - 1)
                {
                    Steer();
                }
            }

            return samples.Length;
        }

        public override double Prime(double level)
        {
            double steady = -_damping * level / (1 - _damping);
            _harmonics.AsSpan().Fill((0, 0, new Resonator(steady, steady), default));
            (_versineQ29, _correlation, _power, _heldPower, _slope, _count) = (_words[Centre], 0, 0, 0, 0, 0);
            return level;
        }

        private void Tune()
        {
            double first = _versineQ29 / One, versine = first, previous = 0;
            for (int k = 0; k < _harmonics.Length; k++)
            {
                ref var h = ref _harmonics[k];
                h = (versine, (2 - versine) * _words[Weights + k] / 65536, h.Cancels.Flushed, h.Listens.Flushed);
                (previous, versine) = (versine, 2 * (versine + first - versine * first) - previous);
            }
        }

        private void Steer()
        {
            _heldPower = Math.Max(_power, _heldPower * 7 / 8);
            double step = _heldPower > 0 ? Math.Clamp(_correlation / _heldPower, -2, 2) * _words[LoopGain] / 16 : 0;
            _slope += step - _slope / 128;
            double moved = _versineQ29 + step + _slope / 64;
            _versineQ29 = Math.Clamp(moved, _words[Lowest], _words[Highest]);
            (_slope, _correlation, _power) = (_versineQ29 == moved ? _slope : 0, 0, 0);
        }
    }

    private record struct Resonator(double Tone, double Quadrature)
    {
        /// <summary>Silence would otherwise end in subnormal numbers, which are slow.</summary>
        public readonly Resonator Flushed => Math.Abs(Tone) + Math.Abs(Quadrature) < 1e-100 ? default : this;

        public double Step(double correction, double versine)
        {
            double band = Tone + correction,
                turned = (1 - versine) * (band + correction + Quadrature);
            (Tone, Quadrature) = (turned + Quadrature, turned - band - correction);
            return band;
        }
    }
}
