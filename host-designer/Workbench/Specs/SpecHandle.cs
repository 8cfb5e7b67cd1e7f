using NanoFilter.Design;
using NanoFilter.Design.Specs;

namespace NanoFilter.Workbench;

/// <summary>How a number follows the pointer.</summary>
internal enum HandleMotion
{
    /// <summary>It is the frequency.</summary>
    Across,

    /// <summary>It is the gain.</summary>
    Gain,

    /// <summary>It is the gain without its minus sign.</summary>
    Loss,

    /// <summary>It is too small to see, and grows by a factor as the pointer goes down.</summary>
    Fine,

    /// <summary>It is a value of the signal that reaches the stage, and stands on the chart of that.</summary>
    Level,
}

/// <summary>A number of a spec that can be dragged on a chart.</summary>
/// <param name="Stage">Its stage's number.</param>
/// <param name="Key">Its key.</param>
/// <param name="Values">All the key's numbers.</param>
/// <param name="Item">Which of them it is.</param>
/// <param name="Motion">How it follows the pointer.</param>
/// <param name="At">Where it stands, in Hz and dB, or for a level at its value.</param>
/// <param name="Between">What it must stay between, so that edges keep their order.</param>
internal sealed record SpecHandle(
    int Stage,
    string Key,
    double[] Values,
    int Item,
    HandleMotion Motion,
    (double Hz, double Db) At,
    (double Low, double High) Between
)
{
    private const double NotchDb = -20,
        MostGainDb = 40,
        Unbounded = 1e30;

    public static SpecHandle[] Of(FilterSpec spec) =>
        [.. spec.Stages.SelectMany((stage, i) => Of(i + 1, stage.TargetAt(spec.RateOfStageHz(i))))];

    private static IEnumerable<SpecHandle> Of(int number, Target target)
    {
        StageSpec spec = target.Spec;
        (SpecKey Key, double[] Hz, double Db)[] edges =
        [
            (CommonKeys.Pass, [.. spec.PassHz], 0),
            (CommonKeys.Stop, [.. spec.StopHz], -spec.AttenuationDb ?? NotchDb),
            (CommonKeys.Cutoff, [.. spec.CutoffHz], -3),
            (CentreKeys.At, [.. spec.CentresHz], spec.GainDb is null ? NotchDb : 0),
        ];
        double[] allHz = [0, .. edges.SelectMany(edge => edge.Hz), target.RateHz / 2 / (spec.Harmonics ?? 1)];
        foreach ((SpecKey key, double[] valuesHz, double db) in edges)
        {
            foreach ((int item, double hz) in valuesHz.Index())
            {
                double low = allHz.Where(other => other < hz).DefaultIfEmpty(hz).Max(),
                    high = allHz.Where(other => other > hz).DefaultIfEmpty(hz).Min();
                yield return new(number, key.Name, valuesHz, item, HandleMotion.Across, (hz, db), (low, high));
            }
        }

        if (spec.RippleDb is { } ripple && MiddleHz(isStop: false) is { } passHz)
        {
            yield return Level(CommonKeys.RippleDb, ripple, HandleMotion.Fine, (passHz, -ripple), (0.001, 20));
        }

        if (spec.AttenuationDb is { } loss && MiddleHz(isStop: true) is { } stopHz)
        {
            yield return Level(CommonKeys.AttenuationDb, loss, HandleMotion.Loss, (stopHz, -loss), (3, 150));
        }

        if (spec is { GainDb: { } gain, CentresHz: [var atHz] })
        {
            yield return Level(CommonKeys.GainDb, gain, HandleMotion.Gain, (atHz, gain), (-MostGainDb, MostGainDb));
        }

        // Levels that crossed would have the threshold watch for the opposite.
        (string Key, double? Own, double? Other)[] levels =
        [
            ("on", spec.OnLevel, spec.OffLevel),
            ("off", spec.OffLevel, spec.OnLevel),
        ];
        foreach ((string key, double? own, double? other) in levels.Where(level => level.Own is not null))
        {
            bool isAbove = own > other || (own == other && key == "on");
            (double, double) between = isAbove ? (other!.Value, Unbounded) : (-Unbounded, other ?? Unbounded);
            yield return new(number, key, [own!.Value], 0, HandleMotion.Level, (0, own.Value), between);
        }

        SpecHandle Level(SpecKey key, double db, HandleMotion motion, (double, double) at, (double, double) between) =>
            new(number, key.Name, [db], 0, motion, at, between);

        double? MiddleHz(bool isStop) =>
            target.Bands.Where(band => band.IsStop == isStop).MaxBy(band => band.High - band.Low)
                is { High: > 0 } widest
                ? target.ToHz((widest.Low + widest.High) / 2)
                : null;
    }
}
