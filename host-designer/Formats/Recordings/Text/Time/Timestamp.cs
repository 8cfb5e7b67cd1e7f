using System.Globalization;

namespace NanoFilter.Formats.Recordings;

/// <summary>A date, a time of day or both, as written. Which number of the date is the day is settled later.</summary>
internal struct Timestamp
{
    public const long NanosecondsPerSecond = 1_000_000_000;
    public const int SecondsPerDay = 86400;

    // ISO 8601 without its punctuation, and C's ctime.
    private static readonly string[] OtherFormats =
    [
        "yyyyMMdd'T'HHmmss.FFFFFFFK",
        "yyyyMMdd'_'HHmmss.FFFFFFF",
        "ddd MMM d HH:mm:ss.FFFFFFF yyyy",
    ];

    /// <summary>The date's three numbers in the order written; all 0 without a date.</summary>
    public (int First, int Second, int Third) Date { get; private set; }

    /// <summary>Since midnight, less the zone's offset.</summary>
    public long Nanoseconds { get; private set; }

    /// <summary>Seconds after which the time starts again: a day, an hour for mm:ss.f, and 0 without a time.</summary>
    public int PeriodS { get; private set; }

    /// <summary>Whether it is a bare 12:34, which is read as hours and minutes.</summary>
    public bool HasTwoParts { get; private set; }

    public readonly bool HasDate => Date != default;

    public static bool TryParse(ReadOnlySpan<char> text, out Timestamp stamp)
    {
        text = text is ['[', .. var inside, ']'] ? inside : text;
        return (Match(text, out stamp) is > 0 and int length && length == text.Length)
            || TryParseOtherForms(text, out stamp);
    }

    /// <summary>The length of the stamp in figures with which the text begins; 0 if there is none.</summary>
    public static int Match(ReadOnlySpan<char> text, out Timestamp stamp)
    {
        stamp = default;
        int date = stamp.MatchDate(text);
        int first = date > 0 ? date : stamp.MatchTime(text);
        int gap = text[first..] switch
        {
            [',', ' ', ..] or [' ', ' ', ..] => 2,
            ['T' or ' ' or '_' or '-', ..] => 1,
            _ => 0,
        };
        int second =
            first == 0 || gap == 0 ? 0
            : date > 0 ? stamp.MatchTime(text[(first + gap)..])
            : stamp.MatchDate(text[(first + gap)..]);
        int end = second > 0 ? first + gap + second : first;
        return date > 0 && second > 0 ? end + stamp.MatchZone(text[end..]) : end;
    }

    private static bool TryParseOtherForms(ReadOnlySpan<char> text, out Timestamp stamp)
    {
        // A duration as pandas writes it: "0 days 00:00:01.250".
        int at = 0;
        if (
            Digits(text, ref at, out int days) is > 0 and < 5
            && text[at..].StartsWith(" days ")
            && Match(text[(at += 6)..], out stamp) is > 0 and int length
            && at + length == text.Length
        )
        {
            stamp.Nanoseconds += days * (long)SecondsPerDay * NanosecondsPerSecond;
            return true;
        }

        // .NET would fill in a missing day or year, so two numbers are required beside the month.
        int numbers = 0,
            letters = 0;
        for (int i = 0; i < text.Length; i++)
        {
            numbers += char.IsAsciiDigit(text[i]) && (i == 0 || !char.IsAsciiDigit(text[i - 1])) ? 1 : 0;
            letters += char.IsAsciiLetter(text[i]) ? 1 : 0;
        }

        stamp = default;
        const DateTimeStyles Styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowWhiteSpaces;
        if (
            numbers < 2
            || !(
                (
                    letters >= 3
                    && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, Styles, out DateTimeOffset time)
                )
                || (
                    text.Length >= 15
                    && DateTimeOffset.TryParseExact(text, OtherFormats, CultureInfo.InvariantCulture, Styles, out time)
                )
            )
        )
        {
            return false;
        }

