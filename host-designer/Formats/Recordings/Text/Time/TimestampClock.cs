namespace NanoFilter.Formats.Recordings;

/// <summary>Turns one column's stamps into seconds since the first of them.</summary>
/// <remarks>
/// Whether 01/02/24 begins with the day, the month or the year matters only once the date changes. The order is then
/// the one that makes the smallest step.
/// </remarks>
/// <param name="wraps">
/// Whether a time of day that falls back has passed midnight. Not so beside a column of dates.
/// </param>
internal sealed class TimestampClock(bool wraps)
{
    private List<Order> _possible = [Order.DayFirst, Order.MonthFirst, Order.YearFirst];
    private Timestamp? _first;
    private Timestamp _last;
    private double _baseS,
        _firstChangeS;

    private enum Order
    {
        DayFirst,
        MonthFirst,
        YearFirst,
    }

    /// <summary>Which part of the dates was taken to come first, where another order would give another rate.</summary>
    public string? AssumedOrder =>
        _possible.Count < 2 || _firstChangeS < Timestamp.SecondsPerDay
            ? null
            : _possible[0] switch
            {
                Order.DayFirst => "day",
                Order.MonthFirst => "month",
                _ => "year",
            };

    public bool TryRead(ReadOnlySpan<char> text, out double seconds)
    {
        seconds = 0;
        if (
            !Timestamp.TryParse(text, out Timestamp stamp)
            || (_first is not null && stamp.HasDate != _last.HasDate)
            || (stamp.Date != _last.Date && !TryChangeDate(stamp))
        )
        {
            return false;
        }

        if (
            wraps
            && !stamp.HasDate
            && _last.Nanoseconds - stamp.Nanoseconds > stamp.PeriodS / 2 * Timestamp.NanosecondsPerSecond
        )
        {
            _baseS += stamp.PeriodS;
        }

        _first ??= stamp;
        _last = stamp;
        seconds =
            (_baseS * Timestamp.NanosecondsPerSecond + (stamp.Nanoseconds - _first.Value.Nanoseconds))
            / Timestamp.NanosecondsPerSecond;
        return true;
    }

    private static int? Day((int, int, int) date, Order order)
    {
        (int first, int second, int third) = date;
        (int year, int month, int day) = order switch
        {
            Order.DayFirst => (third, second, first),
            Order.MonthFirst => (third, first, second),
            _ => date,
        };
        year += year < 100 ? 2000 : 0;
        return month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day).DayNumber
            : null;
    }

    private bool TryChangeDate(Timestamp stamp)
    {
        List<Order> possible = _possible.FindAll(order => Day(stamp.Date, order) is not null);
        if (possible.Count == 0 || (_firstChangeS != 0 && possible[0] != _possible[0]))
        {
            return false;
        }

        if (_first is { } first)
        {
            if (_firstChangeS == 0)
            {
                possible = [.. possible.OrderBy(order => Math.Abs(SecondsFrom(_last, order)))];
                _firstChangeS =
                    SecondsFrom(_last, possible[0])
                    + (double)(stamp.Nanoseconds - _last.Nanoseconds) / Timestamp.NanosecondsPerSecond;
            }

            _baseS = SecondsFrom(first, possible[0]);
        }

        _possible = possible;
        return true;

        double SecondsFrom(Timestamp earlier, Order order) =>
            (double)Timestamp.SecondsPerDay * (Day(stamp.Date, order) - Day(earlier.Date, order))!.Value;
    }
}
