namespace NanoFilter.Firmware;

/// <summary>Runs any filter on one signal.</summary>
internal sealed class TableKernel(StageCoefficients[] coefficients) : Kernel
{
    private readonly TableChain _chain = new(coefficients);

    /// <summary>It may be run again, and then goes on from where it stopped.</summary>
    public override void Run(SamplePort port)
    {
        TableChain chain = _chain;
        TableStage[] stages = chain.Stages;
        TableStage first = chain.HasIdleStages ? chain : stages[0];
        int count = first == chain ? 1 : stages.Length;
        for (int sample = port.First(); sample != SamplePort.End; sample = port.Next(sample))
        {
            sample = first.Step(sample);
            for (int i = 1; i < count; i++)
            {
                sample = stages[i].Step(sample);
            }
        }
    }

    /// <summary>Returns every stage to rest. Never allocates.</summary>
    public void Reset() => _chain.Reset();
}
