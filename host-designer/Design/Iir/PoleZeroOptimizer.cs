using System.Numerics;
using NanoFilter.Design.Cascades;
using NanoFilter.Design.Numerics;
using NanoFilter.Design.Specs;
using NanoFilter.Design.Timing;

namespace NanoFilter.Design.Iir;

/// <summary>The iterative method under limits in time: it moves every pole and zero of a classical design.</summary>
/// <remarks>
/// Roots are moved in w = (z − 1) / (z + 1), by the logarithms of their frequency and damping, so every step is stable.
/// Zeros stay on the unit circle.
/// </remarks>
internal sealed class PoleZeroOptimizer
{
    private const int MaxOrder = 16;
    private const int MaxOrders = 4;

    // Each starting design gets a short run, and the best a longer one. These are evaluations for each dimension.
    private const int TrialEvaluations = 100,
        FurtherEvaluations = 400;

    // Higher orders are given up when one gains less than this share.
    private const double WorthwhileShare = 0.02;

    private readonly PoleZeroSet _start;
    private readonly (double Frequency, double Damping)[] _poles;
    private readonly double[] _notches;
    private readonly Complex[] _realZeros;

    // In a narrow band, frequencies must move by less.
    private readonly double _frequencyStep;

    private PoleZeroOptimizer(PoleZeroSet start)
    {
        // As polynomials in w, every two poles are w² + 2ζΩw + Ω², whether they are real or not.
        Biquad[] sections = Pairing.Of(_start = start, straddle: false);
        _poles =
        [
            .. from s in sections
            let frequency = Math.Sqrt((1 + s.A1 + s.A2) / (1 - s.A1 + s.A2))
            select (frequency, (1 - s.A2) / (1 - s.A1 + s.A2) / frequency),
        ];
        _notches = [.. start.Zeros.Where(IsUpper).Select(zero => Math.Tan(zero.Phase / 2))];
        _realZeros = [.. start.Zeros.Where(zero => !IsUpper(zero) && !IsUpper(-zero))];
        _frequencyStep = Math.Min(1, 3 * _poles.Average(pole => pole.Damping));
    }

    private int Dimensions => 2 * _poles.Length + _notches.Length;

    public static IEnumerable<TimedCandidate> TimedCandidates(Target target, DesignOptions options)
    {
        ClassicalDesigner[] starts = [new(new Elliptic(), target), new(new Chebyshev2(), target)];
        int least = starts[0].LeastOrder(),
            step = target.Type.Shape!.Transitions;

        // An odd order costs as much as the next.
        int[] orders = target.Spec.Order is { } given
            ? [given]
            : [.. Enumerable.Range(0, MaxOrders).Select(k => least + least % 2 + 2 * k)];
        double best = double.MaxValue;
        foreach (int poles in orders.Where(poles => poles >= least && poles <= MaxOrder && poles % step == 0))
        {
            if (Ranking.CostOfSize(isFir: false, poles, options) > options.CostCeiling || SearchScope.IsOutOfWork)
            {
                yield break;
            }

            SearchScope.Trying(SearchPhase.FloatingPoint, poles);
            PoleZeroObjective objective = Search(target, poles, starts.Select(start => start.Family(poles / step)));
            if (objective.ToCandidate(Iterative.Method.Name, options) is { } candidate)
            {
                yield return candidate;
            }

            if (
                objective.Best > best - WorthwhileShare
                || objective.Best <= objective.TargetScore && target.Spec.Minimize is not null
            )
            {
                yield break;
            }

            best = objective.Best;
        }
    }

    private static PoleZeroObjective Search(Target target, int poles, IEnumerable<IirFamily?> families)
    {
        var objective = new PoleZeroObjective(target, poles);
        var trials = (
            from family in families
            let incumbent = family?.Search(target).Incumbent
            where incumbent is not null
            let roots = new PoleZeroOptimizer(incumbent)
            let search = new CmaEs(moves => objective.Score(roots.Moved(moves)), new double[roots.Dimensions], 0.15)
            select (Search: search.Run(TrialEvaluations * roots.Dimensions, objective.TargetScore), roots.Dimensions)
        ).ToList();
        foreach ((CmaEs search, int dimensions) in trials.OrderBy(trial => trial.Search.BestCost).Take(1))
        {
            search.Run(FurtherEvaluations * dimensions, objective.TargetScore);
        }

        return objective;
    }

    private static bool IsUpper(Complex root) => root.Imaginary > 1e-9;

    private static Complex ToZ(Complex w) => (1 + w) / (1 - w);

    private PoleZeroSet Moved(double[] moves)
    {
        int next = 0;
        double Next(double step) => Math.Exp(Math.Clamp(step * moves[next++], -8, 8));
        List<Complex> poles = [];
        foreach ((double from, double damped) in _poles)
        {
            (double frequency, double damping) = (from * Next(_frequencyStep), damped * Next(1));
            Complex root = Complex.Sqrt(damping * damping - 1);
            poles.AddRange(ToZ(-frequency * (damping + root)), ToZ(-frequency * (damping - root)));
        }

        // An odd order's first section has one pole, and so keeps only the slower of its two.
        if (_start.Poles.Length % 2 == 1)
        {
            poles[0] = Math.Max(poles[0].Real, poles[1].Real);
            poles.RemoveAt(1);
        }

        List<Complex> zeros = [.. _realZeros];
        foreach (double notch in _notches)
        {
            Complex zero = ToZ(new Complex(0, notch * Next(_frequencyStep)));
            zeros.AddRange(zero, Complex.Conjugate(zero));
        }

        return _start with { Zeros = [.. zeros], Poles = [.. poles] };
    }
}
