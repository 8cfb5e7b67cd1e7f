namespace NanoFilter.Firmware;

/// <summary>Runs any filter, from tables of its coefficients.</summary>
internal sealed class TableKernel(TableStage[] stages) : Kernel
{
    public override void Run(SamplePort port)
    {
        TableStage[] chain = stages;
        TableStage first = chain[0];
        int count = chain.Length;
        if (count == 1 && first is FirTable { CanRunAlone: true } fir)
        {
            fir.RunAlone(port);
            return;
        }

        for (int sample = port.First(); sample != SamplePort.End; sample = port.Next(sample))
        {
            sample = first.Step(sample);
            for (int i = 1; i < count; i++)
            {
                sample = chain[i].Step(sample);
            }
        }
    }
}
