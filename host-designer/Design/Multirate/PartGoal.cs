using NanoFilter.Design.Approximation;
using NanoFilter.Design.Quantization;

namespace NanoFilter.Design.Multirate;

/// <summary>What one stage of a decimator must do, given the others, and its best taps at any size.</summary>
internal abstract class PartGoal(StageSpec spec, WorkBudget work)
{
    // A quick search that misses by more than this is not followed by a thorough one.
    private const double ThoroughSearchRatio = 1.2;
    private const double Thorough = 4;

    /// <summary>By about how much one more of size lowers the logarithm of the error.</summary>
    public abstract double GainPerStep { get; }

    protected StageSpec Spec => spec;

    /// <summary>The error at which an integer search may stop.</summary>
    protected virtual double GoodEnough => 1 - 1e-4;

    protected virtual bool MayRescale => spec.Shift is null;

    /// <summary>The worst share of an allowed error that taps use.</summary>
    public abstract double ErrorRatioOf(PartTaps taps);

    public PartTaps Ideal(int size)
    {
        SearchScope.Trying(SearchPhase.FloatingPoint, size);
        return Measured(Design(size));
    }

    public PartTaps Integers(int size)
    {
        PartTaps ideal = Ideal(size);
        if (!ideal.Half.All(double.IsFinite))
        {
            return ideal;
        }

        SearchScope.Trying(SearchPhase.Integers, size);
        TapGoal aim = Aim(ideal);
        int[] rounded = aim.Round(ideal.Half);
        if (!ideal.Met)
        {
            return With(new FoundTaps(aim.Format, rounded, double.NaN));
        }

        PartTaps quick = Search(TapSearcher.Quick);
        bool isNear = quick is { Met: false, ErrorRatio: < ThoroughSearchRatio } && !work.IsSpent;
        return isNear && Search(Thorough) is var again && again.ErrorRatio < quick.ErrorRatio ? again : quick;

        PartTaps Search(double effort)
        {
            work.Add(TapSearch.Work(ideal.Half.Length, effort));
            return With(TapSearch.Run(aim, ideal.Half, effort, GoodEnough, MayRescale));
        }

        // A held gain at 0 Hz can push the middle tap out of range. It is cut back, and then measured.
        PartTaps With(FoundTaps found)
        {
            int[] half = Array.ConvertAll(found.Half, tap =>
                Math.Clamp(tap, -found.Format.Largest, found.Format.Largest)
            );
            return Measured(ideal with { Half = found.Format.Values(half), Integers = found with { Half = half } });
        }
    }

    public virtual FirStage ToStage(PartTaps taps, int factor) =>
        Stage(taps, taps.Phase.Unfold(taps.Ideal), found => taps.Phase.Unfold(found.Half), factor);

    protected abstract PartTaps Design(int size);

    protected abstract TapGoal Aim(PartTaps ideal);

    protected static BandPoint[] Extrema(AmplitudeGoal goal, PartTaps taps) =>
        ErrorCurve.Of(goal, taps.Phase, taps.Half).Extrema();

    protected PartTaps Minimax(AmplitudeGoal goal, int length)
    {
        var phase = new LinearPhase(length, IsAntisymmetric: false);
        MinimaxTaps found = MinimaxTaps.Of(goal, phase);
        work.Add(found.Work + 1e-3);
        return new PartTaps(phase, found.Half);
    }

    protected FirStage Stage(PartTaps taps, double[] ideal, Func<FoundTaps, int[]> integers, int factor)
    {
        var stage = new FirStage { Method = StageGroup.PartMethod, Ideal = [.. ideal], Decimation = factor };
        return taps.Integers is { } found ? found.Format.Apply(stage, integers(found), spec) : stage;
    }

    private PartTaps Measured(PartTaps taps) =>
        taps with { ErrorRatio = ErrorRatioOf(taps) is var ratio && ratio < 1e30 ? ratio : 1e30 };
}
