using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NanoFilter.Design;

/// <summary>Runs as many sections as a vector has lanes, each a few samples behind the one before it.</summary>
/// <remarks>
/// The signal is filtered in place. At the start of a block the earlier sections run ahead by themselves, and at its
/// end the later ones catch up, so that the pipeline adds no delay and leaves each section's state complete.
/// </remarks>
internal static class SectionPipeline<TLanes, TVector>
    where TLanes : struct, IIirLanes<TVector>
    where TVector : struct
{
    // With a lag of 1 each step would wait for the move between lanes; at 3 only a section's own feedback is waited
    // for.
    private const int Lag = 3;

    private static int Lanes => Unsafe.SizeOf<TVector>() / sizeof(long);

    private static int Lead => (Lanes - 1) * Lag;

    public static void Process(SectionKernel[] sections, Span<int> signal, Span<bool> clipped)
    {
        bool isLong = signal.Length > Lead;
        for (int lane = 0; lane < Lanes; lane++)
        {
            sections[lane].Process(isLong ? signal[..(Lead - lane * Lag)] : signal, clipped);
        }

        if (isLong)
        {
            RunTogether(sections, signal, clipped);
            for (int lane = 1; lane < Lanes; lane++)
            {
                int behind = signal.Length - lane * Lag;
                sections[lane].Process(signal[behind..], clipped[behind..]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RunTogether(SectionKernel[] sections, Span<int> signal, Span<bool> clipped)
    {
        // Rows 0 to 4 are the coefficients, 5 to 9 the state, and 10 the output three samples back.
        Span<long> cells = stackalloc long[11 * Lanes];
        Gather(sections, signal, cells);
        Span<TVector> rows = MemoryMarshal.Cast<long, TVector>(cells);
        TVector b0 = rows[0],
            b1 = rows[1],
            b2 = rows[2],
            a1 = rows[3],
            a2 = rows[4];
        TVector v1 = rows[5],
            v2 = rows[6],
            w1 = rows[7],
            w2 = rows[8],
            carry = rows[9],
            w3 = rows[10];
        TVector limit = TLanes.Broadcast(SectionKernel.SumLimit),
            outside = TLanes.Broadcast(-2 * SectionKernel.SumLimit);
        TVector fraction = TLanes.Broadcast(SectionKernel.FractionMask);
        for (int n = Lead; n < signal.Length; n++)
        {
            // The terms that are ready last are added last.
            TVector v = TLanes.Feed(w3, signal[n]);
            TVector sum = TLanes.Add(
                TLanes.Add(TLanes.Multiply(b2, v2), TLanes.Multiply(b1, v1)),
                TLanes.Multiply(a2, w2)
            );
            sum = TLanes.Add(TLanes.Add(TLanes.Add(sum, TLanes.Multiply(b0, v)), carry), TLanes.Multiply(a1, w1));
            carry = TLanes.And(sum, fraction);
            if (TLanes.AnyBits(TLanes.Add(sum, limit), outside))
            {
                TVector held = TLanes.Clamp(sum, limit);
                carry = TLanes.IfEqual(held, sum, carry, TLanes.Broadcast(SectionKernel.Half));
                for (uint lanes = TLanes.Differences(held, sum) & ((1u << Lanes) - 1); lanes != 0; lanes &= lanes - 1)
                {
                    clipped[n - BitOperations.TrailingZeroCount(lanes) * Lag] = true;
                }

                sum = held;
            }

            (v2, v1, w3, w2, w1) = (v1, v, w2, w1, TLanes.Whole(sum));
            signal[n - Lead] = TLanes.Last(w1);
        }

        (rows[5], rows[6], rows[7], rows[8], rows[9], rows[10]) = (v1, v2, w1, w2, carry, w3);
        Scatter(cells, sections, signal);
    }

    private static void Gather(SectionKernel[] sections, ReadOnlySpan<int> signal, Span<long> cells)
    {
        for (int lane = 0; lane < Lanes; lane++)
        {
            for (int i = 0; i < 5; i++)
            {
                cells[i * Lanes + lane] = sections[lane].Coefficients[i];
                cells[(5 + i) * Lanes + lane] = sections[lane].State[i];
            }

            cells[10 * Lanes + lane] = lane + 1 < Lanes ? signal[Lead - (lane + 1) * Lag] : 0;
        }
    }

    // A lane's last three outputs have not reached the next lane yet, so they go back into the signal.
    private static void Scatter(ReadOnlySpan<long> cells, SectionKernel[] sections, Span<int> signal)
    {
        for (int lane = 0; lane < Lanes; lane++)
        {
            long[] state = sections[lane].State;
            for (int i = 0; i < 5; i++)
            {
                state[i] = (int)cells[(5 + i) * Lanes + lane];
            }

            if (lane + 1 < Lanes)
            {
                int end = signal.Length - lane * Lag;
                (signal[end - 1], signal[end - 2], signal[end - 3]) = (
                    (int)state[2],
                    (int)state[3],
                    (int)cells[10 * Lanes + lane]
                );
            }
        }
    }
}
