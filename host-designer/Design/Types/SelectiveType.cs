using static NanoFilter.Design.Specs.CommonKeys;

namespace NanoFilter.Design.Specs;

/// <summary>Lowpass, highpass, bandpass and bandstop, by their edges or by a cutoff and a size.</summary>
internal sealed class SelectiveType(FilterType id, string summary, string stopLies)
    : PassStopType(id, summary, KeysOf(BandShape.Of(id)!))
{
    private readonly BandShape _shape = BandShape.Of(id)!;

    public static readonly SelectiveType[] Classical =
    [
        new(FilterType.Lowpass, "Passes what is below an edge.", "above"),
        new(FilterType.Highpass, "Passes what is above an edge.", "below"),
        new(FilterType.Bandpass, "Passes what is between two edges.", "outside"),
        new(FilterType.Bandstop, "Stops what is between two edges.", "inside"),
    ];

    public override StageSpec Example(double rateHz)
    {
        double[] inner = _shape.HasTwoEdges ? [0.15, 0.25] : [0.15],
            outer = _shape.HasTwoEdges ? [0.1, 0.3] : [0.1];
        return new(Id)
        {
            PassHz = RoundHz(rateHz, _shape.PassesDc ? outer : inner),
            StopHz = RoundHz(rateHz, _shape.PassesDc ? inner : outer),
            RippleDb = 0.5,
            AttenuationDb = 40,
        };
    }

    public override IEnumerable<KeyNeed> Needs(StageSpec spec, Method method)
    {
        SpecKey[] sizes = method.SizeKeysFor(spec);
        bool isSized = (spec.Taps ?? spec.Order) is not null || (spec.Method == method.Id && method.HasOneSize);
        if (!spec.CutoffHz.IsEmpty)
        {
            return (isSized ? method.NeedsWithCutoff : [sizes, .. method.NeedsWithCutoff]).Select(k => new KeyNeed(k));
        }

        KeyNeed[] edges = [new([Pass, Cutoff]), new([Stop])];
        return isSized ? edges : [.. edges, new([.. PassLimits, .. sizes]), new([.. StopLimits, .. sizes])];
    }

    public override void Validate(StageSpec spec, double rateHz)
    {
        RequireEdges(Pass, spec, rateHz, endsAllowed: true, mayBeEqual: true);
        RequireEdges(Stop, spec, rateHz, endsAllowed: true, mayBeEqual: true);
        RequireEdges(Cutoff, spec, rateHz, endsAllowed: false, mayBeEqual: false);
        if (TransitionsHz(spec).Any(transition => transition.From >= transition.To))
        {
            StageType opposite = Classical.First(type => type.Shape == _shape with { PassesDc = !_shape.PassesDc });
            throw SpecKey.Error(
                Stop.Name,
                $"A {Name} needs stop = {FrequencyRules.Show(spec.StopHz)} to lie {stopLies} "
                    + $"pass = {FrequencyRules.Show(spec.PassHz)}.",
                $"Leave a transition between them, swap them, or use type = \"{opposite.Name}\"."
            );
        }
    }

    public override IEnumerable<Band> Bands(Target target)
    {
        (double From, double To)[] transitions = TransitionsHz(target.Spec);
        for (int i = 0; transitions.Length > 0 && i <= transitions.Length; i++)
        {
            double lowHz = i == 0 ? 0 : transitions[i - 1].To,
                highHz = i == transitions.Length ? target.RateHz / 2 : transitions[i].From;
            yield return _shape.Passes(i)
                ? Passband(target, lowHz, highHz, target.Spec.PassGain)
                : Stopband(target, lowHz, highHz);
        }
    }

    private static KeyUse[] KeysOf(BandShape shape)
    {
        KeyUse Edges(SpecKey key) => new(key) { Count = shape.Transitions };
        return
        [
            .. KeyUse.When(spec => spec.CutoffHz.IsEmpty, [Edges(Pass), Edges(Stop), .. PassLimits, .. StopLimits]),
            .. KeyUse.When(spec => !spec.CutoffHz.IsEmpty, Edges(Cutoff)),
            .. shape.PassesDc ? [DcGainKey.Key] : (KeyUse[])[],
        ];
    }

    /// <summary>The gaps between the bands. There are none in a design by cutoff.</summary>
    private (double From, double To)[] TransitionsHz(StageSpec spec) =>
        [.. spec.PassHz.Select((pass, i) => _shape.Passes(i) ? (pass, spec.StopHz[i]) : (spec.StopHz[i], pass))];
}
