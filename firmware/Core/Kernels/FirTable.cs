namespace NanoFilter.Firmware;

/// <summary>A FIR stage: the exact sum, rounded half up, saturated.</summary>
/// <remarks>
/// Each sample is stored twice, so the window never wraps. Everything is <c>long</c>, which costs nanoCLR no more
/// than <c>int</c>, while widening does.
/// </remarks>
internal sealed class FirTable : TableStage
{
    private const int Unroll = 8;

    private readonly long[] _taps;
    private readonly long[] _history;
    private readonly long _half;
    private readonly int _length;
    private readonly int _shift;
    private readonly int _symmetry;
    private int _newest = Unroll;

    public FirTable(int[] taps, int shift)
    {
        _length = taps.Length;
        _symmetry = Mirrors(taps, 1) ? 1 : Mirrors(taps, -1) ? -1 : 0;

        // Folding counts a centre tap twice. Doubling the others and shifting once more puts that right.
        int used = _symmetry == 0 ? _length : (_length + 1) / 2;
        _taps = new long[(used + Unroll - 1) / Unroll * Unroll];
        for (int i = 0; i < used; i++)
        {
            _taps[i] = _symmetry != 0 && 2 * i + 1 == _length ? taps[i] : 2 * taps[i];
        }

        _shift = shift + 1;
        _half = 1L << shift;

        // The zero taps that fill the last pass read a little past each end of the window.
        _history = new long[2 * (_length + Unroll)];
    }

    public override int Step(int sample)
    {
        // On nanoCLR a field costs four times a local.
        long[] taps = _taps, x = _history;
        int count = taps.Length, near = _newest - 1;
        if (near < Unroll)
        {
            near += _length;
        }

        _newest = near;
        int far = near + _length;
        x[near] = x[far--] = sample;

        long sum = _half;
        if (_symmetry > 0)
        {
            for (int i = 0; i < count; i += Unroll, near += Unroll, far -= Unroll)
            {
                sum += taps[i] * (x[near] + x[far])
                    + taps[i + 1] * (x[near + 1] + x[far - 1])
                    + taps[i + 2] * (x[near + 2] + x[far - 2])
                    + taps[i + 3] * (x[near + 3] + x[far - 3])
                    + taps[i + 4] * (x[near + 4] + x[far - 4])
                    + taps[i + 5] * (x[near + 5] + x[far - 5])
                    + taps[i + 6] * (x[near + 6] + x[far - 6])
                    + taps[i + 7] * (x[near + 7] + x[far - 7]);
            }
        }
        else if (_symmetry < 0)
        {
            for (int i = 0; i < count; i += Unroll, near += Unroll, far -= Unroll)
            {
                sum += taps[i] * (x[near] - x[far])
                    + taps[i + 1] * (x[near + 1] - x[far - 1])
                    + taps[i + 2] * (x[near + 2] - x[far - 2])
                    + taps[i + 3] * (x[near + 3] - x[far - 3])
                    + taps[i + 4] * (x[near + 4] - x[far - 4])
                    + taps[i + 5] * (x[near + 5] - x[far - 5])
                    + taps[i + 6] * (x[near + 6] - x[far - 6])
                    + taps[i + 7] * (x[near + 7] - x[far - 7]);
            }
        }
        else
        {
            for (int i = 0; i < count; i += Unroll, near += Unroll)
            {
                sum += taps[i] * x[near]
                    + taps[i + 1] * x[near + 1]
                    + taps[i + 2] * x[near + 2]
                    + taps[i + 3] * x[near + 3]
                    + taps[i + 4] * x[near + 4]
                    + taps[i + 5] * x[near + 5]
                    + taps[i + 6] * x[near + 6]
                    + taps[i + 7] * x[near + 7];
            }
        }

        sum >>= _shift;
        return sum > short.MaxValue ? short.MaxValue : sum < short.MinValue ? short.MinValue : (int)sum;
    }

    private static bool Mirrors(int[] taps, int sign)
    {
        for (int i = 0, j = taps.Length - 1; i <= j; i++, j--)
        {
            if (taps[i] != sign * taps[j])
            {
                return false;
            }
        }

        return true;
    }
}
