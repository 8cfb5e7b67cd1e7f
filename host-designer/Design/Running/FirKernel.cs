using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace NanoFilter.Design;

internal static class FirKernel
{
    public static string? ProblemWith(FirStage stage) =>
        stage.Length > Limits.MaxTaps ? $"has {stage.Length} taps, over the limit of {Limits.MaxTaps}"
        : stage.Shift is < Limits.MinFirShift or > Limits.MaxFirShift
            ? $"has a shift of {stage.Shift}, outside {Limits.MinFirShift} to {Limits.MaxFirShift}"
        : stage.Decimation is < 1 or > Limits.MaxDecimation
            ? $"decimates by {stage.Decimation}, outside 1 to {Limits.MaxDecimation}"
        : null;

    public static StageKernel<TSample> Create<TSample>(FirStage stage, VectorPath path)
        where TSample : unmanaged, IBinaryInteger<TSample> =>
        typeof(TSample) == typeof(short) && stage.Decimation == 1
            ? (StageKernel<TSample>)(object)Tiled(stage, path)
            : new DotFirKernel<TSample>(stage);

    private static StageKernel<short> Tiled(FirStage stage, VectorPath path) =>
        path switch
        {
            VectorPath.Avx512 => new FirKernel<Avx512FirLanes, Vector512<int>>(stage),
            VectorPath.Avx2 => new FirKernel<Avx2FirLanes, Vector256<int>>(stage),
            _ => new FirKernel<PortableFirLanes, Vector128<int>>(stage),
        };
}

