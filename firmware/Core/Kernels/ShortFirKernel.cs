namespace NanoFilter.Firmware;

/// <summary>A short FIR of 16-bit samples that is the whole filter. Each run starts from rest.</summary>
/// <remarks>
/// It owns the loop, so its taps and its line can stay in locals, at a fifth of the price of an array element. Tap tk
/// weighs ak, which is k samples old, and its mirror image bk. The a move up and the b move down, and a small ring
/// carries the samples from one to the other, however many taps there are.
/// </remarks>
internal sealed class ShortFirKernel : Kernel
{
    private const int MostTerms = 32;
    private const int Unroll = 8;
    private const int RingLength = 2 * MostTerms;

    private readonly long[] _taps = new long[MostTerms];
    private readonly long[] _ring = new long[RingLength];
    private readonly int _sign;
    private readonly int _eights;
    private readonly int _olderLag;
    private readonly int _shift;

    /// <remarks>A middle tap is its own mirror image and counts twice, so the others are doubled too.</remarks>
    public ShortFirKernel(int[] taps, int shift)
    {
        _sign = SignOf(taps);
        int terms = TermsOf(taps),
            last = taps.Length - 1;
        for (int lag = 0; lag < terms; lag++)
        {
            _taps[lag] = taps[lag] * (_sign != 0 && lag == last - lag ? 1 : 2);
        }

        _eights = (terms + Unroll - 1) / Unroll;
        _olderLag = taps.Length - Unroll * _eights;
        _shift = shift + 1;
    }

    /// <summary>The groups of eight terms in its sum.</summary>
    public int Eights => _eights;

    public bool IsFolded => _sign != 0;

    public static bool Suits(int[] taps) => TermsOf(taps) <= MostTerms;

    public override void Run(SamplePort port)
    {
        long[] t = _taps, ring = _ring;
        long t0 = t[0], t1 = t[1], t2 = t[2], t3 = t[3],
            t4 = t[4], t5 = t[5], t6 = t[6], t7 = t[7];
        long t8 = t[8], t9 = t[9], t10 = t[10], t11 = t[11],
            t12 = t[12], t13 = t[13], t14 = t[14], t15 = t[15];
        long t16 = t[16], t17 = t[17], t18 = t[18], t19 = t[19],
            t20 = t[20], t21 = t[21], t22 = t[22], t23 = t[23];
        long t24 = t[24], t25 = t[25], t26 = t[26], t27 = t[27],
            t28 = t[28], t29 = t[29], t30 = t[30], t31 = t[31];
        long a0 = 0, a1 = 0, a2 = 0, a3 = 0, a4 = 0, a5 = 0, a6 = 0, a7 = 0;
        long a8 = 0, a9 = 0, a10 = 0, a11 = 0, a12 = 0, a13 = 0, a14 = 0, a15 = 0;
        long a16 = 0, a17 = 0, a18 = 0, a19 = 0, a20 = 0, a21 = 0, a22 = 0, a23 = 0;
        long a24 = 0, a25 = 0, a26 = 0, a27 = 0, a28 = 0, a29 = 0, a30 = 0;
        long b0 = 0, b1 = 0, b2 = 0, b3 = 0, b4 = 0, b5 = 0, b6 = 0, b7 = 0;
        long b8 = 0, b9 = 0, b10 = 0, b11 = 0, b12 = 0, b13 = 0, b14 = 0, b15 = 0;
        long b16 = 0, b17 = 0, b18 = 0, b19 = 0, b20 = 0, b21 = 0, b22 = 0, b23 = 0;
        long b24 = 0, b25 = 0, b26 = 0, b27 = 0, b28 = 0, b29 = 0, b30 = 0, b31 = 0;
        int eights = _eights, lag = _olderLag, shift = _shift, at = 0;
        long sign = _sign, half = 1 << (shift - 1);
        System.Array.Clear(ring, 0, RingLength);
        for (int x = port.First(); x != SamplePort.End;)
        {
            if (sign != 0)
            {
                ring[--at & (RingLength - 1)] = x;
                long entering = ring[(at + lag) & (RingLength - 1)] * sign;
                b0 = b1; b1 = b2; b2 = b3; b3 = b4; b4 = b5; b5 = b6; b6 = b7;
                if (eights == 1) { b7 = entering; goto Sum; }
                b7 = b8; b8 = b9; b9 = b10; b10 = b11; b11 = b12; b12 = b13; b13 = b14; b14 = b15;
                if (eights == 2) { b15 = entering; goto Sum; }
                b15 = b16; b16 = b17; b17 = b18; b18 = b19; b19 = b20; b20 = b21; b21 = b22; b22 = b23;
                if (eights == 3) { b23 = entering; goto Sum; }
                b23 = b24; b24 = b25; b25 = b26; b26 = b27; b27 = b28; b28 = b29; b29 = b30; b30 = b31;
                b31 = entering;
            }

        Sum:
            long sum = half;
            switch (eights)
            {
                case 4:
                    sum += t31 * ((a30) + b31) + t30 * ((a30 = a29) + b30)
                        + t29 * ((a29 = a28) + b29) + t28 * ((a28 = a27) + b28)
                        + t27 * ((a27 = a26) + b27) + t26 * ((a26 = a25) + b26)
                        + t25 * ((a25 = a24) + b25) + t24 * ((a24 = a23) + b24);
                    goto case 3;
                case 3:
                    sum += t23 * ((a23 = a22) + b23) + t22 * ((a22 = a21) + b22)
                        + t21 * ((a21 = a20) + b21) + t20 * ((a20 = a19) + b20)
                        + t19 * ((a19 = a18) + b19) + t18 * ((a18 = a17) + b18)
                        + t17 * ((a17 = a16) + b17) + t16 * ((a16 = a15) + b16);
                    goto case 2;
                case 2:
                    sum += t15 * ((a15 = a14) + b15) + t14 * ((a14 = a13) + b14)
                        + t13 * ((a13 = a12) + b13) + t12 * ((a12 = a11) + b12)
                        + t11 * ((a11 = a10) + b11) + t10 * ((a10 = a9) + b10)
                        + t9 * ((a9 = a8) + b9) + t8 * ((a8 = a7) + b8);
                    goto case 1;
                case 1:
                    sum += t7 * ((a7 = a6) + b7) + t6 * ((a6 = a5) + b6)
                        + t5 * ((a5 = a4) + b5) + t4 * ((a4 = a3) + b4)
                        + t3 * ((a3 = a2) + b3) + t2 * ((a2 = a1) + b2)
                        + t1 * ((a1 = a0) + b1) + t0 * ((a0 = x) + b0);
                    break;
            }

            sum >>= shift;
            x = port.Next((short)sum == sum ? (int)sum : sum < 0 ? short.MinValue : short.MaxValue);
        }
    }

    private static int SignOf(int[] taps) => taps.Length > Unroll ? FirCoefficients.MirrorSignOf(taps) : 0;

    private static int TermsOf(int[] taps) => SignOf(taps) == 0 ? taps.Length : (taps.Length + 1) / 2;
}
