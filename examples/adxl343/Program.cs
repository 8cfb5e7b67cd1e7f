// Three axes of an ADXL343 or ADXL345 on I²C, paced by its own clock. docs/own-sensor.md says how to run it.
using System;
using System.Device.I2c;
using System.Numerics;
using Iot.Device.Adxl343Lib;
using NanoFilter.Device;
using nanoFramework.Hardware.Esp32;

public static class Program
{
    public static void Main() => FilterDevice.Run(new Accelerometer());
}

internal sealed class Accelerometer : Sensor
{
    private const int SdaPin = 21,
        SclPin = 22;

    // With its SDO pin low.
    private const int Address = 0x53;
    private const int DeviceId = 0xE5;
    private const byte FifoControl = 0x38,
        StreamMode = 0x80;

    // ±16 g come as 13 bits. Shifted up to 16, they keep the bits that filtering gains.
    private const int SpareBits = 3;

    private I2cDevice _bus = null!;
    private Adxl343 _chip = null!;
    private Vector3 _counts;

    public Accelerometer()
        : base(channels: 3, sampleBits: 16, rateHz: 100, queueLength: 32) { }

    public override void Open()
    {
        if (_bus == null)
        {
            Configuration.SetPinFunction(SdaPin, DeviceFunction.I2C1_DATA);
            Configuration.SetPinFunction(SclPin, DeviceFunction.I2C1_CLOCK);
            _bus = new I2cDevice(new I2cConnectionSettings(1, Address));
        }

        int id = 0;
        _chip = new Adxl343(_bus, GravityRange.Range16);
        Require(_chip.TryGetDeviceId(ref id) && id == DeviceId);
        Require(_chip.TrySetBWRates(lowPower: false, OutputDataRate.Frequency100Hz));

        // The driver's TrySetFifoControl writes to the rate's register by mistake.
        Require(_bus.Write(new[] { FifoControl, StreamMode }).Status == I2cTransferStatus.FullTransfer);
    }

    public override bool IsReady()
    {
        bool isTriggered = false;
        int waiting = 0;
        Require(_chip.TryGetFifoStatus(ref isTriggered, ref waiting));
        return waiting > 0;
    }

    public override void Read(int[] samples)
    {
        Require(_chip.TryGetAcceleration(ref _counts));
        samples[0] = (int)_counts.X << SpareBits;
        samples[1] = (int)_counts.Y << SpareBits;
        samples[2] = (int)_counts.Z << SpareBits;
    }

    private static void Require(bool hasAnswered)
    {
        if (!hasAnswered)
        {
            throw new InvalidOperationException("No ADXL343 answers on I2C");
        }
    }
}
