using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.IntegralTransforms;

namespace NanoFilter.Design.Approximation;

/// <summary>One of the four linear-phase types, at one length.</summary>
/// <remarks>
/// Designers work on <i>half</i> of the taps, counted from the centre back to the first. The amplitude A(ω) is the
/// response without its delay, and without the factor j if antisymmetric: a sum of cosines or of sines, which equals
/// <see cref="Factor"/> times a polynomial in cos ω. The four factors are those of pm-remez's <c>adjust_weights</c>,
/// after McClellan, Parks and Rabiner.
/// </remarks>
internal readonly record struct LinearPhase(int Length, bool IsAntisymmetric)
{
    /// <summary>How many taps are free.</summary>
    public int Terms => IsAntisymmetric ? Length / 2 : (Length + 1) / 2;

    /// <summary>Whether the gain at half the sample rate is zero, whatever the taps.</summary>
    public bool IsZeroAtNyquist => IsEven != IsAntisymmetric;

    private bool IsEven => Length % 2 == 0;

    /// <summary>The same type with another number of free taps.</summary>
    public LinearPhase WithTerms(int terms) => this with { Length = Length + 2 * (terms - Terms) };

    /// <summary>How many samples a free tap lies from the centre.</summary>
    public double Offset(int term) =>
        term
        + (
            IsEven ? 0.5
            : IsAntisymmetric ? 1
            : 0
        );

    /// <summary>How often a free tap occurs among all the taps.</summary>
    public int Copies(int term) => Offset(term) == 0 ? 1 : 2;

    /// <summary>The amplitude that a free tap of 1 gives.</summary>
    public double Basis(int term, double omega) =>
        Copies(term) * (IsAntisymmetric ? Math.Sin(Offset(term) * omega) : Math.Cos(Offset(term) * omega));

    /// <summary>The factor that all amplitudes of this type share.</summary>
    public double Factor(double omega) => IsZeroAtNyquist && omega == Math.PI ? 0 : Basis(0, omega) / Copies(0);

    /// <summary>All the taps. Where <paramref name="half"/> is too short, the outer ones are zero.</summary>
    public T[] Unfold<T>(T[] half)
        where T : INumber<T>
    {
        var taps = new T[Length];
        for (int k = 0; k < half.Length; k++)
        {
            taps[Length - Terms + k] = IsAntisymmetric ? T.Zero - half[k] : half[k];
            taps[Terms - 1 - k] = half[k];
        }

        return taps;
    }

    public double[] Fold(IEnumerable<double> taps) => [.. taps.Take(Terms).Reverse()];

    /// <summary>The free taps, from amplitudes at 2πj / period for j up to period / 2. Needs period ≥ Length.</summary>
    public double[] FromSamples(double[] amplitudes, int period)
    {
        var spectrum = new Complex[period];
        for (int j = 0; j < amplitudes.Length; j++)
        {
            double copies = j == 0 || 2 * j == period ? 1 : 2;
            spectrum[j] = Complex.FromPolarCoordinates(
                copies * amplitudes[j] / period,
                2 * Math.PI * j * Offset(0) / period
            );
        }

        Fourier.Inverse(spectrum, FourierOptions.NoScaling);
        bool sines = IsAntisymmetric;
        return [.. spectrum.Take(Terms).Select(value => sines ? value.Imaginary : value.Real)];
    }

    /// <summary>A(ω) / <see cref="Factor"/> at each frequency.</summary>
    /// <remarks>
    /// Clenshaw's recurrence in Reinsch's form, which stays accurate near 0 and π. Each frequency has a lane of its
    /// own, so the vector width cannot change a bit.
    /// </remarks>
    public double[] Polynomial(double[] half, double[] omegas)
    {
        int lanes = Vector<double>.Count,
            size = omegas.Length + 2 * lanes;
        double[] side = new double[size],
            gap = new double[size],
            slope = new double[size],
            sum = new double[size];
        for (int i = 0; i < omegas.Length; i++)
        {
            side[i] = omegas[i] <= Math.PI / 2 ? 1 : -1;
            double root = side[i] > 0 ? Math.Sin(omegas[i] / 2) : Math.Cos(omegas[i] / 2);
            gap[i] = -4 * side[i] * root * root;
        }

        for (int i = 0; i < omegas.Length; i += 2 * lanes)
        {
            SearchScope.Checkpoint(i);
            Recur(half, side.AsSpan(i), gap.AsSpan(i), slope.AsSpan(i), sum.AsSpan(i));
        }

        double[] values = new double[omegas.Length];
        for (int i = 0; i < values.Length; i++)
        {
            double first = Copies(0) * half[0] / 2 + gap[i] * sum[i] + side[i] * slope[i];
            double share =
                IsEven ? side[i] + (IsAntisymmetric ? 1 : -1)
                : IsAntisymmetric ? side[i]
                : -gap[i] / 2;
            values[i] = 2 * (first + share * sum[i]);
        }

        return values;
    }

    // Two vectors at a time, to hide the latency of each step.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Recur(double[] half, Span<double> side, Span<double> gap, Span<double> slope, Span<double> sum)
    {
        int lanes = Vector<double>.Count;
        Vector<double> side0 = new(side),
            side1 = new(side[lanes..]),
            gap0 = new(gap),
            gap1 = new(gap[lanes..]);
        Vector<double> slope0 = default,
            slope1 = default,
            sum0 = default,
            sum1 = default;
        for (int k = half.Length - 1; k >= 1; k--)
        {
            var tap = new Vector<double>(half[k]);
            slope0 = tap + side0 * slope0 + gap0 * sum0;
            slope1 = tap + side1 * slope1 + gap1 * sum1;
            sum0 = slope0 + side0 * sum0;
            sum1 = slope1 + side1 * sum1;
        }

        slope0.CopyTo(slope);
        slope1.CopyTo(slope[lanes..]);
        sum0.CopyTo(sum);
        sum1.CopyTo(sum[lanes..]);
    }
}
