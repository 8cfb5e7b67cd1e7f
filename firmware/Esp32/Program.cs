namespace NanoFilter.Firmware;

/// <summary>The firmware: it filters the ADC into the DAC, and takes new filters over a serial link.</summary>
public static class Program
{
    /// <summary>0.4.0, a byte for each part.</summary>
    internal const int Version = 0x00_04_00;

    /// <summary>Runs until the power goes.</summary>
    public static void Main() => new Supervisor().Run();
}
