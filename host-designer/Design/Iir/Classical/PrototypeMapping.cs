using NanoFilter.Design.Cascades;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Iir;

/// <summary>The way from an analog lowpass with its edge at 1 rad/s to the sections of a target's band type.</summary>
internal sealed class PrototypeMapping
{
    /// <summary>The highest order of an analog filter whose time response is sampled.</summary>
    public const int MaxSampledOrder = 24;

    // Other band types may start from a lowpass with any edge, and one this narrow hardly aliases.
    private const double WidestSampledEdge = 0.02 * Math.PI;

    private readonly StageSpec _spec;
    private readonly BandShape _shape;
    private readonly BandMapping _bands;
    private readonly double _lowpassEdge;

    public PrototypeMapping(Target target)
    {
        (_spec, _shape) = (target.Spec, target.Type.Shape!);
        Transform = _spec.Transform ?? Transform.Bilinear;
        (_bands, EdgeRatio) = target.Cutoffs.IsEmpty
            ? BandMapping.BetweenEdges(_shape, _spec.PassHz.Concat(_spec.StopHz).Order().Select(target.ToRadians))
            : (BandMapping.AtCutoffs(_shape, target.Cutoffs), 0);
        _lowpassEdge = Math.PI / 2;
        if (Transform != Transform.Bilinear)
        {
            _lowpassEdge = Math.Min(_bands.NaturalEdge, _shape.IsLowpass ? Math.PI : WidestSampledEdge);
            EdgeRatio = 2 * Math.Atan(EdgeRatio * Math.Tan(_lowpassEdge / 2)) / _lowpassEdge;
        }
    }

    public Transform Transform { get; }

    /// <summary>Where the prototype's stopband must start, in rad/s. 0 for a design by cutoff.</summary>
    public double EdgeRatio { get; }

    /// <summary>How many poles each of the prototype's becomes.</summary>
    public int PolesPerOrder => _shape.Transitions;

    /// <summary>The highest order of a prototype.</summary>
    public int MaxOrder =>
        Math.Min(
            Transform is Transform.ImpulseInvariance or Transform.StepInvariance ? MaxSampledOrder : int.MaxValue,
            Limits.MaxOrder / PolesPerOrder
        );

    /// <summary>The prototype's orders to try: the one that the spec fixes, or those from the least on.</summary>
    /// <param name="leastPoles">Gives the poles that the analog filter needs.</param>
    public IEnumerable<int> Orders(Func<int> leastPoles)
    {
        if (_spec.Order is { } poles)
        {
            return poles <= MaxOrder * PolesPerOrder
                ? [poles / PolesPerOrder]
                : throw SpecKey.Error(
                    "order",
                    $"order = {poles} is past the limit of {MaxOrder * PolesPerOrder} for {Names.Of(Transform)}.",
                    "Lower it, or use the bilinear transform."
                );
        }

        // Aliasing can help or hurt, so there the formula is only a start.
        const int MaxExtra = 8;
        int least = Math.Min(leastPoles() / PolesPerOrder, MaxOrder);
        int first = Transform == Transform.Bilinear ? least : Math.Max(1, least - 2);
        return Enumerable.Range(first, Math.Min(least + MaxExtra, MaxOrder) - first + 1);
    }

    public Biquad[] Realize(PoleZeroSet analog) => Cascade.Of(ToDigital(analog));

    public PoleZeroSet ToDigital(PoleZeroSet analog)
    {
        PoleZeroSet lowpass = Discretization.Apply(Transform, analog, _lowpassEdge);
        bool isDone = Transform != Transform.Bilinear && _shape.IsLowpass;
        PoleZeroSet roots = isDone ? lowpass : _bands.Apply(lowpass, _lowpassEdge);

        // A cutoff at a quarter of the rate puts a pole on the origin, where it would drop out of the order asked for.
        return roots with { Poles = [.. roots.Poles.Select(pole => pole.Magnitude < 1e-17 ? 1e-17 : pole)] };
    }
}
