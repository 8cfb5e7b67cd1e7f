using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace NanoFilter.Design;

internal static class FirKernel
{
    public static StageKernel Create(FirStage stage, VectorPath path) => path switch
    {
        VectorPath.Avx512 => new FirKernel<Avx512FirLanes, Vector512<int>>(stage),
        VectorPath.Avx2 => new FirKernel<Avx2FirLanes, Vector256<int>>(stage),
        _ => new FirKernel<PortableFirLanes, Vector128<int>>(stage),
    };
}

/// <summary>A FIR stage with the exact sum, rounded half up and saturated, many outputs at a time.</summary>
/// <remarks>Each run of the <see cref="FirPlan"/> is summed in 32 bits, and then added to a wider total.</remarks>
internal sealed class FirKernel<TLanes, TVector>(FirStage stage) : StageKernel
    where TLanes : struct, IFirLanes<TVector>
    where TVector : struct
{
    private readonly FirPlan _plan = new(stage.Taps.AsSpan());
    private readonly int _history = stage.Taps.Length - 1, _shift = stage.Shift;

    // The history, then the block. A last, partial tile reads and writes past the block, into the slack.
    private readonly short[] _input = new short[stage.Taps.Length + BlockSamples + TileSamples];
    private readonly short[] _output = new short[BlockSamples + TileSamples];

    private static int VectorSamples => Unsafe.SizeOf<TVector>() / sizeof(short);

    private static int TileSamples => 2 * VectorSamples;

    public override void Process(Span<short> samples, Span<bool> clipped)
    {
        samples.CopyTo(_input.AsSpan(_history));
        Convolve(clipped[..samples.Length]);
        _output.AsSpan(0, samples.Length).CopyTo(samples);
        _input.AsSpan(samples.Length, _history).CopyTo(_input);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Flag(TVector excess, Span<bool> clipped, int first)
    {
        ReadOnlySpan<int> lanes = MemoryMarshal.Cast<TVector, int>(new ReadOnlySpan<TVector>(in excess));
        for (int lane = 0; lane < lanes.Length && first + 2 * lane < clipped.Length; lane++)
        {
            clipped[first + 2 * lane] |= lanes[lane] != 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convolve(Span<bool> clipped)
    {
        FirPlan.Step[] steps = _plan.Steps;
        int half = 1 << (_shift - 1);
        for (int first = 0; first < clipped.Length; first += TileSamples)
        {
            ref short window = ref _input[first];
            Total even0 = new(half), odd0 = even0, even1 = even0, odd1 = even0;
            int index = 0;
            foreach (int runEnd in _plan.RunEnds)
            {
                TVector evenRun0 = default, oddRun0 = default, evenRun1 = default, oddRun1 = default;
                for (; index < runEnd; index++)
                {
                    ref FirPlan.Step step = ref steps[index];
                    ref TVector pairs = ref Unsafe.As<short, TVector>(ref Unsafe.Add(ref window, step.Offset));
                    TVector pairs0 = pairs, pairs1 = Unsafe.Add(ref pairs, 1);
                    TVector evenTaps = TLanes.Broadcast(step.EvenTaps), oddTaps = TLanes.Broadcast(step.OddTaps);
                    evenRun0 = TLanes.AddProducts(evenRun0, pairs0, evenTaps);
                    oddRun0 = TLanes.AddProducts(oddRun0, pairs0, oddTaps);
                    evenRun1 = TLanes.AddProducts(evenRun1, pairs1, evenTaps);
                    oddRun1 = TLanes.AddProducts(oddRun1, pairs1, oddTaps);
                }

                even0.Add(evenRun0);
                odd0.Add(oddRun0);
                even1.Add(evenRun1);
                odd1.Add(oddRun1);
            }

            Store(even0.ShiftRight(_shift), odd0.ShiftRight(_shift), clipped, first);
            Store(even1.ShiftRight(_shift), odd1.ShiftRight(_shift), clipped, first + VectorSamples);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(TVector even, TVector odd, Span<bool> clipped, int first)
    {
        TVector evenHeld = TLanes.Saturate(even), oddHeld = TLanes.Saturate(odd);
        Unsafe.As<short, TVector>(ref _output[first]) = TLanes.Add(TLanes.LowHalf(evenHeld), TLanes.ShiftLeft(oddHeld, 16));
        TVector evenExcess = TLanes.Subtract(even, evenHeld), oddExcess = TLanes.Subtract(odd, oddHeld);
        if (TLanes.AnyNonZero(evenExcess, oddExcess))
        {
            Flag(evenExcess, clipped, first);
            Flag(oddExcess, clipped, first + 1);
        }
    }

    /// <summary>Sums of up to 44 bits in 32-bit lanes, as high · 2^16 + low.</summary>
    private struct Total
    {
        private TVector _high, _low;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Total(int start)
        {
            _high = TLanes.Broadcast(start >> 16);
            _low = TLanes.Broadcast(start & 0xFFFF);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(TVector run)
        {
            _high = TLanes.Add(_high, TLanes.ShiftRight(run, 16));
            _low = TLanes.Add(_low, TLanes.LowHalf(run));
        }

        /// <summary>Exact where the result fits 16 bits; elsewhere it is out of range on the right side.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly TVector ShiftRight(int shift)
        {
            TVector high = TLanes.Add(_high, TLanes.ShiftRight(_low, 16));
            return shift >= 16
                ? TLanes.ShiftRight(high, shift - 16)
                : TLanes.ShiftRight(TLanes.Add(TLanes.ShiftLeft(TLanes.Saturate(high), 16), TLanes.LowHalf(_low)), shift);
        }
    }
}
