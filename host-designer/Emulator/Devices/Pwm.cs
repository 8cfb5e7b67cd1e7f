using NanoFilter.Devices;

namespace System.Device.Pwm;

/// <summary>Stands in for nanoFramework.System.Device.Pwm.</summary>
internal sealed class PwmChannel
{
    private readonly Board _board = Board.Locator();
    private int _steps;
    private bool _isStarted;

    private PwmChannel() { }

    /// <summary>The driver cuts it down to whole steps, and does not clamp it.</summary>
    public double DutyCycle
    {
        get => (double)_steps / Board.PwmSteps;
        set
        {
            _steps = value is >= 0 and <= 1 ? (int)(value * Board.PwmSteps) : throw new ArgumentException("No duty.");
            if (_isStarted)
            {
                _board.WritePwm(_steps);
            }
        }
    }

    /// <summary>Gives null unless the pin has been given a PWM function.</summary>
    public static PwmChannel CreateFromPin(int pin, int frequency = 400, double dutyCyclePercentage = 0.5)
    {
        Board board = Board.Locator();
        if (board.PwmPin != pin)
        {
            return null!;
        }

        board.OpenOutputPin(frequency > 0 ? pin : throw new ArgumentException("No frequency."));
        return new PwmChannel { DutyCycle = dutyCyclePercentage };
    }

    public void Start()
    {
        _isStarted = true;
        _board.WritePwm(_steps);
    }
}
