using System.Globalization;
using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>One signal of a recording.</summary>
/// <param name="Name">Unique within the recording.</param>
/// <param name="Unit">As the file spells it, or empty.</param>
/// <param name="Extremes">Known where the file has units of its own; null where full scale is 1.</param>
internal sealed record Channel(string Name, string Unit = "", Extremes? Extremes = null)
{
    /// <summary>What is left of a signal that fills its range, if it is written in V and taken for mV.</summary>
    private const double TinyShare = 1e-3;
    private const double FarHalfSpans = 30;

    /// <summary>The value of one ADC code, where the file states it.</summary>
    public double? Step { get; init; }

    /// <summary>How many of its samples are missing or invalid. Each is read as NaN.</summary>
    public long MissingCount { get; init; }

    /// <summary>Its number in the file, from 1, where the recording holds only some of the file's channels.</summary>
    public int? Number { get; init; }

    /// <summary>What its values are multiplied by to be in the unit of a filter's range.</summary>
    /// <exception cref="InputException">Its unit, or with none its values, cannot be that range's.</exception>
    public double FactorTo(SampleMapping range, string fileName)
    {
        InputException Refusal(string problem) =>
            new(
                $"{Wording.Excerpt(Name)} {problem}.",
                $"Give the channel's own values at the ends of the scale with {Control.Range} LOW:HIGH, or choose "
                    + $"other channels with {Control.Channel}.",
                new Location(fileName)
            );

        if (LiesOff(range) && Extremes is var (min, max))
        {
            throw Refusal(
                $"runs from {Wording.Number(min)} to {Wording.Number(max)}, far outside the filter's range, {range}"
            );
        }

        return UnitFactor.Between(Unit, range.Unit)
            ?? throw Refusal($"is in {Wording.Excerpt(Unit)}, and the filter's range is in {range.Unit}");
    }

    /// <summary>Whether its values could be in the unit of a filter's range, or in one with another prefix.</summary>
    public bool MayBeOn(SampleMapping range) =>
        !LiesOff(range) && UnitFactor.Between(Unit, range.Unit) is not null;

    /// <summary>A warning if it names no unit and is so small on a filter's range that it may be in another.</summary>
    public string? WarningIfTinyOn(SampleMapping range) =>
        Unit is "" && Extremes is var (min, max) && min < max && Math.Max(-min, max) < TinyShare * range.HalfSpan
            ? $"{Wording.Excerpt(Name)} names no unit, and stays within ±{Wording.Number(Math.Max(-min, max), 3)} on "
                + $"the filter's range, {range}. If it is in another unit, give its own range with {Control.Range}."
            : null;

    public static string DefaultName(int index) => $"ch{index + 1}";

    /// <summary>The channels, each with a name that no other has.</summary>
    public static Channel[] Named(IEnumerable<Channel> channels)
    {
        HashSet<string> taken = [];
        return [.. channels.Select((one, i) => one with { Name = Unique(one.Name is "" ? DefaultName(i) : one.Name) })];

        string Unique(string stem)
        {
            string name = stem;
            for (int copy = 2; !taken.Add(name); copy++)
            {
                name = $"{stem} {copy}";
            }

            return name;
        }
    }

    /// <summary>Warnings about its over-range and missing samples.</summary>
    public IEnumerable<string> Warnings(long overRangeCount, long missingCount)
    {
        if (overRangeCount > 0)
        {
            yield return $"{Name} has {Wording.Count(overRangeCount, "over-range value")}, clipped to its highest or "
                + "lowest finite one.";
        }

        if (missingCount > 0)
        {
            yield return $"{Name} has {Wording.Count(missingCount, "missing or invalid sample")}, left empty. "
                + "Each unbroken segment is filtered by itself.";
        }
    }

    /// <summary>The indexes of the channels that a user asked for by name or number; all, if none was named.</summary>
    public static int[] Select(IReadOnlyList<Channel> channels, IReadOnlyList<string> wanted, string fileName) =>
        wanted.Count == 0
            ? [.. Enumerable.Range(0, channels.Count)]
            :
            [
                .. wanted
                    .SelectMany(text => IndexOf(channels, text) >= 0 ? [text] : text.Split(','))
                    .Select(text => Require(channels, text, fileName))
                    .Distinct(),
            ];

    /// <summary>Whether it names no unit and lies off the range, as a converter's codes do on one in mV.</summary>
    /// <remarks>A stray value leaves the other extreme on the range.</remarks>
    private bool LiesOff(SampleMapping range) =>
        Unit is ""
        && Extremes is var (min, max)
        && min < max
        && (
            min > range.Offset + range.HalfSpan
            || max < range.Offset - range.HalfSpan
            || Math.Min(range.Offset - min, max - range.Offset) > FarHalfSpans * range.HalfSpan
        );

    private static int Require(IReadOnlyList<Channel> channels, string text, string fileName)
    {
        int index = IndexOf(channels, text);
        return index >= 0
            ? index
            : throw new InputException(
                $"There is no channel \"{text}\".",
                $"Give a name or a number: {string.Join(", ", channels.Select((c, i) => $"{i + 1} = {c.Name}"))}.",
                new Location(fileName)
            );
    }

    // Names come first: an oscilloscope may call its only saved channel "2".
    private static int IndexOf(IReadOnlyList<Channel> channels, string text)
    {
        List<Channel> all = [.. channels];
        int index = all.FindIndex(channel => channel.Name == text);
        if (index < 0)
        {
            index = all.FindIndex(channel =>
                Loose(channel.Name) == Loose(text) || Loose($"{channel.Name}{channel.Unit}") == Loose(text)
            );
        }

        return
            index < 0
            && int.TryParse(text, CultureInfo.InvariantCulture, out int number)
            && number >= 1
            && number <= all.Count
            ? number - 1
            : index;
    }

    private static string Loose(string name) =>
        string.Concat(name.Where(c => !" _()[]".Contains(c))).ToUpperInvariant();
}
