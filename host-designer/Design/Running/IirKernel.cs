using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace NanoFilter.Design;

internal static class IirKernel
{
    public static string? ProblemWith(IirStage stage) =>
        stage.Sections.All(section => section.FitsKernel)
            ? null
            : "has a section whose coefficients or shifts are too large for the 64-bit sum";
}

/// <summary>
/// An IIR stage: widens samples by the guard bits, runs the sections in groups that fill a vector, and rounds back.
/// </summary>
internal sealed class IirKernel<TSample> : StageKernel<TSample>
    where TSample : unmanaged, IBinaryInteger<TSample>
{
    private readonly List<SectionKernel[]> _groups = [];
    private readonly int[] _signal = new int[StageKernel.BlockSamples];

    public IirKernel(IirStage stage, VectorPath path)
    {
        var passThrough = new Section(1, 0, 0, 0, 0, 0, 0);
        int widest = path switch
        {
            VectorPath.Avx512 => 8,
            VectorPath.Avx2 => 4,
            _ => 2,
        };
        for (int first = 0; first < stage.Sections.Length; first += widest)
        {
            // A lone section is quickest without vectors, and four fill an AVX2 register.
            int count = Math.Min(widest, stage.Sections.Length - first);
            var group = new SectionKernel[
                count == 1 ? 1
                : count <= 4 ? Math.Min(4, widest)
                : 8
            ];
            for (int lane = 0; lane < group.Length; lane++)
            {
                group[lane] = new SectionKernel(lane < count ? stage.Sections[first + lane] : passThrough);
            }

            _groups.Add(group);
        }
    }

    // A wider sample takes its bits from the guard, so the sections see the same full scale.
    private static int GuardBits => Section.GuardBitsAt(SampleBits);

    private static int Half => 1 << (GuardBits - 1);

    public override void Process(Span<TSample> samples, Span<bool> clipped)
    {
        Span<int> signal = _signal.AsSpan(0, samples.Length);
        Widen(samples, signal);
        foreach (SectionKernel[] group in _groups)
        {
            switch (group.Length)
            {
                case 8:
                    SectionPipeline<Avx512IirLanes, Vector512<long>>.Process(group, signal, clipped);
                    break;
                case 4:
                    SectionPipeline<Avx2IirLanes, Vector256<long>>.Process(group, signal, clipped);
                    break;
                case 2:
                    SectionPipeline<PortableIirLanes, Vector128<long>>.Process(group, signal, clipped);
                    break;
                default:
                    group[0].Process(signal, clipped);
                    break;
            }
        }

        Narrow(signal, samples, clipped);
    }

    public override void Reset()
    {
        foreach (SectionKernel[] group in _groups)
        {
            Array.ForEach(group, section => section.Reset());
        }
    }

    public override TSample Prime(TSample level)
    {
        long signal = _groups
            .SelectMany(group => group)
            .Aggregate(long.CreateTruncating(level) << GuardBits, (input, section) => section.Prime(input));
        return Saturate((signal + Half) >> GuardBits);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen(ReadOnlySpan<TSample> samples, Span<int> signal)
    {
        int n = 0;
        for (; typeof(TSample) == typeof(short) && n + 8 <= samples.Length; n += 8)
        {
            Vector128<short> eight = Vector128.Create(MemoryMarshal.Cast<TSample, short>(samples[n..]));
            (Vector128.WidenLower(eight) << GuardBits).CopyTo(signal[n..]);
            (Vector128.WidenUpper(eight) << GuardBits).CopyTo(signal[(n + 4)..]);
        }

        for (; n < samples.Length; n++)
        {
            signal[n] = int.CreateTruncating(samples[n]) << GuardBits;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Narrow(ReadOnlySpan<int> signal, Span<TSample> samples, Span<bool> clipped)
    {
        Vector128<int> half = Vector128.Create(Half),
            bias = Vector128.Create(-short.MinValue);
        for (int n = 0; n < signal.Length;)
        {
            if (typeof(TSample) == typeof(short) && n + 8 <= signal.Length)
            {
                Vector128<int> low = (Vector128.Create(signal[n..]) + half) >> GuardBits;
                Vector128<int> high = (Vector128.Create(signal[(n + 4)..]) + half) >> GuardBits;
                if (((low + bias) | (high + bias)) >>> 16 == Vector128<int>.Zero)
                {
                    Vector128.Narrow(low, high).CopyTo(MemoryMarshal.Cast<TSample, short>(samples[n..]));
                    n += 8;
                    continue;
                }
            }

            for (int end = Math.Min(n + 8, signal.Length); n < end; n++)
            {
                samples[n] = Saturate((signal[n] + Half) >> GuardBits, ref clipped[n]);
            }
        }
    }
}
