using System.Numerics;

namespace NanoFilter.Design.Analysis;

/// <summary>A point z = exp(jω) at which quadratics are evaluated without cancellation near z = ±1.</summary>
internal readonly struct CirclePoint
{
    private readonly double _side,
        _versine,
        _sin;

    public CirclePoint(double omega)
    {
        _side = omega <= Math.PI / 2 ? 1 : -1;
        (double sin, double cos) = Math.SinCos((_side > 0 ? omega : Math.PI - omega) / 2);
        (_versine, _sin) = (2 * sin * sin, 2 * sin * cos);
    }

    /// <summary>z · (c0 + c1/z + c2/z²). The factor z cancels between a numerator and its denominator.</summary>
    public Complex Value(double c0, double c1, double c2) =>
        new(_side * (c0 + c2) + c1 - _side * (c0 + c2) * _versine, (c0 - c2) * _sin);

    /// <summary>|c0 + c1/z + c2/z²|².</summary>
    public double Power(double c0, double c1, double c2)
    {
        Complex value = Value(c0, c1, c2);
        return value.Real * value.Real + value.Imaginary * value.Imaginary;
    }

    /// <summary>The section's gain, squared.</summary>
    public double Power(Biquad s) => Power(s.B0, s.B1, s.B2) / Power(1, s.A1, s.A2);
}
