using NanoFilter.Design.Specs;
using NanoFilter.Design.Timing;

namespace NanoFilter.Design.Iir;

/// <summary>The method that designs from an analog family.</summary>
internal sealed class ClassicalMethod : Method
{
    private readonly AnalogFamily _family;

    /// <param name="id">Its value for the method key.</param>
    /// <param name="summary">One sentence for a user.</param>
    /// <param name="family">The analog prototypes.</param>
    /// <param name="shapeKeys">With a cutoff, the prototype needs one key of each of these sets.</param>
    public ClassicalMethod(DesignMethod id, string summary, AnalogFamily family, params SpecKey[][] shapeKeys)
        : base(
            id,
            summary,
            [
                CommonKeys.Order,
                CommonKeys.Transform,
                .. shapeKeys.SelectMany(keys => keys),
                CommonKeys.Bits,
                CommonKeys.LinearPhase,
            ]
        )
    {
        _family = family;
        NeedsWithCutoff = shapeKeys;
        Designs = type => type.Shape is not null;
        Objection = OddOrder;
        InTime = (target, options) =>
            IirFamily.TimedCandidates(target, Name, new ClassicalDesigner(family, target).Families(), options);
    }

    public override bool IsFir => false;

    public override int LeastSize(Target target) => new ClassicalDesigner(_family, target).LeastOrder();

    public override IEnumerable<(string Label, string Text)> Explain(Target target)
    {
        if (!target.IsFullyLimited)
        {
            return [];
        }

        var mapping = new PrototypeMapping(target);
        var losses = PrototypeLosses.Of(target.Spec, overshoot: true);
        (string formula, double order) = _family.ExactOrder(mapping.EdgeRatio, losses.Ratio);
        return
        [
            ("Prototype", $"a lowpass that passes up to 1 rad/s and stops from r = {mapping.EdgeRatio:G6}"),
            (
                "Losses",
                $"e = sqrt(10^(dB/10) - 1) is {losses.PassEpsilon:G5} in the passband and {losses.StopEpsilon:G5} in "
                    + $"the stopband; their ratio is d = {losses.Ratio:G6}"
            ),
            (
                "Order formula",
                $"n = {formula} = {order:F3}, so {Math.Ceiling(order - 1e-9)}"
                    + (mapping.PolesPerOrder > 1 ? ", and two edges make two poles of each" : "")
                    + ". What rounding up spares is shared among the ripple, the attenuation and the edges"
            ),
        ];
    }

    protected override Stage Design(Target target, DesignOptions options) =>
        new ClassicalDesigner(_family, target).Design(Name, options);

    public static InputException? OddOrder(StageSpec spec) =>
        spec is { Order: { } order, Shape.HasTwoEdges: true } && order % 2 == 1
            ? SpecKey.Error(
                "order",
                $"order = {order} is odd, but the poles of a {Names.Of(spec.Type)} come in pairs.",
                $"order counts all poles: use {(order > 1 ? $"{order - 1} or " : "")}{order + 1}."
            )
            : null;
}
