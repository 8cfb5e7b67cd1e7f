using System.Collections.Immutable;
using NanoFilter.Design.Portable;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design;

/// <summary>A comparator with hysteresis and a hold-off. Its output stands for 0 or 1.</summary>
internal sealed record ThresholdStage : ParametricStage
{
    public static readonly ParametricKind Description = new(
        "threshold",
        ThresholdParameters.Kind,
        p => new ThresholdStage(p)
    )
    {
        Fields = ["on", "off", "holdoff", "warmup"],
        Rule = "two different samples for on and off, and a holdoff and a warmup of 0 samples or more",
    };

    private static readonly SpecKey OnKey = new(
        "on", ValueKind.Number, "The level at which a threshold's output rises, in the spec's unit.",
        s => s.OnLevel, (s, v) => s with { OnLevel = (double?)v });

    private static readonly SpecKey OffKey = new(
        "off", ValueKind.Number, "The level at which it falls again. Above on, it watches for low values.",
        s => s.OffLevel, (s, v) => s with { OffLevel = (double?)v });

    private static readonly SpecKey HoldoffKey = new(
        "holdoff", ValueKind.Duration, "The least time from one rise of a threshold to the next.",
        s => s.HoldoffSeconds, (s, v) => s with { HoldoffSeconds = (double?)v });

    public static readonly ParametricType Type = new(
        _ => new(FilterType.Threshold) { OnLevel = 0.5, OffLevel = 0.25 },
        "Gives 1 from when the signal reaches one level until it is back at another, and otherwise 0.",
        [KeyUse.Required(OnKey), OffKey, HoldoffKey],
        FromSpec
    )
    {
        Rule = RequireHoldoff,
    };

    public ThresholdStage(int on, int off, int holdoff, int warmup = 0)
        : this([on, off, holdoff, warmup]) { }

    private ThresholdStage(ImmutableArray<int> parameters)
        : base(Description, parameters) { }

    public override int NativeStateWords => 2;

    public override ImmutableArray<(string Key, int Sample)> Levels => [(OnKey.Name, On), (OffKey.Name, Off)];

    public override string Summary =>
        $"threshold, on at {InputMapping.SampleText(On)} and off at {InputMapping.SampleText(Off)}";

    internal override double DcGain => 0;

    internal override SampleMapping OutputMapping => new(0, FullScale - 1, SampleBits) { IsNeverNegative = true };

    private int On => Parameters[0];

    private int Off => Parameters[1];

    private int Holdoff => Parameters[2];

    private int Warmup => Parameters[3];

    private double FullScale => 1 << (SampleBits - 1);

    public override StageWork Work(int idleTicks) => new(Step: 52, Native: 25);

    public override IEnumerable<(string, string)> Describe(Func<double, string> duration) =>
        [
            ("Rises", $"when its input is at or {(On > Off ? "above" : "below")} {InputMapping.SampleText(On)}"),
            ("Falls", $"when that is at or {(On > Off ? "below" : "above")} {InputMapping.SampleText(Off)}"),
            ("Hold-off", Holdoff > 0 ? $"at least {duration(Holdoff)} from one rise to the next" : "none"),
            .. Warmup > 0
                ? [("Warm-up", $"stays low for {duration(Warmup - 1)} after a start, while earlier stages settle")]
                : Array.Empty<(string, string)>(),
        ];

    /// <summary>Stages start from rest. Where that lies past on, they would give an event at every start.</summary>
    public override ParametricStage After(double settlingSeconds) =>
        this with
        {
            Parameters = Parameters.SetItem(
                3,
                settlingSeconds > 0 && (On > Off ? On <= 0 : On >= 0)
                    ? (int)Math.Min(1e9, Math.Ceiling(settlingSeconds * RateHz - 1e-6) + 1)
                    : 0
            ),
        };

    // A value counts as the sample that it rounds to, so each level is half a step easier to reach.
    public override FloatKernel CreateFloatKernel()
    {
        int sign = Math.Sign(On - Off);
        return new Kernel(sign, (sign * On - 0.5) / FullScale, (sign * Off + 0.5) / FullScale, Holdoff, Warmup);
    }

    private static ThresholdStage FromSpec(Target target)
    {
        (StageSpec spec, SampleMapping input) = (target.Spec, target.InputMapping);
        int on = SampleOf(OnKey, spec.OnLevel!.Value, input),
            off = SampleOf(OffKey, spec.OffLevel ?? spec.OnLevel.Value, input);

        // With no room between the levels, it falls as soon as the input is a step short of on.
        off = off != on ? off : on + (spec.OffLevel > spec.OnLevel ? 1 : -1);
        if (off < input.LowestSample || off > input.HighestSample)
        {
            throw SpecKey.Error(
                OnKey.Name,
                $"on = {spec.OnLevel} is at the end of the scale, so the output would rise at once and never fall.",
                $"Move it by at least a step of the samples, {input.Text(1 / input.Scale, digits: 3)}."
            );
        }

        return new ThresholdStage(on, off, (int)Math.Ceiling((spec.HoldoffSeconds ?? 0) * target.RateHz - 1e-6));
    }

    private static int SampleOf(SpecKey key, double level, SampleMapping input)
    {
        long clipped = 0;
        int sample = double.IsFinite(level) ? input.ToCode(level, ref clipped) : int.MinValue;
        return clipped == 0 && sample >= input.LowestSample
            ? sample
            : throw SpecKey.Error(
                key.Name,
                $"{key} = {level} is out of reach: the signal at this stage lies between "
                    + $"{input.SampleText(input.LowestSample)} and {input.SampleText(input.HighestSample)}.",
                input is { Offset: 0, HalfSpan: 1, Unit: "" }
                    ? "With no range, levels are shares of full scale. To use your own unit, give range beside rate."
                    : "Give a level between those, or a wider range."
            );
    }

    private static void RequireHoldoff(StageSpec spec, double rateHz) =>
        new ValueRange(0, Math.Floor(1e9 / rateHz * 1000) / 1000, "a time in seconds")
            .Require(HoldoffKey.Name, spec.HoldoffSeconds);

    /// <summary>Watches for high values of the input times the sign.</summary>
    private sealed class Kernel(int sign, double on, double off, int holdoff, int warmup) : FloatKernel
    {
        private readonly int _warmup = warmup;
        private bool _isHigh;
        private int _wait = warmup;

        public override int Process(Span<double> samples)
        {
            foreach (ref double sample in samples)
            {
                _wait = Math.Max(0, _wait - 1);
                bool rises = !_isHigh && _wait == 0 && sign * sample >= on;
                _isHigh = rises || (_isHigh && sign * sample >= off);
                _wait = rises ? holdoff : _wait;
                sample = _isHigh ? 1 : 0;
            }

            return samples.Length;
        }

        public override double Prime(double level)
        {
            (_isHigh, _wait) = (level != 0 && sign * level >= on, level == 0 ? _warmup : 0);
            return _isHigh ? 1 : 0;
        }
    }
}
