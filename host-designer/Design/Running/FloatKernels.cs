using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using NanoFilter.Design.Numerics;

namespace NanoFilter.Design;

/// <summary>A FIR that keeps the outputs at n = M−1, 2M−1, …</summary>
internal sealed class FloatFir(double[] taps, int factor) : FloatKernel
{
    // As many sums as keep two multipliers busy.
    private const int TileVectors = 8;

    private readonly double[] _reversed = [.. Enumerable.Reverse(taps)];

    // The history, then the block. A last, partial tile reads and writes what earlier blocks left there.
    private readonly double[] _input = new double[taps.Length - 1 + BlockSamples],
        _output = new double[BlockSamples];
    private int _inputsSinceOutput;

    private int History => _reversed.Length - 1;

    public override int Process(Span<double> samples)
    {
        samples.CopyTo(_input.AsSpan(History));
        int kept = 0;
        if (factor == 1)
        {
            Convolve(kept = samples.Length);
        }

        for (int n = factor - 1 - _inputsSinceOutput; factor > 1 && n < samples.Length; n += factor)
        {
            _output[kept++] = Vectors.Dot(_reversed, _input.AsSpan(n));
        }

        _inputsSinceOutput = (_inputsSinceOutput + samples.Length) % factor;
        _input.AsSpan(samples.Length, History).CopyTo(_input);
        _output.AsSpan(0, kept).CopyTo(samples);
        return kept;
    }

    public override double Prime(double level)
    {
        _input.AsSpan(0, History).Fill(level);
        _inputsSinceOutput = 0;
        return level * _reversed.Sum();
    }

    // A lane for each output keeps the order of the sum, and so its bits, whatever the vector's width.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convolve(int count)
    {
        for (int first = 0; first < count; first += TileVectors * Vector<double>.Count)
        {
            Vector<double> s0 = default, s1 = default, s2 = default, s3 = default;
            Vector<double> s4 = default, s5 = default, s6 = default, s7 = default;
            ref double oldest = ref _input[first];
            foreach (double value in _reversed)
            {
                var tap = new Vector<double>(value);
                ref Vector<double> x = ref Unsafe.As<double, Vector<double>>(ref oldest);
                s0 = Vector.FusedMultiplyAdd(tap, x, s0);
                s1 = Vector.FusedMultiplyAdd(tap, Unsafe.Add(ref x, 1), s1);
                s2 = Vector.FusedMultiplyAdd(tap, Unsafe.Add(ref x, 2), s2);
                s3 = Vector.FusedMultiplyAdd(tap, Unsafe.Add(ref x, 3), s3);
                s4 = Vector.FusedMultiplyAdd(tap, Unsafe.Add(ref x, 4), s4);
                s5 = Vector.FusedMultiplyAdd(tap, Unsafe.Add(ref x, 5), s5);
                s6 = Vector.FusedMultiplyAdd(tap, Unsafe.Add(ref x, 6), s6);
                s7 = Vector.FusedMultiplyAdd(tap, Unsafe.Add(ref x, 7), s7);
                oldest = ref Unsafe.Add(ref oldest, 1);
            }

            Span<Vector<double>> y = MemoryMarshal.Cast<double, Vector<double>>(_output.AsSpan(first));
            (y[7], y[6], y[5], y[4], y[3], y[2], y[1], y[0]) = (s7, s6, s5, s4, s3, s2, s1, s0);
        }
    }
}

/// <summary>Sections in direct form I.</summary>
internal sealed class FloatIir(Biquad[] sections) : FloatKernel
{
    // Far above the subnormal numbers, which are slow.
    private const double Negligible = 1e-100;

    private readonly (double X1, double X2, double Y1, double Y2)[] _states = new (double, double, double, double)[
        sections.Length
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Process(Span<double> samples)
    {
        for (int i = 0; i < sections.Length; i++)
        {
            (double b0, double b1, double b2, double a1, double a2) = sections[i];
            (double x1, double x2, double y1, double y2) = _states[i];
            foreach (ref double sample in samples)
            {
                // Only the last step waits for the output before.
                double sum = Math.FusedMultiplyAdd(b0, sample, Math.FusedMultiplyAdd(b1, x1, b2 * x2)),
                    y = Math.FusedMultiplyAdd(-a1, y1, Math.FusedMultiplyAdd(-a2, y2, sum));
                if (Math.Abs(y) < Negligible)
                {
                    y = 0;
                }

                (x2, x1, y2, y1, sample) = (x1, sample, y1, y, y);
            }

            _states[i] = (x1, x2, y1, y2);
        }

        return samples.Length;
    }

    public override double Prime(double level)
    {
        foreach ((int i, Biquad s) in sections.Index())
        {
            // An integrator has no steady state but rest.
            double output = level == 0 ? 0 : level * (s.B0 + s.B1 + s.B2) / (1 + s.A1 + s.A2);
            (_states[i], level) = ((level, level, output, output), output);
        }

        return level;
    }
}
