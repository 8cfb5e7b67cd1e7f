using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Multirate;

/// <summary>A bound on a decimator's gain that never rises, up to its stop edge, in radians an input sample.</summary>
internal sealed class GainEnvelope(Target target, double[] transition)
{
    public const int Steps = 256;

    private readonly double _pass = target.Bands[0].High;
    private readonly GainTable _table = new(target.Bands[1].Low - target.Bands[0].High, transition);

    /// <summary>About how an equiripple lowpass falls, for use before there is one.</summary>
    public static GainEnvelope Typical(Target target)
    {
        double top = target.Bands[0].Size + target.Bands[0].Tolerance!.Value;
        double Fall(double x) => Math.Pow(Math.Cos(Math.PI / 2 * Math.Pow(x, 1.1)), 2.4);
        return Of(target, [.. GainTable.Grid(1, Steps).Select(x => top * Fall(Math.Min(x, 0.999)))]);
    }

    /// <summary>The bound on gains that are evenly spaced from the pass edge to the stop edge.</summary>
    public static GainEnvelope Of(Target target, double[] gains)
    {
        double highest = target.Spec.StopGain!.Value;
        return new(target, [.. gains.Reverse().Select(gain => highest = Math.Max(highest, Math.Abs(gain))).Reverse()]);
    }

    public double At(double omega) => _table.At(omega - _pass);

    /// <summary>A bound on both, times a margin.</summary>
    public GainEnvelope Over(GainEnvelope other, double margin) =>
        new(target, [.. _table.Values.Zip(other._table.Values, (a, b) => margin * Math.Max(a, b))]);
}
