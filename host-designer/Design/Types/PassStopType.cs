using System.Collections.Immutable;
using NanoFilter.Design.Analysis;

namespace NanoFilter.Design.Specs;

/// <summary>A type whose passbands share one ripple, and whose stopbands share one attenuation.</summary>
internal abstract class PassStopType(FilterType id, string summary, KeyUse[] keys) : StageType(id, summary, keys)
{
    public override Check CheckBand(Target target, BandReading reading) => CheckAlike(target.Spec, [reading]);

    public override IEnumerable<Check> CheckBands(Target target, BandReading[] readings) =>
        readings
            .GroupBy(reading => reading.Band.IsStop)
            .OrderBy(group => group.Key)
            .Select(group => CheckAlike(target.Spec, [.. group]));

    /// <summary>One frequency or a rising pair, if the key is given at all.</summary>
    protected void RequireEdges(SpecKey key, StageSpec spec, double rateHz, bool endsAllowed, bool mayBeEqual)
    {
        ImmutableArray<double> hz = SpecKey.Items<double>(key.ValueIn(spec));
        if (hz.IsEmpty)
        {
            return;
        }

        int? count = Keys.First(use => use.Key == key).Count;
        if (hz.Length != count)
        {
            throw SpecKey.Error(
                key.Name,
                $"{key} = {FrequencyRules.Show(hz)} does not fit a {Name}.",
                count == 1 ? "Give one frequency." : "Give two frequencies: [low, high]."
            );
        }

        FrequencyRules.RequireInRange(key.Name, hz[0], rateHz, endsAllowed);
        FrequencyRules.RequireInRange(key.Name, hz[^1], rateHz, endsAllowed);
        if (hz is [var low, var high] && (low > high || (low == high && !mayBeEqual)))
        {
            throw SpecKey.Error(
                key.Name,
                $"{key} = {FrequencyRules.Show(hz)} does not rise.",
                "Write it as [low, high]."
            );
        }
    }

    protected static Band Passband(Target target, double lowHz, double highHz, double gain = 1) =>
        new(target.ToRadians(lowHz), target.ToRadians(highHz), gain, gain)
        {
            Tolerance = target.Spec.PassShare * Math.Abs(gain),
        };

    protected static Band Stopband(Target target, double lowHz, double highHz) =>
        new(target.ToRadians(lowHz), target.ToRadians(highHz), 0, 0) { Tolerance = target.Spec.StopGain };

    private static Check CheckAlike(StageSpec spec, BandReading[] readings)
    {
        if (readings[0].Band is { IsStop: false, Size: var wanted })
        {
            return spec.PassTolerance is null
                ? Check.AtMost("ripple", spec.RippleDb, RippleWindow.Of(readings).SpanDb, "dB")
                : Check.AtMost("passband error", spec.PassTolerance, readings.Max(r => r.Error.Value) / wanted);
        }

        double gain = readings.Max(reading => reading.HighestGain);
        return spec.StopTolerance is null
            ? Check.Loss("attenuation", spec.AttenuationDb, gain)
            : Check.AtMost("stopband gain", spec.StopTolerance, gain);
    }
}
