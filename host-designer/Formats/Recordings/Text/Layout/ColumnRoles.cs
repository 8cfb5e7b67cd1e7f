using System.Globalization;
using NanoFilter.Design;

namespace NanoFilter.Formats.Recordings;

/// <summary>
/// Tells the time and the rows' numbers from the channels, by their names and by how their values move.
/// </summary>
internal sealed class ColumnRoles
{
    private readonly Field[] _fields;

    public ColumnRoles(Field[] fields, ReadSettings settings, string fileName)
    {
        _fields = fields;
        Field[] numbers = [.. fields.Where(field => field.Kind != CellKind.Timestamp)];
        if (numbers is [{ Name: "time_s" }, _, .., { Name: "gap" } last])
        {
            (LostRows, numbers) = (last, numbers[..^1]);
        }

        if ("none".Equals(settings.TimeColumn, StringComparison.OrdinalIgnoreCase))
        {
            Channels = numbers;
            return;
        }

        Milliseconds = fields.Zip(fields.Skip(1)).FirstOrDefault(pair => IsFractionOf(pair.Second, pair.First)).Second;
        numbers = Array.FindAll(numbers, field => field != Milliseconds);
        Index = numbers.Length > 1 ? Array.Find(numbers, IsIndex) : null;
        Time = settings.TimeColumn is { } wanted ? Chosen(wanted, fileName) : FindTime(numbers, settings);
        Index = Index == Time ? null : Index;
        Date = Time is { Kind: CellKind.Timestamp, IsDateOnly: false }
            ? Array.Find(fields, field => field.IsDateOnly)
            : null;
        Milliseconds = Time is { Kind: CellKind.Timestamp } ? Milliseconds : null;
        Channels = [.. numbers.Where(field => field != Time && !IsIndex(field) && !IsAnotherTime(field))];
        if (Channels.Length == 0)
        {
            Channels = [.. numbers.Where(field => field != Time)];
            Index = null;
        }
    }

    public Field? Time { get; }

    /// <summary>The dates that go with a column of times of day.</summary>
    public Field? Date { get; }

    /// <summary>The fractions that go with stamps in whole seconds.</summary>
    public Field? Milliseconds { get; }

    public Field? Index { get; }

    /// <summary>The count of lost rows that ends our own recordings of a board. The times show the same.</summary>
    public Field? LostRows { get; }

    public Field[] Channels { get; private set; }

    public static bool IsNamedAsAClock(Field field) =>
        (ColumnName.IsTime(field.Name) || ColumnName.IsIndex(field.Name) || HasTimeUnit(field)) && Rises(field);

    public void Exclude(Predicate<Field> isNoChannel) => Channels = Array.FindAll(Channels, one => !isNoChannel(one));

    /// <summary>The column of times that a channel follows, if it runs at another rate than the one read.</summary>
    public Field? OwnClockOf(Field channel)
    {
        int place = Array.IndexOf(_fields, channel),
            clock = Array.FindLastIndex(_fields, place, field => field == Time || IsTwinOfTime(field));
        Field? own = clock < 0 || _fields[clock] == Time ? null : _fields[clock];
        return own is null || SampleRate.Agree(MeanStep(own), MeanStep(Time!)) || KeepsUp(own) ? null : own;

        static double MeanStep(Field field) =>
            field.Sample is [double first, .., double last] ? (last - first) / (field.Sample.Count - 1) : 0;

        // Each line of a row may have its own timestamp. Allow one step of difference, for a garbled line.
        bool KeepsUp(Field field) =>
            Math.Abs(field.Sample.Count - Time!.Sample.Count) == 1
            && Math.Abs(field.Sample[^1] - Time.Sample[^1]) <= 1.5 * MeanStep(Time);
    }

    /// <summary>The field's number among the values of a row.</summary>
    public int NumberOf(Field field) => Array.IndexOf(_fields, field) + 1;

    /// <summary>The field's name in quotes, or its number among the values of a row.</summary>
    public string Describe(Field field) =>
        field.Name.Length > 0 ? $"column {Wording.Quote(field.Name)}" : $"column {NumberOf(field)}";

    private static double ShareOfSteps(Field field, Func<double, bool> holds) =>
        field
            .Sample.Zip(field.Sample.Skip(1), (before, after) => holds(after - before) ? 1.0 : 0)
            .DefaultIfEmpty()
            .Average();

    private static bool NeverFalls(Field field) =>
        ShareOfSteps(field, step => step >= 0) >= 0.9 && field.Sample[^1] > field.Sample[0];

    private static bool Rises(Field field) => NeverFalls(field) && ShareOfSteps(field, step => step > 0) > 0.6;

