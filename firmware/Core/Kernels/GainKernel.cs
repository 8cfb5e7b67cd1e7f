namespace NanoFilter.Firmware;

/// <summary>No filter: a gain of 0 holds the output at zero, and a gain of 1 passes the input through.</summary>
internal sealed class GainKernel(int gain) : Kernel
{
    public override void Run(SamplePort port)
    {
        int factor = gain;
        int sample = port.First();
        while (sample != SamplePort.End)
        {
            sample = port.Next(sample * factor);
        }
    }
}
