using System.Text;
using NanoFilter.Formats.Recordings;

namespace NanoFilter.Tests.Recordings;

/// <summary>
/// Damaged input is read or refused with a message: nothing else may be thrown, and nothing infinite come out.
/// </summary>
public sealed class MutationTests
{
    private static readonly string[] Splinters =
    [
        ",",
        ";",
        "\t",
        " ",
        "\n",
        "\r",
        "\"",
        "'",
        ":",
        "-",
        "+",
        ".",
        "/",
        "=",
        "#",
        "e",
        "0",
        "9",
        "[",
        "]",
        "(",
        ")",
        "->",
        "\0",
        "\e[",
        "µ",
        "\uFEFF",
        "NaN",
        "1e299",
        "1e-320",
        "0x",
        "99999999999999999999",
        "0000-00-00",
        "12:00",
        " PM",
    ];

    private static int Scale =>
        int.TryParse(Environment.GetEnvironmentVariable("NANOFILTER_MUTATIONS"), out int times) ? times : 1;

    [Fact]
    public void Text()
    {
        var random = new Random(1);
        ReadSettings[] settings =
        [
            new(),
            new(),
            new(),
            new() { SkipBadRows = true },
            new() { DecimalMark = ',' },
            new() { TimeColumn = "1" },
            new() { TicksPerSecond = 1000 },
            new() { Sensor = "all" },
            new() { SkipLines = 2, Channels = ["1"] },
        ];
        Survive(1500 * Scale, () =>
        {
            TextSample sample = TextSample.All[random.Next(TextSample.All.Count)];
            byte[] bytes = Mutate(Encoding.UTF8.GetBytes(sample.Text(random.Next(1, 9))), random);
            return (Encoding.UTF8.GetString(bytes), () => Reading.Of(bytes, settings[random.Next(settings.Length)]));
        });
    }

    [Fact]
    public void Wav()
    {
        var random = new Random(2);
        WavSample[] samples =
        [
            new(),
            new("RIFX", Bytes: 3, Channels: 2),
            new("RF64", 3, 4, IsExtensible: true),
            new(Tag: 7, Bytes: 1),
        ];
        Survive(4000 * Scale, () =>
        {
            byte[] bytes = Mutate(samples[random.Next(samples.Length)].With(1, 2, 3, 4), random);
            return (Convert.ToHexString(bytes), () =>
                Reading.Of(bytes, new ReadSettings { Format = RecordingFormat.Wav })
            );
        });
    }

    [Fact]
    public void EdfAndNpy()
    {
        var random = new Random(4);
        EdfSample.Signal[] signals = [new("a", 2, [1, 2, 3, 4]), new("b", 1, [5, 6])];
        byte[][] samples =
        [
            new EdfSample(signals).Bytes(),
            new EdfSample(signals) { IsBdf = true, OnsetsS = [0, 3] }.Bytes(),
            NpyTests.File("<f8", "(3, 2)", new byte[48]),
        ];
        Survive(4000 * Scale, () =>
        {
            byte[] bytes = Mutate(samples[random.Next(samples.Length)], random);
            return (Convert.ToHexString(bytes), () => Reading.Of(bytes));
        });
    }

    [Fact]
    public void Wfdb()
    {
        var random = new Random(5);
        using var workspace = new Workspace();
        workspace.Write("r.dat", [.. Enumerable.Range(0, 60).Select(n => (byte)(n * 37))]);
        byte[] header = "r 2 360 9\nr.dat 212x2:1+3 200(5)/uV 12 0 0 0 0 I\nr.dat 212 100\n"u8.ToArray();
        Survive(2000 * Scale, () =>
        {
            byte[] bytes = Mutate(header, random);
            return (Encoding.UTF8.GetString(bytes), () => Reading.Open(workspace.Write("r.hea", bytes)));
        });
    }

    [Fact]
    public void Formulas()
    {
        var random = new Random(3);
        Survive(2000 * Scale, () =>
        {
            string formula =
                "ecg:"
                + Encoding.UTF8.GetString(
                    Mutate("60,0.5+tone:1k,0.2,90+sweep:1,2+noise:1+step:1,2ms"u8.ToArray(), random)
                );
            return (formula, () => Reading.Open(formula, new ReadSettings { Seconds = 0.01 }));
        });
    }

    private static void Survive(int trials, Func<(string Input, Func<Reading> Read)> next)
    {
        int refused = 0;
        for (int trial = 0; trial < trials; trial++)
        {
            (string input, Func<Reading> read) = next();
            Exception? error = Record.Exception(() =>
            {
                Reading reading = read();
                Assert.All(reading.Channels.Zip(reading.Recording.Channels), pair =>
                {
                    Assert.Contains(pair.First, double.IsFinite);
                    Assert.Equal(pair.Second.MissingCount, pair.First.Count(value => !double.IsFinite(value)));
                });
                Assert.True(reading.RateHz is null or (> 0 and < double.PositiveInfinity));
            });
            Assert.True(error is null or InputException { Fix.Length: > 0 }, $"{error}\nfrom:\n{input}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, trials / 50, trials - trials / 50);
    }

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Length > 0; edits--)
        {
            int at = random.Next(bytes.Length),
                end = Math.Min(bytes.Length, at + random.Next(1, 12));
            bytes = random.Next(7) switch
            {
                0 => [.. bytes[..at], .. bytes[end..]],
                1 => [.. bytes[..end], .. bytes[at..]],
                2 => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
                3 => [.. bytes[..at], (byte)(random.Next(2) * 255), .. bytes[(at + 1)..]],
                4 => random.Next(2) == 0 ? bytes[..at] : bytes[at..],
                _ =>
                [
                    .. bytes[..at],
                    .. Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]),
                    .. bytes[at..],
                ],
            };
        }

        return bytes;
    }
}
