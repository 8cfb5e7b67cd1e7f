using System.Globalization;
using System.Text.RegularExpressions;
using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>A cell that says which of several sensors a row is from, and the one whose rows are read.</summary>
/// <param name="Cell">Which cell of its line.</param>
/// <param name="Wanted">What it holds on those rows.</param>
internal sealed partial record SensorColumn(int Cell, string Wanted)
{
    private const int MostListed = 8,
        LongestCycleOfNumbers = 4;

    /// <summary>Null if all rows are to be read. Rows of several sensors are refused unless one is chosen.</summary>
    /// <param name="columns">The cells that could name a sensor, with their headings.</param>
    /// <param name="rows">The first rows.</param>
    /// <param name="roles">What the values are.</param>
    /// <param name="wanted">The user's choice, or "all".</param>
    /// <param name="at">The first row.</param>
    public static SensorColumn? Find(
        IEnumerable<(int Cell, string Heading)> columns,
        string[][] rows,
        ColumnRoles roles,
        string? wanted,
        Location at
    )
    {
        if ("all".Equals(wanted, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        foreach ((int cell, string heading) in columns.OrderBy(column => !ColumnName.IsSensor(column.Heading)))
        {
            string[] labels = [.. rows.Select(cells => cells.ElementAtOrDefault(cell) ?? "")],
                names = [.. labels.Distinct()];
            if (names.Length < 2 || names.Length > rows.Length / 2 || !TellsApart(cell, heading, labels, rows, roles))
            {
                continue;
            }

            // Among labelled values, the name is the word that differs in the wording.
            string[] shown = Array.ConvertAll(names, name => Distinctive(name, names));
            int index = Array.FindIndex(shown, name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
            return index >= 0
                ? new SensorColumn(cell, names[index])
                : throw new InputException(
                    (wanted is null ? "" : $"There is no sensor {Wording.Quote(wanted)}. ")
                        + $"The rows are of several sensors: {(heading is "" ? "a column" : Wording.Quote(heading))} "
                        + $"takes turns between {Wording.List([.. shown.Take(MostListed).Select(Wording.Quote)])}"
                        + (shown.Length > MostListed ? ", among others." : "."),
                    $"Choose one with {Control.Sensor} NAME, or pass {Control.Sensor} all if they are one signal.",
                    at
                );
        }

        return wanted is null
            ? null
            : throw new InputException(
                $"{Control.Sensor} is given, but no column tells the rows of several sensors apart.",
                $"Leave it out. {Control.Channel} chooses a column.",
                at
            );
    }

    private static bool TellsApart(int cell, string heading, string[] labels, string[][] rows, ColumnRoles roles)
    {
        int distinct = labels.Distinct().Count(),
            changes = labels.Zip(labels.Skip(1)).Count(pair => pair.First != pair.Second);
        Field? numbers = Array.Find(roles.Channels, field => field.Cell == cell);
        if (labels.Contains("") || changes < distinct || numbers?.Sample.All(double.IsInteger) == false)
        {
            return false;
        }

        bool isCycle = labels.Skip(distinct).SequenceEqual(labels.SkipLast(distinct)),
            isNamed = ColumnName.IsSensor(heading) && roles.Channels.Any(field => field != numbers);
        if (numbers is null)
        {
            return isNamed || (isCycle && !IsCalendarName(labels[0])) || (3 * changes > labels.Length && ValuesShow());
        }

        // A signal or a counter may cycle too, but each of its rows has a time of its own.
        bool sharesTimes = roles.Time is { } time
            && time.Cell != cell
            && rows.Chunk(distinct).Skip(1).Count(round => round.DistinctBy(row => row[time.Cell]).Count() == 1)
                > 0.9 * (rows.Length / distinct - 1)
            && rows.DistinctBy(row => row[time.Cell]).Count() >= 0.9 * rows.Length / distinct;
        bool mayBeId = distinct <= LongestCycleOfNumbers && numbers.Sample.All(id => id is >= 0 and <= byte.MaxValue);
        return isNamed || (isCycle && roles.Channels.Length > 1 && (sharesTimes || (mayBeId && ValuesShow())));

        // Logic levels often follow one another, as a clock and its inverse do.
        bool ValuesShow() =>
            roles.Channels.Any(field =>
                field != numbers && !field.Sample.All(value => value is 0 or 1) && FollowsLabels(field, labels, rows)
            );
    }

    /// <summary>Whether a value lies far nearer to the last with the same label than to the one just before.</summary>
    private static bool FollowsLabels(Field field, string[] labels, string[][] rows)
    {
        Dictionary<string, double> lastOf = [];
        (double within, double between, double previous, int turns) = (0, 0, 0, 0);
        for (int i = 0; i < rows.Length; i++)
        {
            if (field.Cell < rows[i].Length && field.TryReadNumber(rows[i][field.Cell], out double value))
            {
                if (lastOf.TryGetValue(labels[i], out double last) && labels[i] != labels[i - 1])
                {
                    (within, between) = (within + Math.Abs(value - last), between + Math.Abs(value - previous));
                    turns++;
                }

                lastOf[labels[i]] = previous = value;
            }
        }

        return turns >= 2 * lastOf.Count && 4 * within < between;
    }

    private static bool IsCalendarName(string text) =>
        DateTimeFormatInfo.InvariantInfo.DayNames.Concat(DateTimeFormatInfo.InvariantInfo.MonthNames)
            .Any(name => text.Length > 2 && name.StartsWith(text, StringComparison.OrdinalIgnoreCase));

    private static string Distinctive(string name, string[] names)
    {
        string[] words = Separator().Split(name),
            own = Array.FindAll(words, word => !names.All(other => Separator().Split(other).Contains(word)));
        return name.AsSpan().ContainsAny(':', '=') && own is [string word] ? word : name;
    }

    [GeneratedRegex("""[\s:=,;"{}]+""")]
    private static partial Regex Separator();
}
