using NanoFilter.Design.Cascades;
using NanoFilter.Design.Quantization;
using NanoFilter.Design.Specs;
using NanoFilter.Design.Timing;

namespace NanoFilter.Design.Iir;

/// <summary>Designs any of the four band types from the lowpass with the flattest delay.</summary>
/// <remarks>
/// It is no <see cref="AnalogFamily"/>: an order has one shape, which can only be slid along the frequency axis, and
/// that shape tends to a Gaussian, so that past some order the transition widens again.
/// </remarks>
internal sealed class Bessel(Target target)
{
    // Positions of the edge to try, within the range that an order allows: at 0 the passband is just met, and at 1 the
    // stopband. Each also gives other rounding errors.
    private static readonly double[] EdgePositions = [0.5, 0.3, 0.7, 0.4, 0.6, 0.15, 0.85];

    // If only one band has a tolerance, the edge may move by this factor away from it, to leave room for rounding.
    private const double RoundingMargin = 1.04;

    private readonly PrototypeMapping _mapping = new(target);

    public static Method Method { get; } =
        new IirMethod(
            DesignMethod.Bessel,
            "An IIR with a nearly constant delay, next to no overshoot, and the gentlest edge.",
            (target, options) => new Bessel(target).Design(options)
        )
        {
            Keys = [CommonKeys.Order, CommonKeys.Transform, CommonKeys.Bits, CommonKeys.LinearPhase],
            Designs = type => type.Shape is not null,
            Objection = ClassicalMethod.OddOrder,

            // On gains alone it never beats a Butterworth.
            MayWin = (_, _) => false,
            InTime = (target, options) =>
                IirFamily.TimedCandidates(
                    target,
                    Names.Of(DesignMethod.Bessel),
                    new Bessel(target).Families(),
                    options
                ),
        };

    /// <summary>The lowest order of a prototype that meets both tolerances, if any does.</summary>
    private int? LeastOrder() =>
        AllOrders().Where(order => EdgeRange(order) >= 1).Select(n => (int?)n).FirstOrDefault();

    private IEnumerable<IirFamily> Families() =>
        LeastOrder() is { } least ? _mapping.Orders(() => least * _mapping.PolesPerOrder).Select(Family) : [];

    /// <summary>From 0, the narrowest filter of an order that the tolerances allow, to 1, the widest.</summary>
    private IirFamily Family(int order)
    {
        var prototype = new BesselPrototype(order);
        PrototypeLosses losses = Losses(prototype);
        (double least, double most) = PassEdges(prototype, losses);
        PoleZeroSet roots = prototype.Roots();

        // The higher the prototype's frequency that lands on the pass edge, the narrower the filter.
        PoleZeroSet Member(double[] place)
        {
            double edge = most * Math.Pow(least / most, place[0]);
            return _mapping.ToDigital(roots.Scaled(1 / edge) with { Gain = losses.TopGain(prototype.EpsilonAt(edge)) });
        }

        return new IirFamily(order * _mapping.PolesPerOrder, Dimensions: 1, Member);
    }

    private IirStage Design(DesignOptions options)
    {
        const string Gentle = "Widen the transition, loosen the tolerances, or use method = \"butterworth\".";
        bool isSized = target.Spec.Order is not null;
        int? least = isSized ? null : LeastOrder();
        IEnumerable<int> orders =
            isSized || least is not null
                ? _mapping.Orders(() => least!.Value * _mapping.PolesPerOrder)
                : [AllOrders().MaxBy(EdgeRange)];
        string fix =
            !target.HasTolerances ? "Lower the order, or the sample rate."
            : isSized && LeastOrder() is not null ? "Remove order, to get the lowest that will do."
            : isSized ? $"No Bessel filter of any order meets it. {Gentle}"
            : least is null
                ? "No Bessel filter meets it: this order comes nearest, and a higher one has a gentler edge again. "
                    + Gentle
            : "Aliasing limits this transform: use \"bilinear\", or loosen the spec.";
        return IirSearch.Smallest(target, Method.Name, orders.Select(Variants), fix, options);
    }

    private IEnumerable<int> AllOrders() => Enumerable.Range(1, _mapping.MaxOrder);

    private IEnumerable<Biquad[]> Variants(int order)
    {
        SearchScope.Trying(SearchPhase.FloatingPoint, order * _mapping.PolesPerOrder);
        if (target.Cutoffs.IsEmpty)
        {
            IirFamily family = Family(order);
            int places = EdgeRange(order) > 1 ? EdgePositions.Length : 1;
            return EdgePositions.Take(places).Select(place => Cascade.Of(family.Member([place])));
        }

        var prototype = new BesselPrototype(order);
        return [_mapping.Realize(prototype.Roots().Scaled(1 / prototype.FrequencyAt(epsilon: 1)))];
    }

    /// <summary>The factor by which the filter's edge may move; under 1 if the order misses.</summary>
    private double EdgeRange(int order)
    {
        var prototype = new BesselPrototype(order);
        (double least, double most) = PassEdges(prototype, Losses(prototype));
        return most / least;
    }

    // Linear tolerances allow gain above 1, but that can clip, so it is used only where the order needs it.
    private PrototypeLosses Losses(BesselPrototype prototype)
    {
        var plain = PrototypeLosses.Of(target.Spec, overshoot: false);
        (double least, double most) = PassEdges(prototype, plain);
        return most >= least ? plain : PrototypeLosses.Of(target.Spec, overshoot: true);
    }

    /// <summary>The prototype's frequencies that may land on the pass edge.</summary>
    private (double Least, double Most) PassEdges(BesselPrototype prototype, PrototypeLosses losses)
    {
        double ratio = _mapping.EdgeRatio;
        double ForPass() => prototype.FrequencyAt(losses.PassEpsilon);
        double ForStop() => prototype.FrequencyAt(losses.StopEpsilon) / ratio;
        double Gain(double frequency) => 1 / double.Hypot(1, prototype.EpsilonAt(frequency));
        double Even() => BesselPrototype.Crossing(edge => 1 - Gain(edge) > Gain(edge * ratio));
        return (double.IsNaN(losses.PassEpsilon), double.IsNaN(losses.StopEpsilon)) switch
        {
            (false, false) => (ForStop(), ForPass()),
            (false, true) => (ForPass() / RoundingMargin, ForPass()),
            (true, false) => (ForStop(), ForStop() * RoundingMargin),
            (true, true) => (Even(), Even()),
        };
    }
}
