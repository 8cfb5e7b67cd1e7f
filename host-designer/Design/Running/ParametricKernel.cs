using System.Numerics;
using System.Runtime.CompilerServices;
using NanoFilter.Design.Portable;

namespace NanoFilter.Design;

/// <summary>Runs a stage a sample at a time, on the firmware's own arithmetic.</summary>
internal sealed class ParametricKernel<TSample>(ParametricStage stage) : StageKernel<TSample>
    where TSample : unmanaged, IBinaryInteger<TSample>
{
    private readonly TableStage _state = stage.CreateState();
    private readonly int _factor = stage.Factor;
    private int _inputsSinceOutput;

    public override bool Decimates => _factor > 1;

    public override int OutputsFor(int inputs) => (int)(((long)_inputsSinceOutput + inputs) / _factor);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Process(Span<TSample> samples, Span<bool> clipped)
    {
        TableStage state = _state;
        int made = 0;
        foreach (TSample sample in samples)
        {
            int output = state.Step(int.CreateTruncating(sample));
            if (output != TableStage.NoOutput)
            {
                clipped[made] |= state.HasClipped;
                state.HasClipped = false;
                samples[made++] = TSample.CreateTruncating(output);
            }
        }

        _inputsSinceOutput = (_inputsSinceOutput + samples.Length) % _factor;
    }

    public override TSample Prime(TSample level)
    {
        int output = _state.Prime(int.CreateTruncating(level));
        (_inputsSinceOutput, _state.HasClipped) = (0, false);
        return TSample.CreateTruncating(output);
    }
}
