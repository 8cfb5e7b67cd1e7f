using System.Numerics;

namespace NanoFilter.Emulator.Analog;

/// <summary>A second-order lowpass and one more pole, solved exactly for an input that moves in steps.</summary>
internal sealed class RcFilter
{
    private readonly Complex[] _poles,
        _weights,
        _modes;
    private double _input,
        _seconds;

    public RcFilter(double cornerHz, double q, double poleHz, double restingVolts)
    {
        Complex pole = Math.Tau * cornerHz * new Complex(-0.5 / q, Math.Sqrt(1 - 0.25 / (q * q)));
        _poles = [pole, Complex.Conjugate(pole), -Math.Tau * poleHz];

        // Partial fractions make it a weighted sum of one-pole lowpasses.
        _weights =
        [
            .. _poles.Select(p =>
                _poles
                    .Where(other => other != p)
                    .Aggregate(Complex.One, (weight, other) => weight * other / (other - p))
            ),
        ];
        _modes = [restingVolts, restingVolts, restingVolts];
        _input = restingVolts;
    }

    public void Drive(double volts, double seconds)
    {
        VoltsAt(seconds);
        _input = volts;
    }

    /// <summary>The output. Times may not go back.</summary>
    public double VoltsAt(double seconds)
    {
        Complex output = 0;
        for (int i = 0; i < _poles.Length; i++)
        {
            _modes[i] = _input + (_modes[i] - _input) * Complex.Exp(_poles[i] * (seconds - _seconds));
            output += _weights[i] * _modes[i];
        }

        _seconds = seconds;
        return output.Real;
    }
}