        stamp.Date = (time.Year, time.Month, time.Day);
        stamp.Nanoseconds = (time.TimeOfDay - time.Offset).Ticks * TimeSpan.NanosecondsPerTick;
        stamp.PeriodS = text.Contains(':') || letters < 3 ? SecondsPerDay : 0;
        return true;
    }

    private static int Digits(ReadOnlySpan<char> text, ref int at, out int value)
    {
        int start = at;
        for (value = 0; at < text.Length && at - start < 9 && char.IsAsciiDigit(text[at]); at++)
        {
            value = 10 * value + (text[at] - '0');
        }

        return at - start;
    }

    private static bool Skip(ReadOnlySpan<char> text, ref int at, char mark)
    {
        bool isThere = at + 1 < text.Length && text[at] == mark && char.IsAsciiDigit(text[at + 1]);
        at += isThere ? 1 : 0;
        return isThere;
    }

    private int MatchDate(ReadOnlySpan<char> text)
    {
        int at = 0,
            firstDigits = Digits(text, ref at, out int first);
        char mark = at < text.Length ? text[at] : ' ';
        if (
            firstDigits is not (1 or 2 or 4)
            || mark is not ('-' or '/' or '.')
            || !Skip(text, ref at, mark)
            || Digits(text, ref at, out int second) > 2
            || second is 0 or > 31
            || !Skip(text, ref at, mark)
            || (firstDigits, Digits(text, ref at, out int third)) is not ((4, 1 or 2) or (1 or 2, 2 or 4))
        )
        {
            return 0;
        }

        Date = (first, second, third);
        return at;
    }

    private int MatchTime(ReadOnlySpan<char> text)
    {
        int at = 0,
            seconds = 0;
        if (
            Digits(text, ref at, out int hours) is 0 or > 4
            || !Skip(text, ref at, ':')
            || Digits(text, ref at, out int minutes) > 2
        )
        {
            return 0;
        }

        bool hasSeconds = Skip(text, ref at, ':');
        if ((hasSeconds && Digits(text, ref at, out seconds) > 2) || minutes > 59 || seconds > 60)
        {
            return 0;
        }

        long nanoseconds = 0;
        bool hasFraction = Skip(text, ref at, '.') || Skip(text, ref at, ',') || Skip(text, ref at, ':');
        for (
            long place = NanosecondsPerSecond / 10;
            hasFraction && at < text.Length && char.IsAsciiDigit(text[at]);
            place /= 10
        )
        {
            nanoseconds += place * (text[at++] - '0');
        }

        int space = text[at..] is [' ' or '\u202F', ..] ? 1 : 0;
        bool hasHalfDay = text[(at + space)..] is ['A' or 'a' or 'P' or 'p', 'M' or 'm', ..];
        if (hasHalfDay)
        {
            hours = hours % 12 + (text[at + space] is 'P' or 'p' ? 12 : 0);
            at += space + 2;
        }

        bool isMinutes = hasFraction && !hasSeconds;
        Nanoseconds =
            (isMinutes ? 60L * hours + minutes : 3600L * hours + 60 * minutes + seconds) * NanosecondsPerSecond
            + nanoseconds;
        (PeriodS, HasTwoParts) = (isMinutes ? 3600 : SecondsPerDay, !hasSeconds && !hasFraction && !hasHalfDay);
        return at;
    }

    private int MatchZone(ReadOnlySpan<char> text)
    {
        int at =
            text is ['Z', ..] ? 1
            : text.StartsWith(" UTC") || text.StartsWith(" GMT") ? 4
            : 0;
        int sign = at + (text[at..] is [' ', ..] ? 1 : 0),
            end = sign + 1;
        if (
            text[sign..] is not ['+' or '-', ..]
            || Digits(text, ref end, out int hours) is not ((2 or 4) and int digits)
        )
        {
            return at;
        }

        int minutes = 0;
        if (digits == 4)
        {
            (hours, minutes) = Math.DivRem(hours, 100);
        }
        else if (Skip(text, ref end, ':'))
        {
            Digits(text, ref end, out minutes);
        }
        else if (sign > at)
        {
            // After a space, a bare -12 is the next value.
            return at;
        }

        Nanoseconds -= (text[sign] == '-' ? -60L : 60L) * (60 * hours + minutes % 100) * NanosecondsPerSecond;
        return end;
    }
}
