namespace NanoFilter.Tests.Formats;

/// <summary>Feeds a parser seeded corruptions of a good text. It may refuse one, but only as bad input.</summary>
internal static class TextMutations
{
    private const int Trials = 3000;

    private static readonly string[] Splinters =
    [
        "[",
        "]",
        "{",
        "}",
        "\"",
        "'",
        ",",
        ".",
        "=",
        ":",
        "\n",
        "-",
        "0",
        "9999999999",
        "1e999",
        "nan",
        "null",
        "\\u",
        "\0",
        "é",
        " ",
    ];

    public static void Survive(string original, Action<string> parse)
    {
        parse(original);
        var random = new Random(5);
        int refused = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            string text = Enumerable
                .Range(0, random.Next(1, 4))
                .Aggregate(original, (sofar, _) => Mutate(sofar, random));
            Exception? error = Record.Exception(() => parse(text));
            Assert.True(error is null or InputException, $"{error}\n{text}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, Trials / 10, Trials - 10);
    }

    private static string Mutate(string text, Random random)
    {
        int at = random.Next(text.Length + 1),
            end = Math.Min(text.Length, at + random.Next(random.Next(2) == 0 ? 3 : 20));
        return random.Next(3) switch
        {
            0 => text[..at] + text[end..],
            1 => text[..at] + Splinters[random.Next(Splinters.Length)] + text[end..],
            _ => text.Insert(random.Next(text.Length + 1), text[at..end]),
        };
    }
}