/// <summary>A 16-bit FIR at one rate, with the exact sum, rounded half up and saturated.</summary>
/// <remarks>
/// A tile is four vectors of samples, so that each pair of taps is loaded once for eight multiplications. Each run of
/// the <see cref="TapSchedule"/> is summed in 32 bits, and the runs are then added in more.
/// </remarks>
internal sealed class FirKernel<TLanes, TVector> : StageKernel<short>
    where TLanes : struct, IFirLanes<TVector>
    where TVector : struct
{
    private const int TileVectors = 4,
        SumsInARun = 2 * TileVectors;

    private readonly TapSchedule _plan;
    private readonly int _history,
        _shift;
    private readonly short[] _input,
        _output;

    // For each run, the sums for the even and the odd outputs of each vector in the tile.
    private readonly TVector[] _sums;

    public FirKernel(FirStage stage)
    {
        _plan = new TapSchedule(stage.Taps.AsSpan());
        (_history, _shift) = (stage.Taps.Length - 1, stage.Shift);
        _sums = new TVector[_plan.RunEnds.Length * SumsInARun];

        // The history, then the block. A last, partial tile reads and writes past the block, into the slack.
        _input = new short[stage.Taps.Length + StageKernel.BlockSamples + TileSamples];
        _output = new short[StageKernel.BlockSamples + TileSamples];
    }

    private static int VectorSamples => Unsafe.SizeOf<TVector>() / sizeof(short);

    private static int TileSamples => TileVectors * VectorSamples;

    public override void Process(Span<short> samples, Span<bool> clipped)
    {
        samples.CopyTo(_input.AsSpan(_history));
        for (int first = 0; first < samples.Length; first += TileSamples)
        {
            SumRuns(ref _input[first]);
            StoreTile(clipped[..samples.Length], first);
        }

        _output.AsSpan(0, samples.Length).CopyTo(samples);
        _input.AsSpan(samples.Length, _history).CopyTo(_input);
    }

    public override void Reset() => _input.AsSpan(0, _history).Clear();

    public override short Prime(short level)
    {
        _input.AsSpan(0, _history).Fill(level);
        Span<short> output = [level];
        Process(output, stackalloc bool[1]);
        return output[0];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Flag(TVector evenExcess, TVector oddExcess, Span<bool> clipped, int first)
    {
        ReadOnlySpan<int> even = MemoryMarshal.Cast<TVector, int>(new ReadOnlySpan<TVector>(in evenExcess));
        ReadOnlySpan<int> odd = MemoryMarshal.Cast<TVector, int>(new ReadOnlySpan<TVector>(in oddExcess));
        for (int i = 0; i < VectorSamples && first + i < clipped.Length; i++)
        {
            clipped[first + i] |= (i % 2 == 0 ? even : odd)[i / 2] != 0;
        }
    }

    /// <summary>Shifts a sum of up to 44 bits. A result past 16 bits is inexact, but saturates rightly.</summary>
    /// <param name="wrapped">The sum of the runs, modulo 2^32.</param>
    /// <param name="coarse">The sum of the runs, each shifted right by 16 bits.</param>
    /// <param name="shift">From 1 to 30.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Shifted(TVector wrapped, TVector coarse, int shift)
    {
        // What the coarse sum dropped is below 2^30, so the wrapped sum gives it exactly.
        TVector dropped = TLanes.Subtract(wrapped, TLanes.ShiftLeft(coarse, 16));
        TVector high = TLanes.Add(coarse, TLanes.ShiftRight(dropped, 16));
        return shift >= 16
            ? TLanes.ShiftRight(high, shift - 16)
            : TLanes.ShiftRight(
                TLanes.Add(TLanes.ShiftLeft(TLanes.Saturate(high), 16), TLanes.LowHalf(dropped)),
                shift
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SumRuns(ref short window)
    {
        Span<TVector> sums = _sums;
        int start = 0;
        foreach (int end in _plan.RunEnds)
        {
            TVector even0 = default,
                even1 = default,
                even2 = default,
                even3 = default;
            TVector odd0 = default,
                odd1 = default,
                odd2 = default,
                odd3 = default;
            foreach (ref TapSchedule.Step step in _plan.Steps.AsSpan(start, end - start))
            {
                ref TVector pairs = ref Unsafe.As<short, TVector>(ref Unsafe.Add(ref window, step.Offset));
                TVector evenTaps = TLanes.Broadcast(step.EvenTaps),
                    oddTaps = TLanes.Broadcast(step.OddTaps);
                TVector x0 = pairs,
                    x1 = Unsafe.Add(ref pairs, 1),
                    x2 = Unsafe.Add(ref pairs, 2),
                    x3 = Unsafe.Add(ref pairs, 3);
                even0 = TLanes.AddProducts(even0, x0, evenTaps);
                odd0 = TLanes.AddProducts(odd0, x0, oddTaps);
                even1 = TLanes.AddProducts(even1, x1, evenTaps);
                odd1 = TLanes.AddProducts(odd1, x1, oddTaps);
                even2 = TLanes.AddProducts(even2, x2, evenTaps);
                odd2 = TLanes.AddProducts(odd2, x2, oddTaps);
                even3 = TLanes.AddProducts(even3, x3, evenTaps);
                odd3 = TLanes.AddProducts(odd3, x3, oddTaps);
            }

            (sums[7], sums[6], sums[5], sums[4]) = (odd3, even3, odd2, even2);
            (sums[3], sums[2], sums[1], sums[0]) = (odd1, even1, odd0, even0);
            sums = sums[SumsInARun..];
            start = end;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void StoreTile(Span<bool> clipped, int first)
    {
        TVector[] sums = _sums;
        int shift = _shift;
        for (int column = 0; column < SumsInARun; column += 2, first += VectorSamples)
        {
            TVector even = TLanes.Broadcast(1 << (shift - 1)),
                odd = even,
                evenCoarse = default,
                oddCoarse = default;
            for (int i = column; i + 1 < sums.Length; i += SumsInARun)
            {
                TVector evenRun = sums[i],
                    oddRun = sums[i + 1];
                even = TLanes.Add(even, evenRun);
                odd = TLanes.Add(odd, oddRun);
                evenCoarse = TLanes.Add(evenCoarse, TLanes.ShiftRight(evenRun, 16));
                oddCoarse = TLanes.Add(oddCoarse, TLanes.ShiftRight(oddRun, 16));
            }

            even = Shifted(even, evenCoarse, shift);
            odd = Shifted(odd, oddCoarse, shift);
            TVector evenHeld = TLanes.Saturate(even),
                oddHeld = TLanes.Saturate(odd);
            Unsafe.As<short, TVector>(ref _output[first]) = TLanes.Add(
                TLanes.LowHalf(evenHeld),
                TLanes.ShiftLeft(oddHeld, 16)
            );
            TVector evenExcess = TLanes.Subtract(even, evenHeld),
                oddExcess = TLanes.Subtract(odd, oddHeld);
            if (TLanes.AnyNonZero(evenExcess, oddExcess))
            {
                Flag(evenExcess, oddExcess, clipped, first);
            }
        }
    }
}
