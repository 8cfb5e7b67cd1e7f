using NanoFilter.Design.Cascades;
using NanoFilter.Design.Quantization;
using NanoFilter.Design.Specs;
using NanoFilter.Design.Timing;

namespace NanoFilter.Design.Iir;

/// <summary>Designs a lowpass, highpass, bandpass or bandstop from an analog family.</summary>
internal sealed class ClassicalDesigner
{
    // Margin past this factor in ε is of no use to either band, and goes to the edges.
    private const double MaxUsefulSpare = 1e12;

    // The shares of an order's spare margin that go to the ripple and the attenuation; the rest moves the edges.
    // Each split also gives other rounding errors.
    private static readonly (double Pass, double Stop)[] Splits =
    [
        (0.45, 0.35),
        (0.7, 0.2),
        (0.3, 0.2),
        (0.55, 0.15),
        (0.25, 0.6),
        (0.85, 0.12),
        (0.6, 0.38),
        (0.4, 0.1),
        (0.15, 0.15),
        (0.5, 0.25),
        (0.35, 0.45),
        (0.75, 0.05),
        (0.05, 0.9),
        (0, 1),
        (1, 0),
    ];

    private readonly AnalogFamily _family;
    private readonly Target _target;
    private readonly StageSpec _spec;
    private readonly PrototypeMapping _mapping;

    public ClassicalDesigner(AnalogFamily family, Target target) =>
        (_family, _target, _spec, _mapping) = (family, target, target.Spec, new PrototypeMapping(target));

    /// <summary>The poles that the analog prototype needs; past the limit if none within it will do.</summary>
    public int LeastOrder() => _mapping.PolesPerOrder * PrototypeOrder(PrototypeLosses.Of(_spec, overshoot: true));

    public IirStage Design(string method, DesignOptions options)
    {
        string fix =
            _mapping.Transform != Transform.Bilinear && (_spec.PassShare ?? _spec.StopGain) is not null
                ? "Aliasing limits this transform: use \"bilinear\", or loosen the spec."
            : !_target.HasTolerances ? "Lower the order, or the sample rate."
            : _spec.Order is not null ? "Raise or remove order, or loosen the spec."
            : $"Widen the transition{(_family is Elliptic ? "" : ", use method = \"elliptic\",")} or loosen "
                + "the tolerances.";
        return IirSearch.Smallest(_target, method, _mapping.Orders(LeastOrder).Select(Variants), fix, options);
    }

    /// <summary>For each order that may be tried, the ways to spend its margin.</summary>
    public IEnumerable<IirFamily> Families() => _mapping.Orders(LeastOrder).Select(Family).OfType<IirFamily>();

    /// <summary>
    /// The margin of one order of prototype goes to each band that ripples, and the rest lets the edges slide. Null if
    /// there is none.
    /// </summary>
    public IirFamily? Family(int order)
    {
        PrototypeLosses losses = Losses(order, overshoot: true);
        double spare = Math.Min(EpsilonRatioOf(order) / losses.Ratio, MaxUsefulSpare);
        (bool inPass, bool inStop) = _family.Ripples;
        PoleZeroSet Member(double[] shares)
        {
            double pass = inPass ? shares[1] : 0,
                stop = inStop ? shares[^1] * (1 - pass) : 0;
            return _mapping.ToDigital(PrototypeFor(order, losses, spare, (pass, stop), place: shares[0]));
        }

        int dimensions = 1 + (inPass ? 1 : 0) + (inStop ? 1 : 0);
        return spare >= 1 ? new IirFamily(order * _mapping.PolesPerOrder, dimensions, Member) : null;
    }

    private int PrototypeOrder(PrototypeLosses losses) =>
        Enumerable
            .Range(1, Limits.MaxOrder)
            .FirstOrDefault(
                order => _family.EdgeRatio(order, losses.Ratio) <= _mapping.EdgeRatio * (1 + 1e-12),
                Limits.MaxOrder + 1
            );

    private IEnumerable<Biquad[]> Variants(int order)
    {
        SearchScope.Trying(SearchPhase.FloatingPoint, order * _mapping.PolesPerOrder);
        if (!_target.Cutoffs.IsEmpty)
        {
            return [AtCutoff(order)];
        }

        // Linear tolerances allow gain above 1, but that can clip, so it is used only where it saves an order.
        PrototypeLosses losses = Losses(order, overshoot: false);
        losses = PrototypeOrder(losses) <= order ? losses : Losses(order, overshoot: true);
        double epsilonRatio = EpsilonRatioOf(order);
        losses = losses.Completed(epsilonRatio);
        double spare = Math.Min(epsilonRatio / losses.Ratio, MaxUsefulSpare);
        IEnumerable<(double Pass, double Stop)> splits = spare >= 1 ? Splits : [(0, 1), (0.5, 0.5)];
        return splits
            .Take(spare >= 1 && !_target.HasTolerances ? 1 : Splits.Length)
            .Select(split => _mapping.Realize(PrototypeFor(order, losses, spare, split, place: 0.5)));
    }

    /// <summary>
    /// The prototype for one split. At a place of 0 it just meets the pass edge, and at 1 the stop edge.
    /// </summary>
    private PoleZeroSet PrototypeFor(
        int order,
        PrototypeLosses losses,
        double spare,
        (double Pass, double Stop) split,
        double place
    )
    {
        double pass = losses.PassEpsilon / Math.Pow(spare, split.Pass),
            stop = losses.StopEpsilon * Math.Pow(spare, split.Stop);
        double room = _mapping.EdgeRatio / _family.EdgeRatio(order, stop / pass);
        PoleZeroSet analog = _family.Prototype(order, pass, stop).Scaled(Math.Pow(Math.Sqrt(room), 2 * place));
        return analog with { Gain = analog.Gain * losses.TopGain(pass) };
    }

    private PrototypeLosses Losses(int order, bool overshoot) =>
        PrototypeLosses.Of(_spec, overshoot, startsInTrough: _family.Prototype(order, 1, 10).Gain < 1);

    private Biquad[] AtCutoff(int order)
    {
        PrototypeLosses given = Losses(order, overshoot: false);
        double stop = double.IsNaN(given.StopEpsilon)
            ? 2 * (double.IsNaN(given.PassEpsilon) ? 1 : given.PassEpsilon)
            : given.StopEpsilon;
        double pass =
            !double.IsNaN(given.PassEpsilon) ? given.PassEpsilon
            : _family.CutoffIsStopEdge ? stop / 2
            : 1;
        if (given.IsInverted)
        {
            throw SpecKey.Error(
                _spec.AttenuationDb is null ? "stop_tolerance" : "attenuation_db",
                "The stopband would lie no lower than the passband's ripple.",
                "Ask for more attenuation or less ripple."
            );
        }

        PoleZeroSet analog = _family.Prototype(order, pass, stop);
        return _mapping.Realize(
            _family.CutoffIsStopEdge ? analog.Scaled(1 / _family.EdgeRatio(order, stop / pass)) : analog
        );
    }

    /// <summary>The ratio of ε that this order reaches across the transition, by bisection.</summary>
    private double EpsilonRatioOf(int order)
    {
        double low = 1 + 1e-9,
            high = 1e30;
        for (int step = 0; step < 60; step++)
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = _family.EdgeRatio(order, middle) <= _mapping.EdgeRatio ? (middle, high) : (low, middle);
        }

        return low;
    }
}
