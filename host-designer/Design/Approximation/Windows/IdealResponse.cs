using NanoFilter.Design.Specs;

namespace NanoFilter.Design.Approximation;

/// <summary>Amplitudes made of straight pieces from 0 to π, and the start of their endless impulse responses.</summary>
internal static class IdealResponse
{
    /// <summary>The free taps: the Fourier integral of the pieces, in closed form.</summary>
    public static double[] Half(IEnumerable<Band> pieces, LinearPhase phase)
    {
        double[] half = new double[phase.Terms];
        foreach (Band piece in pieces.Where(piece => piece.High > piece.Low && !piece.IsStop))
        {
            SearchScope.Checkpoint();
            for (int k = 0; k < half.Length; k++)
            {
                half[k] += Integral(piece, phase.Offset(k), phase.IsAntisymmetric) / Math.PI;
            }
        }

        return half;
    }

    /// <summary>The integrals of the pieces times cos(kω), for k from 0: a weight's Toeplitz matrix.</summary>
    public static double[] Moments(Band[] pieces, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Checkpointed()
                .Select(k => pieces.Sum(piece => Integral(piece, k, sine: false))),
        ];

    /// <summary>The integral over a piece of its gain times cos(tω), or times sin(tω).</summary>
    public static double Integral(Band piece, double t, bool sine)
    {
        // Taken about the middle, so that a narrow piece loses no digits.
        double radius = (piece.High - piece.Low) / 2,
            x = t * radius;
        (double sin, double cos) = Math.SinCos(t * (piece.Low + radius));
        double sinc = x == 0 ? 1 : Math.Sin(x) / x;
        double even = (piece.GainAtHigh + piece.GainAtLow) * sinc;
        double tilt =
            Math.Abs(x) < 1e-2 ? x / 3 * (1 - x * x / 10)
            : piece.GainAtHigh == piece.GainAtLow ? 0
            : (sinc - Math.Cos(x)) / x;
        double odd = (piece.GainAtHigh - piece.GainAtLow) * tilt;
        return radius * (sine ? even * sin + odd * cos : even * cos - odd * sin);
    }

    /// <summary>Gains of 1 and 0 in turn, changing at each cutoff.</summary>
    public static AmplitudeGoal ByCutoff(Target target)
    {
        double[] edges = [0, .. target.Cutoffs, Math.PI];
        double Gain(int i) => target.Type.Shape!.Passes(i) ? 1 : 0;
        return new([.. edges.Skip(1).Select((high, i) => Flat(edges[i], high, Gain(i)))], IsRelative: false);
    }

    /// <summary>Each band's gain continues to a step, which lies a given share of the way across each gap.</summary>
    public static Band[] Stepped(AmplitudeGoal goal, double[] shares) => Joined(goal, (i, left, right) =>
        {
            double step = left.High + shares[i] * (right.Low - left.High);
            return [Flat(left.High, step, left.GainAtHigh), Flat(step, right.Low, right.GainAtLow)];
        });

    /// <summary>Straight lines cross the gaps, less a share at either end where the gain stays flat.</summary>
    public static Band[] Ramped(AmplitudeGoal goal, double inset) => Joined(goal, (_, left, right) =>
        {
            double low = double.Lerp(left.High, right.Low, inset),
                high = double.Lerp(right.Low, left.High, inset);
            (double from, double to) = (left.GainAtHigh, right.GainAtLow);
            return [Flat(left.High, low, from), new Band(low, high, from, to), Flat(high, right.Low, to)];
        });

    private static Band[] Joined(AmplitudeGoal goal, Func<int, Band, Band, Band[]> bridge)
    {
        (Band first, Band last) = (goal.Bands[0], goal.Bands[^1]);
        return goal.IsRelative
            ? [new Band(0, Math.PI, 0, Math.PI * first.GainAtLow)]
            :
            [
                Flat(0, first.Low, first.GainAtLow),
                first,
                .. goal.Bands.Skip(1).SelectMany((band, i) => bridge(i, goal.Bands[i], band).Append(band)),
                Flat(last.High, Math.PI, last.GainAtHigh),
            ];
    }

    private static Band Flat(double low, double high, double gain) => new(low, high, gain, gain);
}
