using NanoFilter.Design.Multirate;
using static NanoFilter.Design.Specs.CommonKeys;

namespace NanoFilter.Design.Specs;

/// <summary>A lowpass, judged at its input rate, of whose outputs one in every so many is kept.</summary>
internal sealed class DecimateType()
    : PassStopType(
        FilterType.Decimate,
        "Lowers the rate by a whole factor, behind a lowpass.",
        [
            KeyUse.Required(Factor),
            KeyUse.Required(Pass) with { Count = 1 },
            KeyUse.Required(Stop) with { Count = 1 },
            .. PassLimits,
            .. StopLimits,
            DcGainKey.Key,
            MaxParts,
        ]
    )
{
    private static readonly SpecKey MaxParts = new(
        "max_parts", ValueKind.Integer, "The most FIRs that it may be split into.",
        s => s.MaxParts, (s, v) => s with { MaxParts = (int?)v })
    {
        Range = new(1, Split.MostStages),
    };

    public override StageSpec Example(double rateHz) =>
        new(Id)
        {
            Factor = 4,
            PassHz = RoundHz(rateHz, 0.08),
            StopHz = RoundHz(rateHz, 0.12),
            RippleDb = 0.5,
            AttenuationDb = 50,
        };

    public override IEnumerable<KeyNeed> Needs(StageSpec spec, Method method) => [new(PassLimits), new(StopLimits)];

    public override Method OwnMethod(StageSpec spec) => new Multistage();

    public override IEnumerable<Band> Bands(Target target) =>
        [
            Passband(target, 0, target.Spec.PassHz[0], target.Spec.DcGain ?? 1),
            Stopband(target, target.Spec.StopHz[0], target.RateHz / 2),
        ];

    public override void Validate(StageSpec spec, double rateHz)
    {
        RequireEdges(Pass, spec, rateHz, endsAllowed: false, mayBeEqual: true);
        (double pass, double outputHz) = (spec.PassHz[0], rateHz / spec.Factor!.Value);
        if (pass >= outputHz / 2)
        {
            throw SpecKey.Error(
                Pass.Name,
                $"pass = {pass} Hz would alias: factor = {spec.Factor} leaves a rate of {outputHz:G6} Hz, which holds "
                    + $"only what is below {outputHz / 2:G6} Hz.",
                "Lower pass or factor."
            );
        }

        // The allowance keeps an edge that was worked out as rate / factor − pass from failing by its last digit.
        if (spec.StopHz is [var stop] && stop > (outputHz - pass) * (1 + 1e-9))
        {
            throw SpecKey.Error(
                Stop.Name,
                $"stop = {stop} Hz is too high: at the output rate of {outputHz:G10} Hz, all that lies above "
                    + $"{outputHz - pass:G10} Hz would alias into the passband.",
                $"Lower stop to {outputHz - pass:G10} Hz or less, or lower pass or factor."
            );
        }

        RequireEdges(Stop, spec, rateHz, endsAllowed: true, mayBeEqual: true);
        if (spec.StopHz[0] <= pass)
        {
            throw SpecKey.Error(
                Stop.Name,
                $"A decimator needs stop = {spec.StopHz[0]} to lie above pass = {pass}.",
                "Leave a transition between them, or swap them."
            );
        }
    }

    /// <summary>Declares the keys. The designer asks <see cref="Decimator"/> itself for the separate parts.</summary>
    private sealed class Multistage() : Method(DesignMethod.Auto, "A chain of FIRs, designed together.", [Bits, Shift])
    {
        public override bool IsFir => true;

        protected override Stage Design(Target target, DesignOptions options) =>
            Decimator.Design(target, options).Whole;
    }
}
