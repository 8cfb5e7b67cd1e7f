using NanoFilter.Design.Analysis;
using NanoFilter.Design.Specs;

namespace NanoFilter.Design;

/// <summary>Traces the checks that failed to the keys of the spec that set their limits.</summary>
internal static class MissedLimits
{
    /// <summary>The worst first. A figure that several keys can limit comes with each of them.</summary>
    public static MissedLimit[] Among(IEnumerable<Check> checks) =>
        [
            .. from check in checks
            where !check.Met
            orderby check.ErrorRatio descending
            from key in KeysOf(check)
            select new MissedLimit(key, $"Missed: the {check.Name} reached {check.AchievedText}."),
        ];

    /// <summary>A limit that a type sets for itself has none.</summary>
    private static IEnumerable<string> KeysOf(Check check) =>
        check.Name.Split(',')[0] switch
        {
            "ripple" => [CommonKeys.RippleDb.Name],
            "passband error" => [CommonKeys.PassTolerance.Name],
            "attenuation" => [CommonKeys.AttenuationDb.Name],
            "stopband gain" => [CommonKeys.StopTolerance.Name],
            Judge.DcGain => [DcGainKey.Key.Name],
            "error" or "lowest gain" or "highest gain" =>
            [
                "bands",
                CommonKeys.PassTolerance.Name,
                CommonKeys.RippleDb.Name,
            ],
            var name => Enum.GetValues<TimeFigure>()
                .Where(figure => Names.Of(figure) == name)
                .Select(figure => TimeKeys.LimitOn(figure).Name),
        };
}