    // Upper-case H and S are henries and siemens, not hours and seconds.
    private static bool HasTimeUnit(Field field) =>
        field.Unit is not ("H" or "S") && Units.TicksPerSecond(field.Unit) is not null;

    private static bool IsFractionOf(Field field, Field stamp) =>
        stamp.ExampleStamp is { PeriodS: > 0, Nanoseconds: long nanoseconds }
        && nanoseconds % Timestamp.NanosecondsPerSecond == 0
        && Units.TicksPerSecond(field.Name) == 1000
        && field.Sample.All(value => value is >= 0 and < 1000);

    private static bool MayBeTime(Field field) =>
        (field.Name.Length == 0 || ColumnName.IsAxis(field.Name))
        && field.Unit.Length == 0
        && field.Sample.Count > 2
        && Rises(field);

    private bool IsFirst(Field field) => Array.Find(_fields, other => other.Kind != CellKind.Timestamp) == field;

    private bool IsIndex(Field field)
    {
        double counting = ShareOfSteps(field, step => step == 1);
        if (ColumnName.IsIndex(field.Name) || ColumnName.IsIndex(field.Unit))
        {
            return counting > 0.6 || (field.Sample.Count == 1 && IsFirst(field));
        }

        bool isNameless = field.Name is "" or "x" or "X" && !HasTimeUnit(field);
        return isNameless
            && IsFirst(field)
            && field.Sample.Count > 2
            && field.Sample.All(double.IsInteger)
            && counting >= 0.9;
    }

    private bool IsNamedTime(Field field)
    {
        bool isNamed =
            ColumnName.IsTime(field.Name) || (HasTimeUnit(field) && (IsFirst(field) || ColumnName.IsAxis(field.Name)));
        bool leadsTheRow = field == _fields[0] && _fields.All(other => other.Kind != CellKind.Timestamp);
        return isNamed && field != Index && (NeverFalls(field) || (leadsTheRow && !Wanders(field)));
    }

    // A column of response times goes up and down. A clock that is stuck, or runs backwards, is still a clock.
    private static bool Wanders(Field field) =>
        field.Sample.Count > 10 && ShareOfSteps(field, step => step > 0) is > 0.2 and < 0.7;

    private bool IsAnotherTime(Field field) =>
        Time is not null
        && (
            (ColumnName.IsTime(field.Name) && NeverFalls(field))
            || IsTwinOfTime(field)
            || (field.Sample.Count > 2 && field.Name == Time.Name && field.Sample.SequenceEqual(Time.Sample))
        );

    // Some exports give each signal a column of times: X [s], EMG, X [s], ACC.
    private bool IsTwinOfTime(Field field) =>
        Time is { Name: not "", Kind: not CellKind.Timestamp }
        && field.Name.Where(char.IsLetter).SequenceEqual(Time.Name.Where(char.IsLetter))
        && field.Unit == Time.Unit
        && NeverFalls(field);

    // The device's own clock, where its unit is known, is steadier than the stamps of the PC that listened.
    private Field? FindTime(Field[] numbers, ReadSettings settings)
    {
        Field[] named = numbers.Length > 1 ? Array.FindAll(numbers, IsNamedTime) : [];
        bool isUnitGiven = settings.TicksPerSecond is not null;
        return Array.Find(named, field => isUnitGiven || ColumnName.TicksPerSecond(field.Name, field.Unit) is not null)
            ?? _fields.Where(field => field.Kind == CellKind.Timestamp).MinBy(field => field.IsDateOnly)
            ?? named.FirstOrDefault()
            ?? UnnamedTime(numbers, isUnitGiven);
    }

    // A time unit from the user implies a time column, even one that only counts the rows.
    private Field? UnnamedTime(Field[] numbers, bool isUnitGiven)
    {
        if (Array.FindAll(numbers, field => field != Index) is [Field first, _, ..] && MayBeTime(first))
        {
            return first;
        }

        return isUnitGiven && numbers.Length > 1 && NeverFalls(numbers[0]) ? numbers[0] : null;
    }

    private Field Chosen(string wanted, string fileName) =>
        Array.Find(_fields, field =>
            field.Name.Equals(ColumnName.Split(wanted).Name, StringComparison.OrdinalIgnoreCase)
        )
        ?? (
            int.TryParse(wanted, CultureInfo.InvariantCulture, out int number)
                ? _fields.ElementAtOrDefault(number - 1)
                : null
        )
        ?? throw new InputException(
            $"There is no column \"{wanted}\" for {Control.TimeColumn}.",
            $"Give none, a name or a number: {NumberedFields()}.",
            new Location(fileName)
        );

    private string NumberedFields() =>
        string.Join(", ", _fields.Select((field, i) => $"{i + 1} {field.Name}".TrimEnd()));
}
