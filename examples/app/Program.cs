using System;
using NanoFilter.Device;

public static class Program
{
    public static void Main() => FilterDevice.Run(new MySensor());
}

// The board reads it at the filter's rate. For a sensor with its own clock, add rateHz and override IsReady.
internal sealed class MySensor : Sensor
{
    private readonly Random _noise = new Random(1);
    private int _count;

    public MySensor()
        : base(channels: 1, sampleBits: 16) { }

    public override void Open()
    {
        // Set the pins and make the driver here. Its package goes into packages.config.
    }

    public override void Read(int[] samples)
    {
        // Read the driver here. Until then, this makes a noisy square wave.
        _count = (_count + 1) % 500;
        samples[0] = (_count < 250 ? 8000 : -8000) + _noise.Next(4001) - 2000;
    }
}
