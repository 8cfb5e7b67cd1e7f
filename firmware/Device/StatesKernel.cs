namespace NanoFilter.Firmware;

/// <summary>Gives every channel's state the same samples, to test or time them. The output is the last one's.</summary>
internal sealed class StatesKernel(TableStage[] channels) : Kernel
{
    public override void Run(SamplePort port)
    {
        TableStage[] states = channels;
        for (int sample = port.First(), output = 0; sample != SamplePort.End; sample = port.Next(output))
        {
            foreach (TableStage state in states)
            {
                output = state.Step(sample);
            }
        }
    }
}
