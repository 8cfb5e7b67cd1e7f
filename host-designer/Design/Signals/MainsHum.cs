using MathNet.Numerics;

namespace NanoFilter.Design.Signals;

/// <summary>Tones at mains and its multiples.</summary>
/// <param name="MainsHz">50 or 60.</param>
/// <param name="First">The lowest multiple that was found, from which the others were predicted.</param>
/// <param name="Tones">All of them, however weak.</param>
internal sealed record MainsHum(double MainsHz, Tone First, Tone[] Tones)
{
    // Mains is held within 1%, and a logger's clock adds a little.
    private const double MainsShare = 0.012;

    // Most grids stay within this share of their frequency.
    private const double UsualShare = 0.005;

    // Mains moves by this much between the times at which its multiples are strongest.
    private const double MinWanderHz = 0.02;

    // A rectifier or a transformer can make the second or third multiple this much larger than mains itself.
    private const double MaxOverFirst = 4;

    // Aliases of higher multiples would fall everywhere.
    private const int MaxAliased = 5;

    /// <summary>Whether the first tone is mains itself, at its own frequency.</summary>
    public bool HasFundamental => Math.Abs(First.Hz / MainsHz - 1) < 0.1;

    /// <summary>Whether the first tone is where mains usually is. An induction motor runs a little slower.</summary>
    public bool IsCentred => !HasFundamental || Math.Abs(First.Hz - MainsHz) <= UsualShare * MainsHz + First.ErrorHz;

    /// <summary>Whether the first tone is where mains usually is, and as narrow.</summary>
    public bool IsExact =>
        !HasFundamental || Math.Abs(First.Hz - MainsHz) <= UsualShare * MainsHz + First.ErrorHz - First.WanderHz / 2;

    /// <summary>Whether the line is so sharp, and so near mains, that it counts as hum even if it is brief.</summary>
    public bool IsUnmistakable =>
        First is { BinHz: <= 0.2, OverFloorDb: >= 15 } && Math.Abs(First.Hz - MainsHz) <= 0.15;

    /// <summary>Whether a frequency is where mains usually is.</summary>
    public static bool IsUsual(double hz) => Math.Min(Math.Abs(hz / 50 - 1), Math.Abs(hz / 60 - 1)) <= UsualShare;

    /// <summary>The stronger of the two families; null if there is neither.</summary>
    public static MainsHum? In(SignalContent content) =>
        ((double[])[50, 60])
            .Select(mainsHz => At(mainsHz, content))
            .OfType<MainsHum>()
            .MaxBy(hum =>
                (content.Lasting.Contains(hum.First) || hum.IsUnmistakable, hum.Tones.Sum(tone => tone.Power))
            );

    private static MainsHum? At(double mainsHz, SignalContent content)
    {
        double rateHz = content.RateHz;
        double Folded(double hz) => Math.Abs(Math.IEEERemainder(hz, rateHz));
        Tone? Near(double hz, double slackHz, IEnumerable<Tone> tones) =>
            tones.FirstOrDefault(tone =>
                Math.Abs(tone.Hz - Folded(hz)) <= slackHz + Math.Min(tone.ErrorHz, MainsShare * hz)
            );
        Tone[] lasting = [.. content.Tones.Where(content.Lasting.Contains)];

        // Any slow signal may lie where mains is aliased, so an alias counts only in the top of the band.
        Tone? fundamental =
            mainsHz < rateHz / 2 ? Near(mainsHz, MainsShare * mainsHz, lasting.Concat(content.Tones))
            : Folded(mainsHz) > Math.Max(15, rateHz / 5) ? Near(mainsHz, UsualShare * mainsHz, lasting)
            : null;

        // A rectifier or a lamp hums at twice the mains alone.
        Tone? doubled = 2 * mainsHz < rateHz / 2 ? Near(2 * mainsHz, 2 * UsualShare * mainsHz, lasting) : null;
        bool startsDoubled =
            doubled is not null
            && (
                fundamental is null
                || !lasting.Contains(fundamental)
                || doubled.Amplitude > MaxOverFirst * fundamental.Amplitude
            );
        if ((startsDoubled ? doubled : fundamental) is not { } first)
        {
            return null;
        }

        int order = startsDoubled ? 2 : 1;
        double trueHz = mainsHz < rateHz / 2 ? first.Hz / order : mainsHz;
        Tone[] asLasting = first.Persistence == Persistence.Intermittent ? content.Tones : lasting;
        (int Order, bool IsAlias, Tone Tone)[] multiples =
        [
            .. from k in Enumerable.Range(order + 1, (int)Math.Clamp(rateHz / 2 / trueHz, MaxAliased, 60) - order + 1)
            let isAlias = k * trueHz > rateHz / 2
            where !isAlias || (k <= MaxAliased && mainsHz < rateHz / 2 && Folded(k * trueHz) > trueHz / 2)
            let slackHz = Math.Min(k * Math.Max(first.ErrorHz / order, MinWanderHz), trueHz / 20)
            let tone = Near(k * trueHz, slackHz, isAlias ? lasting : asLasting)
            where tone is not null
            select (k, isAlias, tone),
        ];

        // A multiple far larger than the first tone has another source, unless a second one shows the spacing of mains.
        (int Order, bool IsAlias, Tone Tone)[] large =
        [
            .. multiples
                .Where(one =>
                    !one.IsAlias && one.Tone.Persistence == Persistence.Steady && one.Tone.Amplitude > first.Amplitude
                )
                .OrderByDescending(one => one.Tone.Amplitude)
                .Take(2),
        ];
        bool areSpacedAsMains = large is [var a, var b] && Euclid.GreatestCommonDivisor(a.Order, b.Order) == 1;
        double size = areSpacedAsMains ? large[0].Tone.Amplitude : first.Amplitude;
        IEnumerable<Tone> tones =
            from one in multiples
            where one.Tone.Amplitude <= size * (one.IsAlias ? 0.5 : one.Order <= 3 ? MaxOverFirst : 1.5)
            select one.Tone;
        Tone[] under = startsDoubled && fundamental is not null && lasting.Contains(fundamental) ? [fundamental] : [];
        return new(mainsHz, first, [.. tones.Prepend(first).Union(under)]);
    }
}
